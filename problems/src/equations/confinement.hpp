#pragma once

#include "equations/linear_parts.hpp"
#include "terms/potential.hpp"
#include "terms/rotation.hpp"

namespace ahat::detail {

/// Throws InputError if the rotation drives a field's state of least energy to the edge of the
/// grid, unless walls hold it there even at rest. `linear` is the negative of the kinetic energy,
/// and must be the same at all points and along all axes for this test to say anything.
void require_confinement(const FieldSet& fields, const LinearParts& linear,
                         const Potential& potential, const Rotation& rotation);

}  // namespace ahat::detail
