#pragma once

#include <limits>

namespace ahat::detail {

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

}  // namespace ahat::detail
