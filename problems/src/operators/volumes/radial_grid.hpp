#pragma once

#include "domains/grid_space.hpp"

namespace ahat::detail {

/// A grid in cylindrical or spherical geometry, on which x is the radius. It has no modes.
class RadialGrid final : public GridSpace {
 public:
  RadialGrid(const std::vector<Axis>& axes, GridGeometry geometry, const Ranks& ranks);

  double inner(const Fields& a, const Fields& b) const override;
  std::shared_ptr<const LinearOperator> laplacian(Complex c) const override;
  bool always_conserves() const override { return true; }
  bool takes_wall_data() const override { return false; }
  FieldMapFactory laplacian_map(const Continuations& beyond) const override;
  FieldMapFactory rotation() const override;

 private:
  std::shared_ptr<const ModeBasis> mode_basis() const override;
  std::size_t position(std::size_t point) const override;

  Fields volumes_;
};

}  // namespace ahat::detail
