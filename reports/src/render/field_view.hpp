#pragma once

#include <cstddef>
#include <string>

#include "ahat/detail/reports/animation.hpp"
#include "ahat/detail/reports/figure.hpp"

// How a field of an animation is shown. The viewer and the still pictures both follow this.

namespace ahat::detail::reports {

/// A phase has its full brightness where the modulus is at least this part of the frame's largest.
/// Below that it fades to black, since the phase of a tiny value is mostly noise.
inline constexpr double bright_modulus = 0.3;

/// A curve of the phase leaves out the points that a picture would show darker than this.
inline constexpr double least_curve_brightness = 0.02;

inline constexpr ColourScale phase_scale{Palette::cyclic, -1, 1};

/// The magnitude of a real field is its value, and that of a complex one its density.
class FieldView {
 public:
  FieldView(const Animation& animation, const AnimatedField& field)
      : animation_(animation), field_(field) {}

  std::string magnitude_label() const;
  std::string phase_label() const { return "arg " + field_.name + " / π"; }

  double magnitude(std::size_t frame, std::size_t pixel) const;

  /// NaN where the value is missing.
  double phase(std::size_t frame, std::size_t pixel) const;
  double brightness(std::size_t frame, std::size_t pixel) const;

  /// The scales of the magnitude.
  ColourScale own_scale(std::size_t frame) const { return scale_of(frame, frame + 1); }
  ColourScale common_scale() const;

 private:
  double magnitude_of(double value) const;
  ColourScale scale_of(std::size_t first_frame, std::size_t end_frame) const;

  const Animation& animation_;
  const AnimatedField& field_;
};

}  // namespace ahat::detail::reports
