#pragma once

#include <vector>

#include "ahat/detail/reports/figure.hpp"

#include "render/canvas.hpp"

namespace ahat::detail::reports {

/// The boundary of the region as closed loops in the field's coordinates, by marching squares.
/// Filled by the even–odd rule, they give the region.
std::vector<std::vector<Point>> outline(const Region& region);

}  // namespace ahat::detail::reports
