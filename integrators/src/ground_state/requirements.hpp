#pragma once

#include "ground_state/hamiltonian.hpp"

namespace ahat::detail::ground {

/// Throws InputError unless H(u) u is the gradient of an energy near the state u, and a minimum of
/// that energy on the spheres would be a stationary state. It tries pseudo-random directions.
void require_energy(const Hamiltonian& h, const Fields& u);

}  // namespace ahat::detail::ground
