#pragma once

#include <chrono>

namespace ahat::detail::cases {

/// Measures the time since its construction, except that spent in calls of without().
class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  template <class F>
  void without(const F& f) {
    const auto paused = Clock::now();
    f();
    start_ += Clock::now() - paused;
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

}  // namespace ahat::detail::cases
