#pragma once

#include <optional>

#include "ahat/detail/engine.hpp"
#include "ahat/integrate.hpp"

namespace ahat::detail {

/// Finds the first moment at which a condition holds, on the interpolants of a run's steps. All
/// ranks call it together, and the condition must give each of them the same value.
template <StateScalar Scalar>
class StopSearch {
 public:
  /// For a run that has the state u at the time t.
  StopSearch(const Engine& engine, const StopCondition<Scalar>& condition, double t,
             const VectorRef<Scalar>& u);

  bool holds_at_start() const { return last_.holds(); }

  /// Searches the step that has just reached the state u at the time t. If there is such a moment,
  /// u becomes the state at that moment.
  std::optional<double> search_step(double t, VectorRef<Scalar>& u);

 private:
  struct Sample {
    double time;
    double margin;

    bool holds() const { return margin > 0; }
  };

  /// If the condition holds there, the state is kept as `found_`.
  Sample sample_at(double t);

  /// Climbs to the one peak between two times, and stops as soon as the condition holds.
  Sample peak_between(double early, double late);

  /// The condition fails at the first time, and holds at the second.
  double bisect(double early, double late);

  const Engine& engine_;
  const StopCondition<Scalar>& condition_;
  Sample last_;  ///< at the end of the last step
  Vector<Scalar> trial_;
  Vector<Scalar> found_;
};

}  // namespace ahat::detail
