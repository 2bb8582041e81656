#pragma once

#include <limits>

namespace ahat::detail::ground {

/// The relative error of a sum of a few terms, or of a transform.
inline constexpr double few_roundings = 16 * std::numeric_limits<double>::epsilon();

/// Stands for an energy of 0 in a divisor. Its square and its reciprocal's are still in range.
inline constexpr double least_energy = 1e-100;

/// The relative change of the state over which derivatives of W are taken: a little above √ε,
/// since a potential adds to the rounding of W and not to its curvature.
inline constexpr double difference_step = 1e-7;

/// Two results that agree to this are taken to differ by rounding. That of a coordinate is
/// magnified by the size of the domain over that of its finest feature.
inline constexpr double same_to_rounding = 1e-11;

/// Of one descent or test. Ordinary problems take tens, and nearly degenerate ones thousands.
inline constexpr int most_iterations = 20'000;

}  // namespace ahat::detail::ground
