#pragma once

#include "case/space.hpp"
#include "io/columns.hpp"

namespace ahat::app {

/// Keeps what the header says are the values: the columns re and im as one, or the column u, or the
/// only one that is no coordinate. Throws InputError if the coordinates are not those of the space.
template <StateScalar Scalar>
void keep_values(Columns<Scalar>& columns, const Space& space);

}  // namespace ahat::app
