#pragma once

#include <cstddef>

#include "domains/grid_space.hpp"
#include "operators/line/strands.hpp"

namespace ahat::detail {

/// Finite differences on a line, whose points lie in Strands.
class Line final : public GridSpace {
 public:
  Line(const Axis& axis, Scheme scheme);

  std::shared_ptr<const LinearOperator> laplacian(std::complex<double> c) const override;

 private:
  class Operator;

  std::shared_ptr<const ModeBasis> mode_basis() const override;

  std::size_t position(std::size_t point) const override {
    return Strands(layout().points()).position(point);
  }
};

}  // namespace ahat::detail
