#include "ground_state/node_removal.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include "ground_state/constants.hpp"

namespace ahat::detail::ground {

NodeRemoval::NodeRemoval(const Hamiltonian& h, Phases phases, const Fields& guess)
    : layout_(h.layout()), phases_(std::move(phases)) {
  if (!is_possible()) return;
  Fields modulus = h.copy_of(guess);
  apply(modulus);
  const std::vector<double> ones(phases_.size(), 1);
  const PerSphere overlaps = Spheres(h.model(), ones).inners(modulus, guess);
  for (int c = 0; c < h.components(); ++c) {
    if (overlaps[c] < 0) phases_[c] = -phases_[c];
  }
}

void NodeRemoval::apply(Fields& u) const {
  if (!is_possible()) return;
  layout_.for_each_tile([&](std::size_t tile) {
    const Tile x = packed_tile(u[tile].re, u.shape().as_complex(), 1);
    for (std::size_t j = 0; j < x.size(); ++j) {
      const Complex phase = phases_[j / tile_points];
      const double modulus = std::sqrt(x.re[j] * x.re[j] + x.im[j] * x.im[j]);
      x.re[j] = phase.real() * modulus;
      x.im[j] = phase.imag() * modulus;
    }
  });
}

void NodeRemoval::apply_if_lower(const Hamiltonian& h, State& state) const {
  if (!is_possible()) return;
  Fields modulus = h.copy_of(state.u);
  apply(modulus);
  if (h.mean_kinetic(modulus) >= (1 - same_to_rounding) * state.kinetic) return;
  state.u = std::move(modulus);
  h.evaluate(state);
}

}  // namespace ahat::detail::ground
