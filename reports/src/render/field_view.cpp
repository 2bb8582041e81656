#include "render/field_view.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "render/colours.hpp"

namespace ahat::detail::reports {

std::string FieldView::magnitude_label() const {
  return animation_.is_complex ? '|' + field_.name + "|²" : field_.name;
}

double FieldView::magnitude(std::size_t frame, std::size_t pixel) const {
  return magnitude_of(field_.frames[frame].value(pixel));
}

double FieldView::phase(std::size_t frame, std::size_t pixel) const {
  const QuantisedField& values = field_.frames[frame];
  return std::isnan(values.value(pixel)) ? std::nan("") : values.phase(pixel);
}

double FieldView::brightness(std::size_t frame, std::size_t pixel) const {
  const QuantisedField& values = field_.frames[frame];
  const double modulus = values.value(pixel);
  return modulus == 0 ? 0 : std::min(modulus / (bright_modulus * values.greatest()), 1.0);
}

ColourScale FieldView::common_scale() const {
  const std::size_t frames = field_.frames.size();
  return scale_of(0, animation_.ends_in_failure && frames > 1 ? frames - 1 : frames);
}

/// A density that would overflow gets the largest value that leaves a scale room for its margins.
double FieldView::magnitude_of(double value) const {
  constexpr double largest = std::numeric_limits<double>::max() / 4;
  return animation_.is_complex ? std::min(value * value, largest) : value;
}

/// Only a colour scale must be symmetric about 0. The axis of a curve ends where the values do.
ColourScale FieldView::scale_of(std::size_t first_frame, std::size_t end_frame) const {
  Extent extent;
  for (std::size_t frame = first_frame; frame < end_frame; ++frame) {
    extent.include(magnitude_of(field_.frames[frame].least()));
    extent.include(magnitude_of(field_.frames[frame].greatest()));
  }
  const ColourScale scale = colour_scale_for(extent);
  if (animation_.axes.size() > 1 || scale.palette != Palette::diverging) return scale;
  return {scale.palette, extent.least, extent.greatest};
}

}  // namespace ahat::detail::reports
