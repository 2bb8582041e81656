#pragma once

#include <string>

#include "report/figure.hpp"

namespace ahat::app {

/// The figure as an <svg> element, to stand in a page or as a file of its own. It brings its white
/// ground, so it reads the same on a dark page. Throws std::invalid_argument if sizes do not match.
std::string to_svg(const Figure& figure);

}  // namespace ahat::app
