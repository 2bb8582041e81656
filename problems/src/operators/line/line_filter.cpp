#include "operators/line/line_filter.hpp"

#include <algorithm>
#include <utility>

#include "domains/geometry.hpp"
#include "transform/tile_slices.hpp"

namespace ahat::detail {

LineModes::LineModes(const Axis& along, Scheme scheme) : axis(along), size(period(axis)) {
  if (RowFourier::takes(size)) {
    fourier.emplace(size);
  } else {
    forward.emplace(size, FftwPlan::Sign::forward);
    backward.emplace(size, FftwPlan::Sign::backward);
  }
  eigenvalues.resize((size + tile_points - 1) / tile_points * tile_points);
  for (std::size_t place = 0; place < eigenvalues.size(); ++place) {
    eigenvalues[place] = eigenvalue(axis, scheme, present_mode_at(place));
  }
}

std::size_t LineModes::mode_at(std::size_t place) const {
  return fourier ? fourier->mode_at(place) : std::min(place, size - 1);
}

/// No state between walls has the shortest wave, and none between Dirichlet walls has a mean. They
/// must not count in the spectrum, and what rounding leaks into them must be damped like the rest.
std::size_t LineModes::present_mode_at(std::size_t place) const {
  const std::size_t mode = mode_at(place);
  if (axis.boundary != Boundary::periodic && is_nyquist(axis, mode)) return mode - 1;
  return axis.boundary == Boundary::dirichlet && mode == 0 ? 1 : mode;
}

LineFilter::LineFilter(const Layout& layout, std::shared_ptr<const LineModes> modes, int fields)
    : layout_(layout),
      in_natural_order_(layout.point(0, 1) == 1 && layout.point(1, 0) == tile_points),
      modes_(std::move(modes)),
      pitch_(modes_->eigenvalues.size() / pencil_lines | 1),
      points_(fields * pitch_) {
  if (modes_->fourier) return;
  pairs_ = Buffer(2 * modes_->eigenvalues.size());
  spectrum_ = Buffer(2 * modes_->eigenvalues.size());
}

/// Calls move(in the tile, in the slices) for all values of a tile, as Packs or as doubles.
template <class Move>
void LineFilter::pair_values(std::size_t tile, const Tile& values, const Move& move) {
  for (int k = 0; k < values.count; ++k) {
    double* const re = values.re + k * tile_points;
    double* const im = values.im + k * tile_points;
    if (in_natural_order_) {
      for_lines([=, x = points_of(k) + tile * slices_per_tile]<int lanes>(Lines<lanes> lines) {
        const At<lanes> at{lines.first};
        unroll<slices_per_tile>([&](auto j) {
          move(at(re + j * pencil_lines), at(x[j].re));
          move(at(im + j * pencil_lines), at(x[j].im));
        });
      });
      continue;
    }
    Slice* const x = points_of(k);
    for (std::size_t j = 0; j < layout_.points_in(tile); ++j) {
      const std::size_t point = layout_.point(tile, j);
      move(re[j], x[point / pencil_lines].re[point % pencil_lines]);
      move(im[j], x[point / pencil_lines].im[point % pencil_lines]);
    }
  }
}

void LineFilter::write(std::size_t tile, const Tile& values) {
  pair_values(tile, values, [](const auto& given, auto& held) { held = given; });
}

void LineFilter::read(std::size_t tile, const Tile& values) {
  pair_values(tile, values, [](auto& given, const auto& held) { given = held; });
  if (layout_.points_in(tile) < tile_points) layout_.clear_padding(tile, values);
}

void LineFilter::write(int fields, TileVisitor fill) {
  Scratch scratch;
  const Tile values = scratch.tile(complex_scalar, fields);
  for (std::size_t tile = 0; tile < layout_.tiles(); ++tile) {
    fill(tile, values);
    write(tile, values);
  }
}

void LineFilter::read(int fields, TileVisitor take) {
  Scratch scratch;
  const Tile values = scratch.tile(complex_scalar, fields);
  for (std::size_t tile = 0; tile < layout_.tiles(); ++tile) {
    read(tile, values);
    take(tile, values);
  }
}

void LineFilter::update(TileVisitor change) {
  if (!in_natural_order_) {
    Scratch scratch;
    const Tile values = scratch.tile(complex_scalar, 1);
    for (std::size_t tile = 0; tile < layout_.tiles(); ++tile) {
      read(tile, values);
      change(tile, values);
      write(tile, values);
    }
    return;
  }
  constexpr std::size_t batch = 16;  // tiles, which stay in the first-level cache
  for (std::size_t first = 0; first < layout_.tiles(); first += batch) {
    const std::size_t count = std::min(batch, layout_.tiles() - first);
    Slice* const x = points_of(0) + first * slices_per_tile;
    slices_to_tiles(x, count);
    for (std::size_t t = 0; t < count; ++t) {
      const Tile values = packed_tile(as_tiles(x + t * slices_per_tile), complex_scalar, 1);
      if (layout_.points_in(first + t) < tile_points) layout_.clear_padding(first + t, values);
      change(first + t, values);
    }
    tiles_to_slices(x, count);
  }
}

void LineFilter::filter(int field, FactorSource factors, Continuation beyond) {
  Slice* const x = points_of(field);
  continue_field(x, beyond);
  modes_->fourier ? modes_->fourier->filter(x, 1, factors) : filter_by_fftw(x, factors);
}

void LineFilter::continue_field(Slice* x, Continuation beyond) const {
  const auto get = [x](std::size_t j) { return x[j / pencil_lines].get(j % pencil_lines); };
  const auto set = [x](std::size_t j, std::complex<double> z) {
    x[j / pencil_lines].set(j % pencil_lines, z);
  };
  const std::size_t n = modes_->axis.points;
  if (modes_->axis.boundary == Boundary::neumann) {
    const double sign = beyond == Continuation::odd ? -1 : 1;
    for (std::size_t j = 0; j < n; ++j) set(2 * n - 1 - j, sign * get(j));
  } else if (modes_->axis.boundary == Boundary::dirichlet) {
    const double sign = beyond == Continuation::even ? 1 : -1;
    for (std::size_t j = 0; j < n; ++j) set(2 * n - j, sign * get(j));
    set(n, 0);
    set(2 * n + 1, 0);
  }
}

void LineFilter::filter_by_fftw(Slice* x, FactorSource factors) {
  const std::size_t places = modes_->eigenvalues.size();
  const auto pair_parts = [&](const auto& move) {
    dispatch([=, pairs = pairs_.data()](auto) {
      for (std::size_t a = 0; a < places / pencil_lines; ++a) {
        Slice slice = x[a];  // which the pairs cannot alias
        for (std::size_t b = 0; b < pencil_lines; ++b) {
          move(slice.re[b], pairs[2 * (a * pencil_lines + b)]);
          move(slice.im[b], pairs[2 * (a * pencil_lines + b) + 1]);
        }
        x[a] = slice;
      }
    });
  };
  pair_parts([](double held, double& paired) { paired = held; });
  (*modes_->forward)(pairs_.data(), spectrum_.data());
  for (std::size_t first = 0; first < places; first += RowFourier::most_factors) {
    const std::size_t count = std::min(RowFourier::most_factors, places - first);
    dispatch([count, f = factors(first, count), z = spectrum_.data() + 2 * first](auto) {
      for (std::size_t k = 0; k < count; ++k) {
        const double re = z[2 * k];
        const double im = z[2 * k + 1];
        z[2 * k] = f.re[k] * re - f.im[k] * im;
        z[2 * k + 1] = f.re[k] * im + f.im[k] * re;
      }
    });
  }
  (*modes_->backward)(spectrum_.data(), pairs_.data());
  pair_parts([](double& held, double paired) { held = paired; });
}

}  // namespace ahat::detail
