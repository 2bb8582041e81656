#pragma once

#include <vector>

#include "report/canvas.hpp"
#include "report/figure.hpp"

namespace ahat::app {

/// The boundary of the region as closed loops in the field's coordinates, by marching squares.
/// Filled by the even–odd rule, they give the region.
std::vector<std::vector<Point>> outline(const Region& region);

}  // namespace ahat::app
