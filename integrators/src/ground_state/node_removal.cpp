#include "ground_state/node_removal.hpp"

#include <cmath>
#include <utility>

#include "ground_state/constants.hpp"

namespace ahat::detail::ground {

NodeRemoval::NodeRemoval(const Hamiltonian& h, std::optional<Complex> phase, const Fields& guess)
    : layout_(h.layout()), phase_(phase) {
  if (!phase_) return;
  Fields modulus = h.copy_of(guess);
  apply(modulus);
  if (h.inner(modulus, guess) < 0) phase_ = -*phase;
}

void NodeRemoval::apply(Fields& u) const {
  if (!phase_) return;
  layout_.for_each_tile([&, phase = *phase_](std::size_t tile) {
    const Tile x = packed_tile(u[tile].re, complex_scalar, 1);
    for (std::size_t j = 0; j < tile_points; ++j) {
      const double modulus = std::sqrt(x.re[j] * x.re[j] + x.im[j] * x.im[j]);
      x.re[j] = phase.real() * modulus;
      x.im[j] = phase.imag() * modulus;
    }
  });
}

void NodeRemoval::apply_if_lower(const Hamiltonian& h, State& state) const {
  if (!phase_) return;
  Fields modulus = h.copy_of(state.u);
  apply(modulus);
  if (h.mean_kinetic(modulus) >= (1 - same_to_rounding) * state.kinetic) return;
  state.u = std::move(modulus);
  h.evaluate(state);
}

}  // namespace ahat::detail::ground
