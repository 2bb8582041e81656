#include "implicit/jacobian.hpp"

#include <array>
#include <cmath>

#include "ahat/detail/simd.hpp"

#include "epsilon.hpp"

namespace ahat::detail {
namespace {

int stages_of(ConstTile jacobian) { return jacobian.count / jacobian.shape().reals(); }

/// The derivatives of component `row` of G at one stage, by the two parts of component `column` of
/// u.
struct JacobianBlock {
  JacobianBlock(ConstTile jacobian, int stages, int stage, int row, int column)
      : by_re(jacobian.component(column * jacobian.parts() * stages + stage, row)),
        by_im(jacobian.component(((column + 1) * jacobian.parts() - 1) * stages + stage, row)) {}

  ConstTile by_re;
  ConstTile by_im;  ///< the same as by_re, for a real state
};

/// Calls use(width, J, i, row, column) for each block J of each stage i, within one kernel.
template <class Use>
void for_blocks(ConstTile jacobian, const Use& use) {
  const int stages = stages_of(jacobian);
  dispatch([&](auto width) {
    for (int i = 0; i < stages; ++i) {
      for (int row = 0; row < jacobian.components; ++row) {
        for (int column = 0; column < jacobian.components; ++column) {
          use(width, JacobianBlock(jacobian, stages, i, row, column), i, row, column);
        }
      }
    }
  });
}

}  // namespace

DifferenceScale DifferenceScale::of(const StageEquations& equations, const Layout& layout,
                                    const Fields* z, double effective_step) {
  const double mean = equations.mean_state() +
                      (z != nullptr ? layout.norm1(*z) / (z->count() * equations.unknowns()) : 0);
  return {mean > 0 ? mean : 1, effective_step};
}

/// √ε of the state, which counts as no less than a thousandth of its mean. As in CVODE, the last
/// term keeps the rounding of g from changing h ρ(A) J by more than a thousandth.
void DifferenceScale::lengths(ConstTile u, ConstTile z, ConstTile g, Tile out) const {
  constexpr double root_epsilon = 0x1p-26;
  const double least = 1e-3 * state;
  const double per_g = 1e3 * epsilon * effective_step;
  for (int i = 0; i < z.count; ++i) {
    for_packs(z.width(), [=, z = z.field(i), g = g.field(i), out = out.field(i)](auto at) {
      const auto size = [&](ConstTile x) {
        return larger(magnitude(at(x.re)), magnitude(at(x.part(x.parts() - 1))));
      };
      at(out.re) = root_epsilon * (least + size(u) + size(z)) + per_g * size(g);
    });
  }
}

void differentiate(const Layout& layout, const TermEvaluator& term, std::size_t tile, ConstTile u,
                   ConstTile z, ConstTile g, Tile lengths, Tile jacobian) {
  const int m = z.count;
  Scratch scratch;
  const Tile moved = scratch.like(z);
  const auto take_column = [&](int component, int part) {
    const Tile column = jacobian.fields((component * z.parts() + part) * m, m);
    copy(z, moved);
    for (int i = 0; i < m; ++i) {
      add(1, lengths.component(i, component), moved.real_fields(part).component(i, component));
    }
    term.evaluate(tile, u, moved, column);
    dispatch([&](auto width) {
      for (int k = 0; k < z.scalars().count; ++k) {
        const double* length = lengths.component(k / z.components, component).re;
        for (int p = 0; p < z.parts(); ++p) {
          for_packs(
              width, tile_points,
              [length, d = column.scalars().field(k).part(p), g = g.scalars().field(k).part(p)](
                  auto at) { at(d) = (at(d) - at(g)) / at(length); });
        }
      }
    });
    layout.clear_padding(tile, column);
  };
  for (int q = 0; q < z.shape().reals(); ++q) take_column(q / z.parts(), q % z.parts());

  if (z.shape() != real_scalar || std::isfinite(norm1(jacobian))) return;
  for (std::size_t j = 0; j < lengths.size(); ++j) {
    if (!std::isfinite(jacobian.re[j])) lengths.re[j] = -lengths.re[j];
  }
  take_column(0, 0);
}

void visit_jacobian(const Layout& layout, const StageEquations& equations, TermEvaluator& term,
                    FunctionRef<void(std::size_t, ConstTile)> use) {
  const Fields& u = equations.state();
  const Shape shape = u.shape();
  const auto scale = DifferenceScale::of(equations, layout, nullptr, equations.effective_step());
  term.set_times(std::array{equations.start().time(0)});
  term.prepare(u, nullptr);
  layout.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile jacobian = scratch.tile(shape, shape.reals());
    const Tile g = scratch.tile(shape, 1);
    const Tile lengths = scratch.tile(shape.as_real(), 1);
    const ConstTile z = zero_tile(shape, 1);
    term.evaluate(tile, u[tile], z, g);
    scale.lengths(u[tile], z, g, lengths);
    differentiate(layout, term, tile, u[tile], z, g, lengths, jacobian);
    use(tile, jacobian);
  });
}

