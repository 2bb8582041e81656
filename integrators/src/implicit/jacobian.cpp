#include "implicit/jacobian.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "ahat/detail/simd.hpp"

#include "epsilon.hpp"
#include "implicit/constants.hpp"
#include "implicit/dense.hpp"

namespace ahat::detail {
namespace {

int stages_of(ConstTile jacobian) { return jacobian.count / jacobian.shape().reals(); }

/// The derivatives of component `row` of G at one stage, by the two parts of component `column` of
/// u.
struct JacobianBlock {
  JacobianBlock(ConstTile jacobian, int stages, int stage, int row, int column)
      : by_re(jacobian.component(column * jacobian.parts() * stages + stage, row)),
        by_im(jacobian.component(((column + 1) * jacobian.parts() - 1) * stages + stage, row)) {}

  /// The sum of the magnitudes of its entries.
  template <int lanes>
  Pack<lanes> size(At<lanes> at) const {
    if (by_re.parts() == 1) return magnitude(at(by_re.re));
    return magnitude(at(by_re.re)) + magnitude(at(by_re.im)) + magnitude(at(by_im.re)) +
           magnitude(at(by_im.im));
  }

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

/// A field that is 0 takes the least size of the others, or 1.
DifferenceScale DifferenceScale::of(const StageEquations& equations, const Layout& layout,
                                    const Fields* z, double effective_step) {
  const int fields = equations.state().shape().components;
  const double negligible = fields > 1 ? SolveConstants::least_size : 0;
  PerField means = z != nullptr ? field_norms1(layout, *z) : PerField{};
  double least = HUGE_VAL;
  for (int c = 0; c < fields; ++c) {
    if (z != nullptr) means[c] /= z->count() * equations.points();
    means[c] += equations.mean_state(c);
    if (means[c] > negligible) least = std::min(least, means[c]);
  }
  for (int c = 0; c < fields; ++c) {
    if (!(means[c] > negligible)) means[c] = std::isfinite(least) ? least : 1;
  }
  return {means, effective_step};
}

PerField DifferenceScale::norms(const StageEquations& equations, int stages) const {
  PerField result = state;
  for (double& norm : result) norm *= std::sqrt(stages * equations.points());
  return result;
}

/// √ε of the state, which counts as no less than a thousandth of its mean. As in CVODE, the last
/// term keeps the rounding of g from changing h ρ(A) J by more than a thousandth.
void DifferenceScale::lengths(ConstTile u, ConstTile z, ConstTile g, Tile out) const {
  constexpr double root_epsilon = 0x1p-26;
  const double per_g = 1e3 * epsilon * effective_step;
  for (int k = 0; k < z.scalars().count; ++k) {
    const int c = k % z.components;
    for_packs(tile_points,
              [=, least = 1e-3 * state[c], u = u.component(0, c), z = z.scalars().field(k),
               g = g.scalars().field(k), out = out.scalars().field(k)](auto at) {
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

  if (z.parts() == 2 || std::isfinite(norm1(jacobian))) return;
  for (int c = 0; c < z.components; ++c) {
    for (std::size_t place = 0; place < m * tile_points; ++place) {
      const auto i = static_cast<int>(place / tile_points);
      const std::size_t j = place % tile_points;
      double sum = 0;
      for (int row = 0; row < z.components; ++row) sum += jacobian.component(c * m + i, row).re[j];
      if (!std::isfinite(sum)) lengths.component(i, c).re[j] *= -1;
    }
    take_column(c, 0);
  }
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
void mean_entry(ConstTile jacobian, int row, int column, Tile d) {
  const int stages = stages_of(jacobian);
  const double weight = 1.0 / (stages * jacobian.parts());
  clear(d);
  for (int i = 0; i < stages; ++i) {
    const JacobianBlock J(jacobian, stages, i, row, column);
    add(weight, J.by_re, d);
    if (d.parts() == 2) add_multiple({0, -weight}, J.by_im, d);
  }
}

void mean_diagonal(ConstTile jacobian, Tile d) {
  for (int c = 0; c < d.components; ++c) mean_entry(jacobian, c, c, d.component(0, c));
}

void stable_diagonal(ConstTile jacobian, Tile d) {
  mean_diagonal(jacobian, d);
  for_packs(d.width(), [=](auto at) { at(d.re) = -positive_part(-at(d.re)); });
}

void largest_couplings(ConstTile jacobian, double* matrix) {
  const int m = jacobian.components;
  for (int k = 0; k < m * m; ++k) {
    const JacobianBlock J(jacobian, 1, 0, k / m, k % m);
    matrix[k] = k / m == k % m ? 0 : largest_pack(tile_points, [&](auto at) {
                                       return J.size(at);
                                     }) / jacobian.parts();
  }
}

void own_rates(ConstTile jacobian, Tile rates) {
  for_blocks(jacobian, [&](auto width, const JacobianBlock& J, int i, int row, int column) {
    if (row != column) return;
    double* const rate = rates.component(i, row).re;
    if (jacobian.parts() == 1) {
      for_packs(width, tile_points, [=](auto at) { at(rate) = positive_part(-at(J.by_re.re)); });
      return;
    }
    for_packs(width, tile_points, [=](auto at) {
      const auto twice_d =
          larger(-at(J.by_re.re) - at(J.by_im.im), magnitude(at(J.by_re.im) - at(J.by_im.re)));
      const auto twice_c =
          magnitude(at(J.by_re.re) - at(J.by_im.im)) + magnitude(at(J.by_re.im) + at(J.by_im.re));
      at(rate) = positive_part((twice_d - twice_c) / 2);
    });
  });
}

void stiff_rates(ConstTile jacobian, Tile rates) {
  own_rates(jacobian, rates);
  for_blocks(jacobian, [&](auto width, const JacobianBlock& J, int i, int row, int column) {
    if (row == column) return;
    for_packs(width, tile_points, [=, rate = rates.component(i, row).re](auto at) {
      at(rate) = positive_part(at(rate) - J.size(at));
    });
  });
}

/// By Gershgorin's theorem.
bool couples_strongly(ConstTile jacobian, double rate) {
  const int m = jacobian.components;
  std::array<double, max_components * max_components> sizes;
  largest_couplings(jacobian, sizes.data());
  for (int row = 0; row < m; ++row) {
    const double radius = std::accumulate(&sizes[row * m], &sizes[row * m] + m, 0.0);
    if (radius > SolveConstants::weak_coupling * rate) return true;
  }
  return false;
}

void invert_without_growth(ConstTile jacobian, std::size_t points, double rate, Tile inverse,
                           Tile damping) {
  const int stages = stages_of(jacobian);
  const int parts = jacobian.parts();
  const int n = jacobian.shape().reals();
  std::array<std::size_t, 4 * max_components * max_components> places;  // from the first plane
  std::array<double, 4 * max_components * max_components> matrix;
  std::array<double, 2 * max_components> added;
  for (int i = 0; i < stages; ++i) {
    for (int k = 0; k < n * n; ++k) {
      const int row = k / n;
      places[k] =
          jacobian.component(k % n * stages + i, row / parts).part(row % parts) - jacobian.re;
    }
    for (std::size_t j = 0; j < points; ++j) {
      for (int k = 0; k < n * n; ++k) matrix[k] = -jacobian.re[places[k] + j];
      for (int row = 0; row < n; ++row) matrix[row * n + row] += rate;
      invert_with_least_pivot(matrix.data(), n, rate, added.data());
      for (int k = 0; k < n * n; ++k) inverse.re[places[k] + j] = matrix[k];
      for (int row = 0; row < n; ++row)
        damping.component(i, row / parts).part(row % parts)[j] = added[row];
    }
  }
}

/// A loop through another field with the gain k² takes k²/rate from a pivot, and grows at the rate
/// k.
double local_growth(ConstTile jacobian, ConstTile damping, double rate) {
  const int last = damping.count - 1;
  double most = 0;
  for (int c = 0; c < damping.components; ++c) {
    const double* const own = JacobianBlock(jacobian, damping.count, last, c, c).by_re.re;
    const double by_itself =
        largest_pack(tile_points, [=](auto at) { return positive_part(at(own)); });
    const double by_others =
        largest_pack(tile_points, [own, d = damping.component(last, c).re](auto at) {
          return positive_part(at(d) - positive_part(at(own)));
        });
    most = std::max(most, by_itself + std::max(by_others, std::sqrt(by_others * rate)));
  }
  return most;
}

}  // namespace ahat::detail
