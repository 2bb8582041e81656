#pragma once

#include <memory>
#include <vector>

#include "grid/grid_space.hpp"

namespace ahat::detail {

struct BoxPlan;

/// A grid in two or three dimensions, with its points in the natural order. Each rank holds
/// a share of the first axis.
class Box final : public GridSpace {
 public:
  Box(const std::vector<Axis>& axes, Scheme scheme, const Ranks& ranks);

  std::unique_ptr<ShiftedSolver> shifted_solver(ScaledLaplacian L, int systems) const override;
  DirectCost direct_cost() const override;
  std::unique_ptr<DirectSolver> direct_solver(ScaledLaplacian L, int systems) const override;

 private:
  std::shared_ptr<const BoxPlan> plan_;
};

}  // namespace ahat::detail