void add_product(double a, ConstTile jacobian, ConstTile x, Tile y) {
  for_blocks(jacobian, [&](auto width, const JacobianBlock& J, int i, int row, int column) {
    const ConstTile in = x.component(i, column);
    const Tile out = y.component(i, row);
    if (x.parts() == 1) {
      for_packs(width, tile_points, [=](auto at) { at(out.re) += a * at(J.by_re.re) * at(in.re); });
      return;
    }
    for_packs(width, tile_points, [=](auto at) {
      at(out.re) += a * (at(J.by_re.re) * at(in.re) + at(J.by_im.re) * at(in.im));
      at(out.im) += a * (at(J.by_re.im) * at(in.re) + at(J.by_im.im) * at(in.im));
    });
  });
}

/// For a complex component, d = (∂G/∂Re u − i ∂G/∂Im u)/2.
void mean_diagonal(ConstTile jacobian, Tile d) {
  const int stages = stages_of(jacobian);
  const double weight = 1.0 / (stages * jacobian.parts());
  clear(d);
  for (int c = 0; c < d.components; ++c) {
    for (int i = 0; i < stages; ++i) {
      const JacobianBlock J(jacobian, stages, i, c, c);
      add(weight, J.by_re, d.component(0, c));
      if (d.parts() == 2) add_multiple({0, -weight}, J.by_im, d.component(0, c));
    }
  }
}

void stable_diagonal(ConstTile jacobian, Tile d) {
  mean_diagonal(jacobian, d);
  for_packs(d.width(), [=](auto at) { at(d.re) = -positive_part(-at(d.re)); });
}

void coupling_radii(ConstTile jacobian, Tile radii) {
  clear(radii);
  for_blocks(jacobian, [&](auto width, const JacobianBlock& J, int i, int row, int column) {
    if (row == column) return;
    for (int p = 0; p < jacobian.parts(); ++p) {
      for (int q = 0; q < jacobian.parts(); ++q) {
        for_packs(width, tile_points,
                  [entry = (q == 0 ? J.by_re : J.by_im).part(p),
                   sum = radii.component(i, row).re](auto at) { at(sum) += magnitude(at(entry)); });
      }
    }
  });
}

void stiff_rates(ConstTile jacobian, Tile rates) {
  coupling_radii(jacobian, rates);
  for_blocks(jacobian, [&](auto width, const JacobianBlock& J, int i, int row, int column) {
    if (row != column) return;
    double* const rate = rates.component(i, row).re;
    if (jacobian.parts() == 1) {
      for_packs(width, tile_points,
                [=](auto at) { at(rate) = positive_part(-at(J.by_re.re) - at(rate)); });
      return;
    }
    for_packs(width, tile_points, [=](auto at) {
      const auto twice_d =
          larger(-at(J.by_re.re) - at(J.by_im.im), magnitude(at(J.by_re.im) - at(J.by_im.re)));
      const auto twice_c =
          magnitude(at(J.by_re.re) - at(J.by_im.im)) + magnitude(at(J.by_re.im) + at(J.by_im.re));
      at(rate) = positive_part((twice_d - twice_c) / 2 - at(rate));
    });
  });
}

}  // namespace ahat::detail
