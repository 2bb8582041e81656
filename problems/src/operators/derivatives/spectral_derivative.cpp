#include <algorithm>
#include <array>
#include <cstring>
#include <span>
#include <vector>

#include "ahat/detail/parallel.hpp"

#include "domains/geometry.hpp"
#include "operators/derivatives/axis_map.hpp"
#include "operators/line/line_filter.hpp"
#include "transform/transpose.hpp"

namespace ahat::detail {
namespace {

/// (ik)^order over the normalisation, for a Fourier transform of a period of the axis.
template <class Modes>
FactorTable derivative_factors(const Axis& axis, int order, const Modes& modes,
                               std::size_t places) {
  FactorTable table(places);
  for (std::size_t place = 0; place < places; ++place) {
    const std::size_t mode = modes.mode_at(place);
    if (order == 1) {
      table.im()[place] = odd_wave_number(axis, mode) / modes.normalisation();
    } else {
      table.re()[place] = eigenvalue(axis, Scheme::spectral, mode) / modes.normalisation();
    }
  }
  return table;
}

/// For a single line, which would leave most lanes of a pencil empty.
class LineDerivative final : public AxisMap {
 public:
  LineDerivative(const Axis& axis, const AxisDerivative& derivative)
      : beyond_(derivative.beyond),
        line_(Layout(axis.points), std::make_shared<LineModes>(axis, Scheme::spectral), 1),
        table_(derivative_factors(axis, derivative.order, line_.modes(),
                                  line_.modes().eigenvalues.size())) {}

  void apply(const Planes& in, const Planes& out) override {
    const auto tile_of = [](const Planes& planes, std::size_t tile) {
      return Tile(planes[0] + tile * tile_points, planes.last() + tile * tile_points, 1);
    };
    line_.write(1, [&](std::size_t tile, Tile x) { copy(tile_of(in, tile), x); });
    line_.filter(
        0, [&](std::size_t first, std::size_t) { return table_.factors().from(first); }, beyond_);
    line_.read(1, [&](std::size_t tile, Tile x) { copy(x, tile_of(out, tile)); });
  }

 private:
  Continuation beyond_;
  LineFilter line_;
  FactorTable table_;
};

/// A function that is cut off needs no mirror image, so the two walls become one point of a circle.
Axis circle_of(const Axis& axis, const AxisDerivative& derivative) {
  if (!derivative.is_cut_off || axis.boundary != Boundary::dirichlet) return axis;
  return {axis.interval, axis.points + 1, Boundary::periodic};
}

/// Where the lines of a pencil lie in a plane. The last line stands in for those that pad it.
class PencilPlaces {
 public:
  PencilPlaces(const AxisLines& lines, std::size_t pencil)
      : points_(lines.points), stride_(lines.stride) {
    for (std::size_t i = 0; i < pencil_lines; ++i) {
      const std::size_t line = std::min(pencil * pencil_lines + i, lines.outer * stride_ - 1);
      starts_[i] = line / stride_ * points_ * stride_ + line % stride_;
      side_by_side_ &= starts_[i] == starts_[0] + i;
    }
  }

  /// Copies between a plane and one part of the slices.
  template <bool to_slices, int lanes>
  void copy(Width<lanes> width, double* plane, Slice* x,
            double (Slice::*part)[pencil_lines]) const {
    const auto move = [](double* in_plane, double* in_slice, std::size_t count) {
      std::memcpy(to_slices ? in_slice : in_plane, to_slices ? in_plane : in_slice,
                  count * sizeof(double));
    };
    std::size_t j = 0;
    if (side_by_side_) {
      for (; j < points_; ++j) move(plane + starts_[0] + j * stride_, x[j].*part, pencil_lines);
    }
    for (; stride_ == 1 && j + pencil_lines <= points_; j += pencil_lines) {
      const auto row = [&](auto i) { return plane + starts_[i] + j; };
      const auto slice = [&](auto i) -> double* { return x[j + i].*part; };
      to_slices ? transpose(width, row, slice) : transpose(width, slice, row);
    }
    for (; j < points_; ++j) {
      for (std::size_t i = 0; i < pencil_lines; ++i) {
        move(plane + starts_[i] + j * stride_, x[j].*part + i, 1);
      }
    }
  }

 private:
  std::size_t points_;
  std::size_t stride_;
  std::array<std::size_t, pencil_lines> starts_{};
  bool side_by_side_ = true;
};

class PencilDerivative final : public AxisMap {
 public:
  PencilDerivative(const Axis& axis, const Axis& circle, const AxisDerivative& derivative,
                   const AxisLines& lines)
      : lines_(lines),
        fourier_(fourier_transform(period(circle))),
        table_(derivative_factors(circle, derivative.order, *fourier_, period(circle))) {
    for (auto j = axis.points; j < static_cast<std::ptrdiff_t>(period(circle)); ++j) {
      images_.push_back(image(axis, j, derivative.beyond));
    }
    for (int thread = 0; thread < lines.threads; ++thread) {
      pencils_.emplace_back(fourier_->points() + fourier_->work_size());
    }
  }

  void apply(const Planes& in, const Planes& out) override {
    const std::size_t pencils = (lines_.outer * lines_.stride + pencil_lines - 1) / pencil_lines;
    parallel_for(pencils, lines_.threads, [&](std::size_t pencil, int thread) {
      Slice* const x = pencils_[thread].data();
      const PencilPlaces places(lines_, pencil);
      copy_planes<true>(places, in, x);
      for_lines([x, n = lines_.points, images = std::span(images_)](auto lines) {
        for (std::size_t j = 0; j < images.size(); ++j) {
          lines.store(images[j].sign * lines.load(x[images[j].index]), x[n + j]);
        }
      });
      fourier_->filter({x}, table_.factors(), x + fourier_->points(), x);
      copy_planes<false>(places, out, x);
    });
  }

 private:
  template <bool to_slices>
  static void copy_planes(const PencilPlaces& places, const Planes& planes, Slice* x) {
    dispatch([&](auto width) {
      const PencilPlaces own = places;  // which no store can alias
      own.copy<to_slices>(width, planes[0], x, &Slice::re);
      own.copy<to_slices>(width, planes.last(), x, &Slice::im);
    });
  }

  AxisLines lines_;
  std::unique_ptr<Transform> fourier_;
  FactorTable table_;
  std::vector<Image> images_;    ///< of the points of a period that follow the line
  std::vector<Slices> pencils_;  ///< for each thread, a period and the transform's work space
};

}  // namespace

std::unique_ptr<AxisMap> spectral_derivative(const Axis& axis, const AxisDerivative& derivative,
                                             const AxisLines& lines) {
  if (lines.size() == lines.points && !derivative.is_cut_off) {
    return std::make_unique<LineDerivative>(axis, derivative);
  }
  return std::make_unique<PencilDerivative>(axis, circle_of(axis, derivative), derivative, lines);
}

}  // namespace ahat::detail
