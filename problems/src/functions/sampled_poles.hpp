#pragma once

#include "ahat/detail/function_analysis.hpp"
#include "ahat/detail/function_ref.hpp"

namespace ahat::detail {

/// As FunctionAnalysis::mark_poles(), for a function that can only be called: f(states, values), on
/// one plane. It looks only where the state changes by more than half, and may miss a weak pole.
bool sample_poles(const StagePaths& paths, FunctionRef<void(const double*, double*)> f, Tile found);

}  // namespace ahat::detail
