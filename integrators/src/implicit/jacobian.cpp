#include "implicit/jacobian.hpp"

#include <array>
#include <cmath>

#include "ahat/detail/simd.hpp"

#include "epsilon.hpp"

namespace ahat::detail {
namespace {

int stages_of(ConstTile jacobian) { return jacobian.count / jacobian.parts(); }

/// The four entries of a complex state's J, for all stages: `re_by_im` is ∂Re G/∂Im u.
struct Entries {
  explicit Entries(ConstTile jacobian)
      : re_by_re(jacobian.re),
        im_by_re(jacobian.im),
        re_by_im(jacobian.re + jacobian.size() / 2),
        im_by_im(jacobian.im + jacobian.size() / 2) {}

  const double* re_by_re;
  const double* im_by_re;
  const double* re_by_im;
  const double* im_by_im;
};

}  // namespace

DifferenceScale DifferenceScale::of(const Layout& layout, const StageEquations& equations,
                                    const Fields* z, double reach) {
  const auto points = static_cast<double>(layout.share().total);
  const double mean =
      equations.mean_state() + (z != nullptr ? layout.norm1(*z) / (z->count() * points) : 0);
  return {mean > 0 ? mean : 1, reach};
}

/// √ε of the state, which counts as no less than a thousandth of its mean. As in CVODE, the last
/// term keeps the rounding of g from changing reach · J by more than a thousandth.
void DifferenceScale::lengths(ConstTile u, ConstTile z, ConstTile g, Tile out) const {
  constexpr double root_epsilon = 0x1p-26;
  const double least = 1e-3 * state;
  const double per_slope = 1e3 * epsilon * reach;
  for (int i = 0; i < z.count; ++i) {
    for_packs(tile_points, [=, z = z.field(i), g = g.field(i), out = out.field(i)](auto at) {
      const auto size = [&](ConstTile x) {
        return larger(magnitude(at(x.re)), magnitude(at(x.part(x.parts() - 1))));
      };
      at(out.re) = root_epsilon * (least + size(u) + size(z)) + per_slope * size(g);
    });
  }
}

void differentiate(const Layout& layout, const Term& term, std::size_t tile, ConstTile u,
                   ConstTile z, ConstTile g, Tile lengths, Tile jacobian) {
  const int m = z.count;
  const auto take_differences = [&] {
    Scratch scratch;
    const Tile moved = scratch.tile(z.parts(), m);
    for (int q = 0; q < z.parts(); ++q) {
      const Tile derivative = jacobian.fields(q * m, m);
      copy(z, moved);
      add(1, lengths, {moved.part(q), nullptr, m});
      term.slope(tile, u, moved, derivative);
      for (int p = 0; p < z.parts(); ++p) {
        for_packs(g.size(), [lengths, d = derivative.part(p), g = g.part(p)](auto at) {
          at(d) = (at(d) - at(g)) / at(lengths.re);
        });
      }
    }
    layout.clear_padding(tile, jacobian);
  };
  take_differences();
  if (z.parts() == 2 || std::isfinite(norm1(jacobian))) return;
  for (std::size_t j = 0; j < lengths.size(); ++j) {
    if (!std::isfinite(jacobian.re[j])) lengths.re[j] = -lengths.re[j];
  }
  take_differences();
}

void visit_jacobian(const Layout& layout, const StageEquations& equations, Term& term,
                    FunctionRef<void(std::size_t, ConstTile)> use) {
  const Fields& u = equations.state();
  const int parts = u.parts();
  const DifferenceScale scale = DifferenceScale::of(layout, equations, nullptr, equations.reach());
  term.set_times(std::array{equations.start().time(0)});
  term.prepare_slope(u, nullptr);
  layout.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile all = scratch.tile(parts, parts + 2);
    const Tile jacobian = all.fields(0, parts);
    const Tile g = all.field(parts);
    const Tile lengths{all.field(parts + 1).re, nullptr, 1};
    const ConstTile z = zero_tile(parts, 1);
    term.slope(tile, u[tile], z, g);
    scale.lengths(u[tile], z, g, lengths);
    differentiate(layout, term, tile, u[tile], z, g, lengths, jacobian);
    use(tile, jacobian);
  });
}

void add_product(double a, ConstTile jacobian, ConstTile x, Tile y) {
  if (x.parts() == 1) {
    for_packs(x.size(), [=](auto at) { at(y.re) += a * at(jacobian.re) * at(x.re); });
    return;
  }
  for_packs(x.size(), [=, J = Entries(jacobian)](auto at) {
    at(y.re) += a * (at(J.re_by_re) * at(x.re) + at(J.re_by_im) * at(x.im));
    at(y.im) += a * (at(J.im_by_re) * at(x.re) + at(J.im_by_im) * at(x.im));
  });
}

void mean_diagonal(ConstTile jacobian, Tile d) {
  const int m = stages_of(jacobian);
  const double weight = 1.0 / jacobian.count;
  clear(d);
  for (int i = 0; i < m; ++i) {
    add(weight, jacobian.field(i), d);
    if (d.parts() == 2) add_multiple({0, -weight}, jacobian.field(m + i), d);
  }
  for_packs(tile_points, [=](auto at) { at(d.re) = -positive_part(-at(d.re)); });
}

void stiff_rates(ConstTile jacobian, Tile rates) {
  if (jacobian.parts() == 1) {
    for_packs(rates.size(), [=](auto at) { at(rates.re) = positive_part(-at(jacobian.re)); });
    return;
  }
  for_packs(rates.size(), [=, J = Entries(jacobian)](auto at) {
    const auto d =
        larger(-at(J.re_by_re) - at(J.im_by_im), magnitude(at(J.im_by_re) - at(J.re_by_im)));
    const auto c =
        magnitude(at(J.re_by_re) - at(J.im_by_im)) + magnitude(at(J.im_by_re) + at(J.re_by_im));
    at(rates.re) = positive_part(d - c) / 2;
  });
}

}  // namespace ahat::detail
