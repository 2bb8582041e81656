#include "ground_state/properties.hpp"

#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "ground_state/constants.hpp"

namespace ahat::detail::ground {
namespace {

/// Densities are in units of the mean. All the mass on one of N points gives N, and the factor 1e3
/// allows for mesh cells that are smaller than the mean.
double highest_density(const Hamiltonian& h) {
  return 1e3 * static_cast<double>(h.layout().local_range().total);
}

bool rises_with_density(const Hamiltonian& h) {
  constexpr double least_density = 1e-12;
  const double most_density = highest_density(h);
  const Layout& layout = h.layout();
  Fields u = h.copy_of(h.noise());
  layout.scale(std::sqrt(least_density) / h.norm(u), u);
  Fields below = h.real_field();
  Fields above = h.real_field();
  h.potential(u, below);
  for (int doublings = std::ilogb(most_density / least_density); doublings >= 0; --doublings) {
    layout.scale(std::numbers::sqrt2, u);
    h.potential(u, above);
    const double falls = layout.sum([&](std::size_t tile) {
      const double* before = below[tile].re;
      const double* after = above[tile].re;
      int count = 0;
      for (std::size_t j = 0; j < tile_points; ++j) {
        const double margin = few_roundings * std::abs(before[j]);
        count += after[j] >= before[j] || after[j] >= before[j] - margin ? 0 : 1;
      }
      return count;
    });
    if (falls > 0) return false;
    std::swap(below, above);
  }
  return true;
}

/// W(u) for the state that has the fields of u in component c, and no others.
Fields potential_of_one_field(const Hamiltonian& h, const Fields& u, int c) {
  Fields alone = h.field();
  h.layout().for_each_tile(
      [&](std::size_t tile) { copy(u[tile].component(0, c), alone[tile].component(0, c)); });
  Fields w = h.real_field();
  h.potential(alone, w);
  return w;
}

/// Whether a symmetric matrix is positive definite, by elimination without pivoting.
bool has_positive_pivots(double (&g)[max_components][max_components], int size) {
  for (int k = 0; k < size; ++k) {
    if (!(g[k][k] > 0)) return false;
    for (int i = k + 1; i < size; ++i) {
      for (int j = k + 1; j < size; ++j) g[i][j] -= g[i][k] / g[k][k] * g[k][j];
    }
  }
  return true;
}

/// For W = V + g ρ, with a linear operator g. A uniform density in one field gives a column of g.
/// If g is pointwise, a random density gives the same column.
bool is_local_and_repulsive(const Hamiltonian& h) {
  const Layout& layout = h.layout();
  const int fields = h.components();
  Fields uniform = h.copy_of(h.noise());
  const double amplitude = std::sqrt(highest_density(h)) / h.norm(uniform);
  layout.scale(amplitude, uniform);
  Fields uneven = h.scrambled(uniform);
  layout.add(1, uniform, uneven);
  Fields trap = h.real_field();
  h.potential(h.field(), trap);

  std::vector<Fields> columns;
  for (int c = 0; c < fields; ++c) {
    columns.push_back(potential_of_one_field(h, uniform, c));
    layout.add(-1, trap, columns.back());
    const Fields w = potential_of_one_field(h, uneven, c);
    const double misses = layout.sum([&](std::size_t tile) {
      const ConstTile u = uneven[tile].component(0, c);
      int count = 0;
      for (std::size_t j = 0; j < w[tile].size(); ++j) {
        double density = 0;
        for (int p = 0; p < u.parts(); ++p) density += std::pow(u.part(p)[j % tile_points], 2);
        const double V = trap[tile].re[j];
        const double g = columns.back()[tile].re[j];
        const double defect = w[tile].re[j] - V - g * density / (amplitude * amplitude);
        count += std::abs(defect) <= same_to_rounding * (std::abs(V) + std::abs(g)) ? 0 : 1;
      }
      return count;
    });
    if (misses > 0) return false;
  }

  return 0 == layout.sum([&](std::size_t tile) {
    for (std::size_t j = 0; j < layout.points_in(tile); ++j) {
      double g[max_components][max_components];
      for (int c = 0; c < fields; ++c) {
        for (int d = 0; d < fields; ++d) g[c][d] = columns[d][tile].component(0, c).re[j];
        const double size = std::abs(g[c][c]) + std::abs(trap[tile].component(0, c).re[j]);
        g[c][c] += fields * few_roundings * size + least_energy;
      }
      if (!has_positive_pivots(g, fields)) return 1;
    }
    return 0;
  });
}

/// The participation number: 1 over the sum of the squared shares that the values have of the mass.
double points_occupied(const Hamiltonian& h, const Fields& state) {
  const double total = h.layout().dot(state, state);
  return 1 / h.layout().sum([&](std::size_t tile) {
    const ConstTile u = packed_tile(state[tile].re, state.shape().as_complex(), 1);
    double sum = 0;
    for (std::size_t j = 0; j < u.size(); ++j) {
      sum += std::pow((u.re[j] * u.re[j] + u.im[j] * u.im[j]) / total, 2);
    }
    return sum;
  });
}

}  // namespace

bool is_convex(const Hamiltonian& h) {
  const Model::Traits& traits = h.model().traits();
  if (h.components() == 1 && traits.is_pointwise) return rises_with_density(h);
  return traits.degree <= 3 && is_local_and_repulsive(h);
}

bool is_self_adjoint(const Hamiltonian& h, const State& state) {
  // Im⟨x, W x⟩ vanishes for all x exactly if it is.
  Fields image = h.field();
  h.layout().for_each_tile([&](std::size_t tile) {
    add_product(state.potential[tile], 0, h.noise()[tile], image[tile]);
    scale({0, 1}, image[tile]);
  });
  return std::abs(h.inner(h.noise(), image)) <= few_roundings * h.norm(h.noise()) * h.norm(image);
}

bool has_collapsed(const Hamiltonian& h, const State& state, bool convex) {
  // A symbol's kinetic energy is no measure of the width, so there the points are counted alone.
  constexpr double least_width = 3;
  const double points = points_occupied(h, state.u);
  if (!h.model().linear().is_of_second_order()) {
    return points < std::pow(least_width, h.model().space().dimension());
  }

  // The threshold is a fraction of the kinetic energy that the same density has with random phases.
  // A state on one point has 1, and on two neighbours 1/2. It is lower for attraction, which
  // narrows a state as far as the grid allows: a soliton two spacings wide has 0.04.
  const double rough = convex ? 0.25 : 0.05;
  constexpr double few_points = 0.1;  // as a fraction of all points

  constexpr int draws = 4;  // of the phases, since so few points do not average them out
  Fields scrambled = h.copy_of(state.u);
  double kinetic = 0;
  for (int draw = 0; draw < draws; ++draw) {
    scrambled = h.scrambled(scrambled);
    kinetic += h.mean_kinetic(scrambled) / draws;
  }
  return state.kinetic > rough * kinetic &&
         points < few_points * static_cast<double>(h.layout().local_range().total);
}

}  // namespace ahat::detail::ground
