#pragma once

#include "ground_state/hamiltonian.hpp"

namespace ahat::detail::ground {

/// Whether the energy is convex in the density: whether W is pointwise, and rises with ρ at every
/// point, on samples that span all densities that a state can have.
bool is_convex(const Hamiltonian& h);

/// Whether W is self-adjoint, so that H(u) u is the energy's gradient. It is not if the mass matrix
/// couples points at which W differs.
bool is_self_adjoint(const Hamiltonian& h, const State& state);

/// Whether the state has gathered on a few points, and varies from each to the next.
bool has_collapsed(const Hamiltonian& h, const State& state, bool convex);

}  // namespace ahat::detail::ground
