#pragma once

#include "ahat/detail/block_function.hpp"
#include "ahat/detail/time_data.hpp"

#include "domains/points.hpp"

namespace ahat::detail {

/// For a function of t that is evaluated at `points`, which are the domain's own or lie on its
/// wall. All ranks call this together, to gather the lattice of all their points.
TimeData time_data_of(const BlockFunction& f, const Points& points, const Points& domain);

}  // namespace ahat::detail
