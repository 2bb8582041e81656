#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "grid/grid_space.hpp"

namespace ahat::detail {

struct BoxPlan;
class MatrixPencil;

/// A grid in two or three dimensions, with its points in the natural order. Each rank holds
/// a share of the first axis.
class Box final : public GridSpace {
 public:
  Box(const std::vector<Axis>& axes, Scheme scheme, const Ranks& ranks);

  std::unique_ptr<ShiftedSolver> shifted_solver(ScaledLaplacian L, int systems) const override;
  DirectCost direct_cost() const override;
  std::unique_ptr<DirectSolver> direct_solver(ScaledLaplacian L, int systems) const override;

 private:
  /// Made on first use, for all the direct solvers.
  const MatrixPencil& matrix_pencil() const;

  std::shared_ptr<const BoxPlan> plan_;
  mutable std::mutex matrix_mutex_;
  mutable std::shared_ptr<const MatrixPencil> matrix_pencil_;
};

}  // namespace ahat::detail
