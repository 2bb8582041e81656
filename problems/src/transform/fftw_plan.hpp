#pragma once

#include <cstddef>
#include <memory>

struct fftw_plan_s;

namespace ahat::detail {

/// FFTW's transform of one line of complex numbers. The plan is estimated and not timed, so that it
/// is made at once and every run rounds alike.
class FftwPlan {
 public:
  enum class Sign { forward = -1, backward = 1 };

  FftwPlan(std::size_t size, Sign sign);

  /// Transforms one Buffer into another, and overwrites the first. Threads may share a plan.
  void operator()(double* from, double* to) const;

 private:
  struct Destroy {
    void operator()(fftw_plan_s* plan) const;
  };
  std::unique_ptr<fftw_plan_s, Destroy> plan_;
};

}  // namespace ahat::detail
