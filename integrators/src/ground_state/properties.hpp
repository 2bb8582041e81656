#pragma once

#include "ground_state/hamiltonian.hpp"

namespace ahat::detail::ground {

/// True only if the energy is convex in the densities. For one field, W must be pointwise and rise
/// with ρ at every point, on samples that span all densities that a state can have. With several
/// fields or rotation, W must be V + g ρ, with a matrix g ≥ 0 at each point.
bool is_convex(const Hamiltonian& h);

/// Whether W is self-adjoint, so that H(u) u is the energy's gradient. It is not if the mass matrix
/// couples points at which W differs.
bool is_self_adjoint(const Hamiltonian& h, const State& state);

/// Whether the state has gathered on a few points, and varies from each to the next.
bool has_collapsed(const Hamiltonian& h, const State& state, bool convex);

}  // namespace ahat::detail::ground
