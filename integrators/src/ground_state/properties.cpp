#include "ground_state/properties.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include "ground_state/constants.hpp"

namespace ahat::detail::ground {

bool is_convex(const Hamiltonian& h) {
  // Densities are in units of the mean. All the mass on one of N points gives N, and the factor 1e3
  // allows for mesh cells that are smaller than the mean.
  constexpr double least_density = 1e-12;
  const double most_density = 1e3 * static_cast<double>(h.layout().local_range().total);
  if (!h.model().traits().is_pointwise) return false;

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
  if (state.kinetic <= rough * kinetic) return false;

  const Layout& layout = h.layout();
  const double total = layout.dot(state.u, state.u);
  const double squared_shares = layout.sum([&](std::size_t tile) {
    const ConstTile u = packed_tile(state.u[tile].re, complex_scalar, 1);
    double sum = 0;
    for (std::size_t j = 0; j < tile_points; ++j) {
      sum += std::pow((u.re[j] * u.re[j] + u.im[j] * u.im[j]) / total, 2);
    }
    return sum;
  });
  return 1 / squared_shares < few_points * static_cast<double>(layout.local_range().total);
}

}  // namespace ahat::detail::ground
