#pragma once

#include "ground_state/tools.hpp"

namespace ahat::detail::ground {

enum class Descent { converged, not_finite, too_slow };

/// Lowers the energy of a state in its class until it is stationary, by preconditioned conjugate
/// gradients on the spheres (Antoine, Levitt and Tang, "Efficient spectral computation of the
/// stationary states of rotating Bose-Einstein condensates by preconditioned nonlinear conjugate
/// gradient methods").
///
/// It takes at most so many iterations. It has converged when each residual is at most tolerance ·
/// state.scale(). If rounding forbids that, the residual must be at rounding, and the
/// preconditioned one, from which the rounding of short waves is gone, must be at most the
/// tolerance or have stopped falling.
Descent descend(const Hamiltonian& h, Tools& tools, double tolerance, int iterations, State& state);

}  // namespace ahat::detail::ground
