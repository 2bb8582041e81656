#include "domains/space.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "ahat/detail/collectives.hpp"
#include "ahat/error.hpp"

namespace ahat::detail {
namespace {

/// A node matches a place that is nearer than this fraction of the domain's size, which allows for
/// coordinates that were written with six digits.
constexpr double node_tolerance = 1e-6;

Fields ones_at(const Layout& layout, int components) {
  Fields ones(layout.tiles(), {1, components}, 1);
  for (std::size_t tile = 0; tile < ones.tiles(); ++tile) {
    std::fill_n(ones[tile].re, ones[tile].size(), 1.0);
    layout.clear_padding(tile, ones[tile]);
  }
  return ones;
}

[[noreturn]] void needs_grid(std::string_view what) {
  throw InputError(fmt::format("{} needs a grid, and these points have only a Laplacian", what));
}

[[noreturn]] void needs_cells(std::string_view what) {
  throw InputError(fmt::format(
      "{} needs a grid or a mesh with cells, and these points have only a Laplacian", what));
}

}  // namespace

void Space::require_conservative(std::string_view what) const { needs_cells(what); }

Vector<double> Space::lumped(const SteadyValues& /*in_cells*/) const {
  needs_cells("a capacity that varies");
}

std::span<const int> Space::material(const std::string& /*name*/) const {
  throw InputError(
      "only a mesh with cells has materials. Elsewhere write a formula, such as where(x < 0.5, 1, "
      "10)");
}

WallPoints Space::wall_points(const std::string& /*name*/, WallKind /*kind*/) const {
  needs_cells("a condition for a wall");
}

Conduction Space::conduction(const Medium& /*medium*/) const {
  needs_cells("a coefficient that varies in space");
}

Wall Space::wall() const {
  throw InputError("boundary_value",
                   "the boundary_value must be 0, since only a grid has a boundary to put it on");
}

double Space::integral(const Fields& f) const {
  return inner(ones_at(layout(), f.shape().components), f);
}

Fields Space::integration_factors(const Continuations& /*beyond*/) const {
  return ones_at(layout(), 1);
}

Fields Space::interpolation_weights(const std::array<double, 3>& place,
                                    const Continuations& /*beyond*/) const {
  if (dimension() == 0) throw InputError("the points have no coordinates");
  std::size_t nearest = 0;  // as tile · tile_points + place
  double least = HUGE_VAL;
  double greatest = 0;
  for (std::size_t tile = 0; tile < layout().tiles(); ++tile) {
    for (std::size_t j = 0; j < layout().points_in(tile); ++j) {
      double distance = 0;
      for (int axis = 0; axis < dimension(); ++axis) {
        distance = std::hypot(distance, coordinates()[tile].field(axis).re[j] - place[axis]);
      }
      if (distance < least) nearest = tile * tile_points + j;
      least = std::min(least, distance);
      greatest = std::max(greatest, distance);
    }
  }
  const Ranks& ranks = layout().ranks();
  const bool is_own = has_least(ranks, least);
  if (-ranks.largest(-least) > node_tolerance * ranks.largest(greatest)) {
    if (!is_own) ranks.barrier();  // which throws, once the rank with that point has
    throw InputError(
        fmt::format("these points have no cells to interpolate in, so the place must "
                    "be one of them; the nearest is at {}",
                    describe(nearest / tile_points, nearest % tile_points)));
  }
  Fields weights(layout().tiles(), real_scalar, 1);
  if (is_own) weights[nearest / tile_points].re[nearest % tile_points] = 1;
  return weights;
}

FieldMapFactory Space::laplacian_map(const Continuations& /*beyond*/) const {
  return [linear = laplacian(1)](int /*parts*/, int /*count*/) -> FieldMap {
    return [linear, solver = std::shared_ptr(linear->resolvent(0))](const Fields& in, Fields& out) {
      solver->apply(in, out);
    };
  };
}

FieldMapFactory Space::derivative(int /*axis*/, Continuation /*beyond*/) const {
  needs_grid("a derivative along an axis");
}

FieldMapFactory Space::filter(const FourierSymbol& /*symbol*/, bool /*is_real*/) const {
  needs_grid("a filter");
}

FieldMapFactory Space::rotation() const { needs_grid("rotation"); }

ShiftedOperator Space::with_symbol(const AxisCoefficients& /*c*/, const FourierSymbol& /*symbol*/,
                                   bool /*is_real*/) const {
  needs_grid("a symbol");
}

std::shared_ptr<const LinearOperator> Space::with_rotation(std::complex<double> /*c*/,
                                                           double /*omega*/) const {
  needs_grid("rotation");
}

}  // namespace ahat::detail
