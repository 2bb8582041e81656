#pragma once

#include <memory>

#include "grid/grid_space.hpp"

namespace ahat::detail {

/// The spectral Laplacian on a line. With no second line to fill the vector lanes, it goes through
/// FFTW's transform of one period of the continued state.
class SpectralLine final : public GridSpace {
 public:
  explicit SpectralLine(const Axis& axis);

  std::unique_ptr<ShiftedSolver> shifted_solver(ScaledLaplacian L, int systems) const override;

 private:
  struct Plan;
  class Solver;

  std::shared_ptr<const Plan> plan_;
};

}  // namespace ahat::detail
