#include <algorithm>
#include <cmath>
#include <numbers>

#include "ahat/detail/reports/animation.hpp"

#include "render/axis_scale.hpp"
#include "render/colours.hpp"

namespace ahat::detail::reports {
namespace {

/// A phase is stored as its shade of the cyclic palette.
constexpr double shades_per_half_turn = (shades - 1) / 2.0;

/// arg(z)/π to within 0.0013, which is a sixth of a shade, at a fraction of the cost of std::arg.
/// For 0 ≤ s ≤ 1, atan s is close to s (π/4 + 0.273 (1 − s)).
double half_turns_of(std::complex<double> z) {
  const double re = std::abs(z.real());
  const double im = std::abs(z.imag());
  const double slope = std::min(re, im) / std::max(re, im);
  if (std::isnan(slope)) return 0;
  const double in_octant = slope * (0.25 + 0.273 / std::numbers::pi * (1 - slope));
  const double in_quadrant = im > re ? 0.5 - in_octant : in_octant;
  return std::copysign(z.real() < 0 ? 1 - in_quadrant : in_quadrant, z.imag());
}

}  // namespace

QuantisedField::QuantisedField(std::size_t axes, std::span<const double> values,
                               std::span<const std::complex<double>> phases)
    : width_(bytes_per_value(axes)),
      pixels_(values.size()),
      bytes_(width_ * pixels_ + phases.size(), '\0') {
  Extent extent;
  for (const double value : values) extent.include(value);
  if (!extent.empty()) {
    least_ = extent.least;
    greatest_ = extent.greatest;
  }

  // Halving keeps the differences from overflowing.
  const double half_range = greatest_ / 2 - least_ / 2;
  const unsigned missing = missing_level();
  char* out = bytes_.data();
  for (const double value : values) {
    const double fraction = half_range > 0 ? (value / 2 - least_ / 2) / half_range : 0;
    const long level = std::isfinite(value) ? std::lrint(fraction * (missing - 1)) : missing;
    *out++ = static_cast<char>(level);
    if (width_ == 2) *out++ = static_cast<char>(level >> 8);
  }
  for (const std::complex<double> z : phases) {
    *out++ = static_cast<char>(std::lrint((half_turns_of(z) + 1) * shades_per_half_turn));
  }
}

double QuantisedField::value(std::size_t pixel) const {
  unsigned level = 0;
  for (std::size_t k = width_; k-- > 0;) {
    level = level << 8U | static_cast<unsigned char>(bytes_[width_ * pixel + k]);
  }
  if (level == missing_level()) return std::nan("");
  return std::lerp(least_, greatest_, level / (missing_level() - 1.0));
}

double QuantisedField::phase(std::size_t pixel) const {
  return static_cast<unsigned char>(bytes_[width_ * pixels_ + pixel]) / shades_per_half_turn - 1;
}

}  // namespace ahat::detail::reports
