#pragma once

#include <optional>
#include <vector>

#include "ahat/detail/model.hpp"
#include "ahat/detail/run_state.hpp"
#include "ahat/integrate.hpp"

namespace ahat::detail {

/// The times at which the data of a run may jump: the schedule's stops, and the breakpoints of the
/// formulas. It keeps a TimeWindow between the last of them and the next.
class Breakpoints {
 public:
  Breakpoints(const Model& model, const Schedule& schedule, TimeWindow& window);

  /// Moves past all breakpoints up to t. Returns true if a new one lies at t.
  bool pass(double t);

  // The next of each kind, or the end of the run.
  double next_stop() const;
  double next_in_formulas() const;

  /// Sets the window's upper limit for a step that ends at `end`.
  void approach(double end);

 private:
  std::optional<Breakpoint> stop() const;

  const Model& model_;
  double end_;
  TimeWindow& window_;
  std::vector<double> stops_;  ///< those to come, the next one last
  std::optional<Breakpoint> in_formulas_;
  bool searched_ = false;
};

}  // namespace ahat::detail
