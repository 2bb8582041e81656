#include "render/colours.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace ahat::detail::reports {
namespace {

using Gradient = std::array<std::uint32_t, 9>;

/// In the order of Palette: viridis, by van der Walt and Smith; Brewer's red–blue scale; and a
/// circle of hues at one lightness in Oklab, so that no phase stands out.
constexpr std::array<Gradient, 3> gradients{{
    {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725},
    {0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b},
    {0x00bdd7, 0x5ca7ff, 0xb28df5, 0xe47bbc, 0xf47c6c, 0xdb940e, 0x9bb132, 0x16c18b, 0x00bdd7},
}};

/// A scale takes a value for 0 if it is below this part of the largest, since it would hardly show.
constexpr double negligible_part = 0.02;

/// Values whose relative differences are below this differ only by rounding.
constexpr double rounding_part = 1e-13;

}  // namespace

ColourTable colours_of(Palette palette) {
  const Gradient& gradient = gradients.at(static_cast<std::size_t>(palette));
  ColourTable colours;
  for (int shade = 0; shade < shades; ++shade) {
    const double along = shade * static_cast<double>(gradient.size() - 1) / (shades - 1);
    const std::size_t stop = std::min(static_cast<std::size_t>(along), gradient.size() - 2);
    const auto channel = [&](unsigned shift) {
      return static_cast<std::uint8_t>(
          std::lround(std::lerp(gradient[stop] >> shift & 255U, gradient[stop + 1] >> shift & 255U,
                                along - static_cast<double>(stop))));
    };
    colours[shade] = {channel(16), channel(8), channel(0), 255};
  }
  colours.back() = {0x99, 0x99, 0x99, 255};
  return colours;
}

ColourTable dimming_colours() {
  ColourTable colours{};
  for (int shade = 0; shade < shades; ++shade) {
    colours[shade].back() = static_cast<std::uint8_t>(255 - 255 * shade / (shades - 1));
  }
  return colours;
}

ColourScale colour_scale_for(const Extent& values) {
  const double reach = std::max(-values.least, values.greatest);
  if (values.empty() || !std::isnormal(reach)) return {};
  if (std::min(-values.least, values.greatest) > negligible_part * reach) {
    return {Palette::diverging, -reach, reach};
  }
  if (values.greatest - values.least <= rounding_part * reach) {
    return {Palette::sequential, values.least - reach / 10, values.greatest + reach / 10};
  }
  const bool starts_at_zero = values.least > 0 && values.least < negligible_part * reach;
  return {Palette::sequential, starts_at_zero ? 0 : values.least, values.greatest};
}

/// Halving keeps the differences from overflowing.
std::vector<std::uint8_t> shades_of(std::span<const double> values, const ColourScale& scale) {
  std::vector<std::uint8_t> indices(values.size());
  std::ranges::transform(values, indices.begin(), [&](double value) {
    const double fraction = (value / 2 - scale.lower / 2) / (scale.upper / 2 - scale.lower / 2);
    return static_cast<std::uint8_t>(
        std::isfinite(value) ? std::lrint(std::clamp(fraction, 0.0, 1.0) * (shades - 1)) : shades);
  });
  return indices;
}

}  // namespace ahat::detail::reports
