#include "operators/derivatives/derivative_sum.hpp"

#include <numeric>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "domains/geometry.hpp"
#include "operators/field_pairs.hpp"

namespace ahat::detail {
namespace {

void require_possible(const Axis& axis, Scheme scheme, const DerivativeTerm& term) {
  if (term.derivative.beyond != Continuation::unknown) return;
  const char name = "xyz"[term.axis];
  if (scheme == Scheme::spectral) {
    throw InputError(fmt::format(
        "the spectral scheme needs an operand that {} the walls of {}, and this one may not: "
        "subtract a function with its values there, apply the product rule, or use fd2 or fd4",
        axis.boundary == Boundary::dirichlet ? "vanishes on" : "vanishes on or has no slope across",
        name));
  }
  const std::size_t width = one_sided_width(scheme, term.derivative.order);
  if (static_cast<std::size_t>(axis.points) >= width) return;
  throw InputError(fmt::format(
      "the operand needs one-sided differences at the walls, which take {} points along {}", width,
      name));
}

std::unique_ptr<AxisMap> map_of(const Layout& layout, std::span<const Axis> axes, Scheme scheme,
                                const DerivativeTerm& term) {
  const Axis& axis = axes[term.axis];
  const auto make = [&](const AxisLines& lines) {
    if (scheme == Scheme::spectral) return spectral_derivative(axis, term.derivative, lines);
    return axis_differences(axis, scheme, term.derivative, lines);
  };
  AxisLines lines{1, static_cast<std::size_t>(axis.points),
                  count_points(axes.subspan(term.axis + 1)), layout.threads()};
  if (term.axis == 0 && layout.ranks().size() > 1) return across_ranks(layout.ranks(), lines, make);
  lines.outer = layout.points() / lines.size();
  return make(lines);
}

/// It takes two planes at a time out of their tiles, so that they stay in cache.
class DerivativeSum {
 public:
  DerivativeSum(const Points& points, std::span<const Axis> axes, Scheme scheme,
                const std::vector<DerivativeTerm>& terms)
      : points_(points), axes_(axes.begin(), axes.end()), operand_(points.layout().points()) {
    const Layout& layout = points.layout();
    for (const DerivativeTerm& term : terms) {
      summands_.push_back({term, nullptr, PlaneBuffer(layout.points())});
      summands_.back().map = map_of(layout, axes, scheme, term);
    }
  }

  void apply(const Fields& in, Fields& out) {
    const Layout& layout = points_.layout();
    for (int pair = 0; pair < count_pairs(in); ++pair) {
      const Planes operand = operand_.planes(pair_at(in[0], pair).parts());
      layout.for_each_tile([&](std::size_t tile) {
        for (int p = 0; p < operand.count; ++p) {
          layout.gather(tile, pair_at(in[tile], pair).real_fields(p), operand[p]);
        }
      });
      for (Summand& summand : summands_) {
        summand.map->apply(operand, summand.values.planes(operand.count));
      }
      layout.for_each_tile([&](std::size_t tile) {
        for (int p = 0; p < operand.count; ++p) {
          add_up(tile, p, pair_at(out[tile], pair).real_fields(p));
        }
      });
    }
  }

 private:
  struct Summand {
    DerivativeTerm term;
    std::unique_ptr<AxisMap> map;
    PlaneBuffer values;
  };

  void add_up(std::size_t tile, int plane, Tile sum) {
    Scratch scratch;
    const Tile values = scratch.like(sum);
    clear(sum);
    for (Summand& summand : summands_) {
      const DerivativeTerm& term = summand.term;
      points_.layout().scatter(tile, summand.values.planes(2)[plane], values);
      if (term.coordinate) multiply_by_coordinate(tile, *term.coordinate, values.re);
      add(term.sign, values, sum);
    }
  }

  /// A periodic coordinate jumps at its first point, and takes the mean of both sides there. So the
  /// product keeps the mirror symmetries of the axis.
  void multiply_by_coordinate(std::size_t tile, int axis, double* values) const {
    const double* const x = points_.coordinates()[tile].field(axis).re;
    const double lower = axes_[axis].interval.lower;
    const double middle = std::midpoint(lower, axes_[axis].interval.upper);
    for (std::size_t j = 0; j < tile_points; ++j) values[j] *= x[j] == lower ? middle : x[j];
  }

  const Points& points_;
  std::vector<Axis> axes_;
  PlaneBuffer operand_;
  std::vector<Summand> summands_;
};

}  // namespace

FieldMapFactory derivative_sum(const Points& points, const std::vector<Axis>& axes, Scheme scheme,
                               const std::vector<DerivativeTerm>& terms) {
  for (const DerivativeTerm& term : terms) require_possible(axes[term.axis], scheme, term);
  return [&points, axes, scheme, terms](int /*parts*/, int /*count*/) -> FieldMap {
    return [sum = std::make_shared<DerivativeSum>(points, axes, scheme, terms)](
               const Fields& in, Fields& out) { sum->apply(in, out); };
  };
}

}  // namespace ahat::detail
