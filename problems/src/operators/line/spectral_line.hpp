#pragma once

#include <memory>

#include "domains/grid_space.hpp"

namespace ahat::detail {

struct LineModes;

/// The spectral Laplacian on a line.
class SpectralLine final : public GridSpace {
 public:
  explicit SpectralLine(const Axis& axis);

  std::shared_ptr<const LinearOperator> laplacian(std::complex<double> c) const override;

 private:
  class Operator;

  std::shared_ptr<const ModeBasis> mode_basis() const override;

  std::shared_ptr<const LineModes> modes_;
};

}  // namespace ahat::detail
