#pragma once

#include <memory>

#include "operators/mesh/factors.hpp"

namespace ahat::detail {

/// UMFPACK's LU of one system, for those that Ldlt cannot take. The matrix may be indefinite, or
/// not symmetric because M or K is complex or a pointwise term meets an M that is not diagonal.
/// Factoring allocates.
std::unique_ptr<Factors> pivoted_lu();

}  // namespace ahat::detail
