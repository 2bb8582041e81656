#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "ahat/detail/reports/figure.hpp"

#include "render/axis_scale.hpp"

namespace ahat::detail::reports {

/// The shades of a palette. The one index that a byte has left is for values that are not finite.
inline constexpr int shades = 255;

/// Red, green, blue and opacity, for each shade and for that last index.
using ColourTable = std::array<std::array<std::uint8_t, 4>, shades + 1>;

/// What is not finite is grey.
ColourTable colours_of(Palette palette);

/// Black, from opaque to clear. Laid over a picture, it multiplies that by a brightness.
ColourTable dimming_colours();

/// The scale that suits these values. Its ends differ, even if the values are constant or missing.
ColourScale colour_scale_for(const Extent& values);

/// The index in a ColourTable of each value. One beyond the scale gets the nearer end.
std::vector<std::uint8_t> shades_of(std::span<const double> values, const ColourScale& scale);

}  // namespace ahat::detail::reports
