#pragma once

#include <string>

#include "ahat/detail/reports/figure.hpp"

namespace ahat::detail::reports {

/// The figure as an <svg> element, to stand in a page or as a file of its own. It has a white
/// background, so it reads the same on a dark page. Throws std::invalid_argument if sizes do not
/// match.
std::string to_svg(const Figure& figure);

}  // namespace ahat::detail::reports
