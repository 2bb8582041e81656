#pragma once

#include <string>

#include "ahat/detail/reports/animation.hpp"

namespace ahat::detail::reports {

/// The still pictures, and the controls, data and script of the viewer that takes their place.
std::string viewer_html(const Animation& animation);

}  // namespace ahat::detail::reports
