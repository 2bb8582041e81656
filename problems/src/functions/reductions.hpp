#pragma once

#include "domains/space.hpp"

namespace ahat::detail {

// These maps reduce each field to one number, and fill the one tile of their result with it.

/// ∫ factors · f.
FieldMapFactory integration(const Space& space, Fields factors);

/// The sum of weights · f over the points.
FieldMapFactory weighted_sum(const Layout& layout, Fields weights);

/// The maximum of a real field for the sign 1, and its minimum for −1. A NaN counts as infinite.
FieldMapFactory extremum(const Layout& layout, double sign);

}  // namespace ahat::detail
