#pragma once

#include <optional>

#include "ground_state/tools.hpp"

namespace ahat::detail::ground {

/// The sign of the energy's second derivative at a stationary state, among the tangents in its
/// class.
struct Curvature {
  bool is_positive = false;        ///< true only if that was shown
  std::optional<Fields> downhill;  ///< a direction in which it is negative, if one was found
};

/// Tests the Hessian plus `slack`. If h is frozen at the state, the Hessian is H(u) − μ, and is
/// positive exactly if μ is the lowest eigenvalue.
///
/// The test solves A x = b for a random b by conjugate gradients. While every direction has
/// positive curvature, the residual's part along an eigenvector with a negative eigenvalue can only
/// grow. So a residual far below any one part of b shows that there is no such eigenvector.
Curvature test_curvature(const Hamiltonian& h, Tools& tools, const State& state, double slack);

}  // namespace ahat::detail::ground
