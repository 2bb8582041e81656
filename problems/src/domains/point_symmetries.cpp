#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numbers>
#include <numeric>

#include "domains/cube_group.hpp"
#include "domains/space.hpp"

namespace ahat::detail {
namespace {

/// Finds points by their positions, which it measures from the middle of their bounding box.
class PointLocator {
 public:
  explicit PointLocator(const Points& points);

  Symmetry::Images images(const SignedPermutation& map) const;

 private:
  using Position = std::array<double, 3>;

  /// The distance along a direction in which the points of a regular mesh do not line up.
  static double key(const Position& x) {
    return (x[0] + x[1] * std::numbers::sqrt2 + x[2] * std::numbers::pi) / 6;
  }

  std::vector<Position> positions_;
  std::vector<std::size_t> by_key_;
  double tolerance_ = 0;
};

PointLocator::PointLocator(const Points& points)
    : positions_(points.layout().points()), by_key_(positions_.size()) {
  // Relative to the mesh's size, this is far above rounding and far below any spacing.
  constexpr double same_place = 1e-10;
  const Layout& layout = points.layout();
  for (int a = 0; a < points.dimension(); ++a) {
    for (std::size_t tile = 0; tile < layout.tiles(); ++tile) {
      for (std::size_t j = 0; j < layout.points_in(tile); ++j) {
        positions_[layout.point(tile, j)][a] = points.coordinates()[tile].field(a).re[j];
      }
    }
    const auto ends = std::ranges::minmax(positions_, {}, [a](const Position& x) { return x[a]; });
    for (Position& x : positions_) x[a] -= std::midpoint(ends.min[a], ends.max[a]);
    tolerance_ = std::max(tolerance_, same_place * (ends.max[a] - ends.min[a]));
  }
  std::iota(by_key_.begin(), by_key_.end(), 0);
  std::ranges::stable_sort(by_key_, {}, [&](std::size_t point) { return key(positions_[point]); });
}

Symmetry::Images PointLocator::images(const SignedPermutation& map) const {
  const auto key_of = [&](std::size_t point) { return key(positions_[point]); };
  Symmetry::Images images;
  std::vector<bool> taken(positions_.size());
  for (const Position& x : positions_) {
    Position y;
    for (int a = 0; a < 3; ++a) y[a] = map.reversed[a] ? -x[map.from[a]] : x[map.from[a]];
    const auto first = std::ranges::lower_bound(by_key_, key(y) - tolerance_, {}, key_of);
    const auto last = std::ranges::upper_bound(by_key_, key(y) + tolerance_, {}, key_of);
    const auto image = std::find_if(first, last, [&](std::size_t point) {
      const Position& z = positions_[point];
      return std::hypot(z[0] - y[0], z[1] - y[1], z[2] - y[2]) <= tolerance_;
    });
    if (image == last || taken[*image]) return {};
    taken[*image] = true;
    images.points.push_back(*image);
  }
  return images;
}

}  // namespace

std::vector<Symmetry> Space::symmetries() const {
  if (layout().ranks().size() > 1) return {};  // A rank knows only its own points.
  const auto locator = std::make_shared<const PointLocator>(*this);
  std::vector<Symmetry> symmetries;
  for (const CubeSymmetry& symmetry : cube_group(dimension())) {
    const auto images = [locator, map = symmetry.map](std::size_t power) {
      return locator->images(map.power(power));
    };
    symmetries.push_back({symmetry.level, symmetry.order, images});
  }
  return symmetries;
}

}  // namespace ahat::detail
