#pragma once

#include "case/discretisation.hpp"
#include "formats/columns.hpp"

namespace ahat::detail::cases {

/// Keeps what the header says are the values: the columns re and im as one, or the column u, or the
/// only one that is no coordinate. Throws InputError if the coordinates are not those of the space.
template <StateScalar Scalar>
void keep_values(Columns<Scalar>& columns, const Discretisation& space);

}  // namespace ahat::detail::cases
