#include "render/stills.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/reports/numbers.hpp"

#include "render/field_view.hpp"

namespace ahat::detail::reports {
namespace {

/// Two pictures that are this much wider than high would be too low side by side.
constexpr double wide_ratio = 1.5;

double length_of(const PixelAxis& axis) { return axis.centres.back() - axis.centres.front(); }

/// The frames that are shown, equally spaced from the first to the last. They fill rows of two.
std::vector<std::size_t> still_frames(std::size_t axes, std::size_t frames) {
  const std::size_t count = std::min<std::size_t>(axes == 2 ? 4 : 2, frames);
  std::vector<std::size_t> chosen{0};
  for (std::size_t k = 1; k < count; ++k) chosen.push_back(k * (frames - 1) / (count - 1));
  return chosen;
}

std::string time_title(const Animation& animation, std::size_t frame) {
  return "t = " + typeset_number(animation.times[frame], 4);
}

/// The plane of two axes, through the middle of the third if there is one.
class MidPlane {
 public:
  MidPlane(const Animation& animation, std::size_t across, std::size_t up)
      : animation_(animation), across_(across), up_(up) {}

  /// The values of f(pixel) on the plane.
  template <class F>
  GridData sample(const F& f) const {
    GridData data{equally_spaced(across_), equally_spaced(up_)};
    const std::size_t origin = is_cut() ? middle() * stride(normal()) : 0;
    for (std::size_t j = 0; j < data.y.size(); ++j) {
      for (std::size_t i = 0; i < data.x.size(); ++i) {
        data.values.push_back(f(origin + i * stride(across_) + j * stride(up_)));
      }
    }
    return data;
  }

  Plot plot(std::size_t frame, const HeatMap& heat_map) const {
    std::string title = time_title(animation_, frame);
    if (is_cut()) {
      title += fmt::format(", {} = {}", animation_.axes[normal()].name,
                           typeset_number(centres(normal())[middle()]));
    }
    const double aspect = length(across_) / length(up_);
    return {.title = title,
            .x = {animation_.axes[across_].label},
            .y = {animation_.axes[up_].label},
            .heat_map = heat_map,
            .equal_aspect = std::max(aspect, 1 / aspect) <= max_aspect_ratio};
  }

 private:
  bool is_cut() const { return animation_.axes.size() == 3; }
  std::size_t normal() const { return 3 - across_ - up_; }
  std::size_t middle() const { return centres(normal()).size() / 2; }
  double length(std::size_t axis) const { return length_of(animation_.axes[axis]); }

  const std::vector<double>& centres(std::size_t axis) const {
    return animation_.axes[axis].centres;
  }

  std::size_t stride(std::size_t axis) const {
    return axis == 0 ? 1 : stride(axis - 1) * centres(axis - 1).size();
  }

  std::vector<double> equally_spaced(std::size_t axis) const {
    std::vector<double> x = centres(axis);
    const double spacing = length(axis) / static_cast<double>(x.size() - 1);
    for (std::size_t k = 1; k < x.size(); ++k) x[k] = x[0] + static_cast<double>(k) * spacing;
    return x;
  }

  const Animation& animation_;
  std::size_t across_;
  std::size_t up_;
};

void add_pictures(Figure& figure, const Animation& animation, const FieldView& view,
                  const MidPlane& plane) {
  for (const std::size_t frame : still_frames(animation.axes.size(), animation.times.size())) {
    const bool has_failed = animation.ends_in_failure && frame + 1 == animation.times.size();
    figure.plots.push_back(plane.plot(
        frame, {view.magnitude_label(),
                plane.sample([&](std::size_t pixel) { return view.magnitude(frame, pixel); }),
                has_failed ? view.own_scale(frame) : view.common_scale()}));
    if (!animation.is_complex) continue;
    figure.plots.push_back(plane.plot(
        frame,
        {view.phase_label(),
         plane.sample([&](std::size_t pixel) { return view.phase(frame, pixel); }), phase_scale,
         plane.sample([&](std::size_t pixel) { return view.brightness(frame, pixel); })}));
  }
}

/// A curve breaks where it wraps round from π to −π.
Plot phase_curves(const Animation& animation, const FieldView& view) {
  const PixelAxis& axis = animation.axes.front();
  Plot plot{.x = {axis.label}, .y = {.label = view.phase_label(), .lower = -1, .upper = 1}};
  for (const std::size_t frame : still_frames(1, animation.times.size())) {
    Series curve{.name = time_title(animation, frame), .x = axis.centres, .trace = Trace::line};
    for (std::size_t k = 0; k < curve.x.size(); ++k) {
      const bool wraps = k > 0 && std::abs(view.phase(frame, k) - curve.y.back()) > 1;
      const bool shows = !wraps && view.brightness(frame, k) >= least_curve_brightness;
      curve.y.push_back(shows ? view.phase(frame, k) : std::nan(""));
    }
    plot.series.push_back(curve);
  }
  return plot;
}

}  // namespace

Figure stills_of(const Animation& animation, const AnimatedField& field) {
  const FieldView view(animation, field);
  const bool is_wide = animation.axes.size() == 2 &&
                       length_of(animation.axes[0]) > wide_ratio * length_of(animation.axes[1]);
  Figure figure{.caption = "Still pictures of " + field.name + '.', .columns = is_wide ? 1U : 2U};
  if (animation.axes.size() == 1 && animation.is_complex) {
    figure.plots.push_back(phase_curves(animation, view));
  }
  for (std::size_t across = 0; across < animation.axes.size(); ++across) {
    for (std::size_t up = across + 1; up < animation.axes.size(); ++up) {
      add_pictures(figure, animation, view, MidPlane(animation, across, up));
    }
  }
  return figure;
}

double bytes_of_stills(const AnimationSize& size) {
  constexpr double bytes_per_plot = 10'000;  // for the axes, the colour bar and the palettes
  constexpr double bytes_per_point = 13;     // of a curve, as in " 123.4,123.4"
  constexpr double bytes_per_pixel = 1.4;    // one byte in a PNG file, in base64
  const std::vector<std::size_t>& pixels = size.pixels;
  double bytes = 0;
  if (pixels.size() == 1 && size.is_complex) {
    bytes = bytes_per_plot + bytes_per_point * static_cast<double>(pixels[0]);
  }
  for (std::size_t across = 0; across < pixels.size(); ++across) {
    for (std::size_t up = across + 1; up < pixels.size(); ++up) {
      const double image = bytes_per_pixel * static_cast<double>(pixels[across] * pixels[up]);
      bytes += size.is_complex ? 2 * bytes_per_plot + 3 * image : bytes_per_plot + image;
    }
  }
  return bytes * static_cast<double>(still_frames(pixels.size(), size.frames).size());
}

}  // namespace ahat::detail::reports
