#pragma once

#include <vector>

#include "ahat/stability.hpp"

#include "exact/complex_roots.hpp"
#include "stability/decision.hpp"

namespace ahat::detail {

/// For a method that is not I-stable, a point iy with |R(iy)| > 1: a short decimal near where |R|
/// is largest, or passes 2. It is found numerically and verified exactly.
Witness modulus_witness(const Decision& decision, const std::vector<ComplexFloat>& poles);

}  // namespace ahat::detail
