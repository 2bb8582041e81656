#pragma once

#include <vector>

#include "ahat/axis.hpp"
#include "ahat/detail/ranks.hpp"
#include "ahat/vector.hpp"

// A finer grid that has all the points of a coarse one, so that the two compare without
// interpolation.

namespace ahat::detail::cases {

/// By how much the spacing shrinks: 2, but 3 for Neumann, whose points are the centres of cells.
int refinement_ratio(const Axis& coarse);

/// n points become 2n + 1 for Dirichlet, 3n for Neumann, and 2n if periodic.
std::vector<Axis> refined(std::vector<Axis> coarse);

/// The values at the coarse points, from a field on refined(coarse). Both are divided among the
/// ranks along the first axis. Collective.
template <StateScalar Scalar>
Vector<Scalar> at_coarse_points(const Vector<Scalar>& fine_state, const std::vector<Axis>& coarse,
                                const Ranks& ranks);

}  // namespace ahat::detail::cases
