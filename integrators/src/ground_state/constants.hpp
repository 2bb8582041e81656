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

/// The same for central differences, which is about the cube root of ε.
inline constexpr double central_step = 1e-5;

/// Two results that agree to this are taken to differ by rounding. It is far above ε, since a
/// coordinate's rounding is magnified by the ratio of the domain to its finest feature.
inline constexpr double same_to_rounding = 1e-11;

/// The limit for a descent or a test. Most problems take tens, nearly degenerate ones thousands.
inline constexpr int most_iterations = 20'000;

}  // namespace ahat::detail::ground
