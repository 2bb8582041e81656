#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "ahat/detail/engine.hpp"
#include "ahat/detail/resume.hpp"

namespace ahat::testing {

class MemoryArchive final : public detail::Archive {
 public:
  bool loading() const override { return loading_; }
  void number(const std::string& name, double& value) override { field(name, {&value, 1}); }
  void field(const std::string& name, std::span<double> values) override {
    if (loading_) {
      std::ranges::copy(stored_.at(name), values.begin());
    } else {
      stored_[name].assign(values.begin(), values.end());
    }
  }
  void rewind() { loading_ = true; }

 private:
  bool loading_ = false;
  std::map<std::string, std::vector<double>> stored_;
};

/// Expects the same bits of a run that is saved and restored on its way. make() gives a new
/// stepper.
template <class Scalar, class MakeStepper>
void expect_same_resumption(const MakeStepper& make, const Vector<Scalar>& start,
                            const Schedule& schedule) {
  Vector<Scalar> whole = start;
  Stepper<Scalar> unbroken = make();
  const std::int64_t steps = integrate(unbroken, whole, schedule).steps;
  for (std::int64_t stop = 1; stop <= steps; stop += 1 + stop / 3) {
    Vector<Scalar> u = start;
    const auto* const state = reinterpret_cast<const double*>(u.data());
    Stepper<Scalar> before = make();
    const Summary so_far = integrate(before, u, schedule, [&](const Summary& now, const auto&) {
      return now.steps == stop ? Flow::stop : Flow::proceed;
    });
    MemoryArchive archive;
    engine_of(before).serialize(archive, state);
    archive.rewind();
    Stepper<Scalar> after = make();
    engine_of(after).serialize(archive, state);
    EXPECT_EQ(detail::resume(after, u, schedule, so_far).steps, steps);
    EXPECT_TRUE(u == whole) << "stopped after step " << stop;
  }
}

}  // namespace ahat::testing
