#pragma once

#include <memory>

#include "domains/grid_space.hpp"

namespace ahat::detail {

/// The spectral Laplacian on a line. With no second line to fill the vector lanes, it goes through
/// FFTW's transform of one period of the continued state.
class SpectralLine final : public GridSpace {
 public:
  explicit SpectralLine(const Axis& axis);

  std::shared_ptr<const LinearOperator> laplacian(std::complex<double> c) const override;

 private:
  struct Plan;
  class Solver;
  class Operator;

  std::shared_ptr<const Plan> plan_;
};

}  // namespace ahat::detail
