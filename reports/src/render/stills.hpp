#pragma once

#include "ahat/detail/reports/animation.hpp"
#include "ahat/detail/reports/figure.hpp"

namespace ahat::detail::reports {

/// A field at a few times, on its common scale: the whole of a plane, or the mid-planes of a solid.
/// A line gets only its phase, since a report draws its values over time anyway.
Figure stills_of(const Animation& animation, const AnimatedField& field);

/// An upper bound on the SVG of that figure.
double bytes_of_stills(const AnimationSize& size);

}  // namespace ahat::detail::reports
