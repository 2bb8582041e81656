#pragma once

#include <cstddef>
#include <vector>

#include "ahat/axis.hpp"

#include "space.hpp"

namespace ahat::detail {

/// What all grids share: their points, their inner product and their wall.
class GridSpace : public Space {
 public:
  bool is_lumped() const override { return true; }
  double inner(const Fields& a, const Fields& b) const final { return cell_ * layout().dot(a, b); }
  Wall wall() const final;
  std::vector<Motion> motions() const final;

 protected:
  GridSpace(const std::vector<Axis>& axes, Scheme scheme, const Layout& layout);

  const std::vector<Axis>& axes() const { return axes_; }
  Scheme scheme() const { return scheme_; }

  /// Where the layout puts a point: tile · tile_points + place.
  virtual std::size_t position(std::size_t point) const { return point; }

 private:
  std::vector<Axis> axes_;
  Scheme scheme_;
  double cell_ = 1;
};

}  // namespace ahat::detail
