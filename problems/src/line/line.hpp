#pragma once

#include <cstddef>

#include "grid/grid_space.hpp"
#include "line/strands.hpp"

namespace ahat::detail {

/// Finite differences on a line, whose points lie in Strands.
class Line final : public GridSpace {
 public:
  Line(const Axis& axis, Scheme scheme);

  std::unique_ptr<ShiftedSolver> shifted_solver(ScaledLaplacian L, int systems) const override;
  DirectCost direct_cost() const override { return DirectCost::low; }
  std::unique_ptr<DirectSolver> direct_solver(ScaledLaplacian L, int systems) const override;
  std::unique_ptr<LinearStageSolver> linear_stage_solver(ScaledLaplacian L,
                                                         int stages) const override;

 private:
  std::size_t position(std::size_t point) const override {
    return Strands(layout().points()).position(point);
  }
};

}  // namespace ahat::detail
