#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <utility>

namespace ahat::detail::ground {

/// Counts iterations, and tells the user how far they have come. It is not known how many solves
/// will follow, so each is given half of what is left, and fills that as its residual falls.
class Progress {
 public:
  explicit Progress(std::function<void(double)> report) : report_(std::move(report)) {}

  std::int64_t iterations() const { return iterations_; }

  void begin_solve(double residual) {
    start_ = fraction_;
    first_residual_ = residual;
  }

  void count_iteration(double residual, double target) {
    ++iterations_;
    const double done = std::log(first_residual_ / residual) / std::log(first_residual_ / target);
    if (done > 0) fraction_ = std::max(fraction_, start_ + (1 - start_) * std::min(done, 1.0) / 2);
    if (report_) report_(fraction_);
  }

  void finish() const {
    if (report_) report_(1);
  }

 private:
  std::function<void(double)> report_;
  std::int64_t iterations_ = 0;
  double fraction_ = 0;
  double start_ = 0;
  double first_residual_ = 1;
};

}  // namespace ahat::detail::ground
