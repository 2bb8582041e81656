#include <array>
#include <span>

#include "domains/cube_group.hpp"
#include "domains/geometry.hpp"
#include "domains/grid_space.hpp"

namespace ahat::detail {
namespace {

using Indices = GridSpace::Indices;

/// The images of the points under a map about the grid's centre and then a shift by whole points.
/// The first point of a periodic axis is its own mirror image.
Symmetry::Images grid_images(std::span<const Axis> axes, LocalRange own,
                             const SignedPermutation& map, const Indices& shift) {
  Indices index{};
  for (std::size_t a = axes.size(), rest = own.first; a-- > 0; rest /= axes[a].points) {
    index[a] = rest % axes[a].points;
  }

  Symmetry::Images images{std::vector<std::size_t>(own.count), {}};
  for (std::size_t point = 0; point < own.count; ++point) {
    std::size_t image = 0;
    bool wrapped = false;
    for (std::size_t a = 0; a < axes.size(); ++a) {
      const std::size_t n = axes[a].points;
      std::size_t j = index[map.from[a]];
      if (map.reversed[a]) j = (axes[a].boundary == Boundary::periodic ? n : n - 1) - j;
      wrapped = wrapped || j == n;
      j += shift[a];
      image = image * n + (j < n ? j : j - n);
    }
    images.points[point] = image;
    if (wrapped) images.wrapped.push_back(point);
    for (std::size_t a = axes.size(); a-- > 0; index[a] = 0) {
      if (++index[a] < static_cast<std::size_t>(axes[a].points)) break;
    }
  }
  return images;
}

bool exchanges_like_axes(std::span<const Axis> axes, const SignedPermutation& map) {
  for (std::size_t a = 0; a < axes.size(); ++a) {
    const Axis& other = axes[map.from[a]];
    if (other.points != axes[a].points || other.boundary != axes[a].boundary) return false;
  }
  return true;
}

}  // namespace

/// The shifts of a periodic axis come first. Those by 1/p, 1/p², … of its length, for each prime p
/// that divides its number of points, generate every group of shifts.
std::vector<Symmetry> GridSpace::symmetries() const {
  std::vector<Symmetry> symmetries;
  for (int a = 0; a < dimension(); ++a) {
    if (axes_[a].boundary != Boundary::periodic) continue;
    const std::size_t n = axes_[a].points;
    for (std::size_t prime = 2, rest = n; rest > 1; ++prime) {
      for (std::size_t step = n / prime; rest % prime == 0; rest /= prime, step /= prime) {
        const auto images = [this, a, n, step](std::size_t power) {
          Indices shift{};
          shift[a] = step * power % n;
          return grid_images(axes_, layout().local_range(), {}, shift);
        };
        symmetries.push_back({static_cast<int>(symmetries.size()) + 1, prime, images});
      }
    }
  }

  const auto shifts = static_cast<int>(symmetries.size());
  for (const CubeSymmetry& symmetry : cube_group(dimension())) {
    if (!exchanges_like_axes(axes_, symmetry.map)) continue;
    const auto images = [this, map = symmetry.map](std::size_t power) {
      return grid_images(axes_, layout().local_range(), map.power(power), {});
    };
    symmetries.push_back({shifts + symmetry.level, symmetry.order, images});
  }
  return symmetries;
}

}  // namespace ahat::detail
