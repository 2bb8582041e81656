#include "certify/figures.hpp"

#include <algorithm>
#include <cmath>

namespace ahat::app {
namespace {

using detail::Roots;
using Point = std::complex<double>;

/// Even, so that no sample of a view centred on the axis has |R| = 1 but for rounding.
constexpr int region_samples = 240;

struct Landmarks {
  Roots zeros;
  Roots poles;
  Roots cancelled;  ///< I − zA is singular, but R has no pole
  Roots witness;
};

Landmarks landmarks_of(const Findings& findings) {
  Landmarks marks{detail::zeros_of(findings.stability), findings.evidence.poles, {}, {}};
  for (const Point z : findings.evidence.singularities) {
    const auto same = [&](Point pole) { return std::abs(pole - z) <= 1e-12 * std::abs(z); };
    if (std::ranges::none_of(marks.poles, same)) marks.cancelled.push_back(z);
  }
  if (const auto witness = findings.stability.witness(Notion::i)) {
    marks.witness.push_back(witness->z.value_or(0));
  }
  return marks;
}

/// log|R| from its factors, which unlike its coefficients do not cancel.
double log_modulus(const Landmarks& marks, Point z) {
  double sum = 0;
  for (const Point zero : marks.zeros) sum += std::log(std::norm(1.0 - z / zero));
  for (const Point pole : marks.poles) sum -= std::log(std::norm(1.0 - z / pole));
  return std::clamp(sum / 2, -50.0, 50.0);
}

/// The half-width of a view that holds the landmarks, but for those far beyond the rest.
double view_radius(const Landmarks& marks) {
  std::vector<double> sizes{1};
  for (const Roots* roots : {&marks.zeros, &marks.poles, &marks.cancelled, &marks.witness}) {
    for (const Point z : *roots) sizes.push_back(std::max(std::abs(z.real()), std::abs(z.imag())));
  }
  std::ranges::sort(sizes);
  const double median = sizes[sizes.size() / 2];
  return std::max(2.5, 1.4 * *(std::ranges::upper_bound(sizes, 6 * median) - 1));
}

Plot region_plot(const Landmarks& marks, Point centre, double radius) {
  Field field;
  for (int k = 0; k < region_samples; ++k) {
    const double offset = radius * (2.0 * k / (region_samples - 1) - 1);
    field.x.push_back(centre.real() + offset);
    field.y.push_back(centre.imag() + offset);
  }
  for (const double y : field.y) {
    for (const double x : field.x) field.values.push_back(log_modulus(marks, {x, y}));
  }

  Plot plot{.x = {.label = "Re z", .lower = field.x.front(), .upper = field.x.back()},
            .y = {.label = "Im z", .lower = field.y.front(), .upper = field.y.back()},
            .verticals = {{.name = "imaginary axis", .at = {0}}},
            .region = Region{.name = "|R| ≤ 1", .field = std::move(field), .level = 0},
            .equal_aspect = true};
  const auto mark = [&](const char* name, const Roots& roots, Marker marker, std::size_t colour) {
    Series series{.name = name, .trace = Trace::markers, .colour = colour, .marker = marker};
    series.hollow = marker == Marker::circle;
    for (const Point z : roots) {
      const Point offset = z - centre;
      if (std::max(std::abs(offset.real()), std::abs(offset.imag())) > radius) continue;
      series.x.push_back(z.real());
      series.y.push_back(z.imag());
    }
    if (!series.x.empty()) plot.series.push_back(std::move(series));
  };
  mark("poles of R", marks.poles, Marker::cross, 1);
  mark("zeros of R", marks.zeros, Marker::circle, 0);
  mark("I − zA singular, no pole", marks.cancelled, Marker::diamond, 3);
  mark("witness, |R| > 1", marks.witness, Marker::triangle, 2);
  return plot;
}

}  // namespace

Figure stability_region_figure(const Findings& findings) {
  const Landmarks marks = landmarks_of(findings);
  const double radius = view_radius(marks);
  Figure figure{.name = "stability-region",
                .caption =
                    "The stability region, with the poles and zeros of R. An A-stable "
                    "method's region holds the whole left half-plane.",
                .plots = {region_plot(marks, 0, radius)}};

  // The island of instability round a pole near the axis is too small for the first view.
  if (findings.evidence.pole_count.left > 0) {
    const Point pole = marks.poles.front();
    if (-pole.real() < radius / 20 && -pole.real() > 1e-9 * std::abs(pole)) {
      const double island = std::sqrt(-pole.real() * std::abs(pole));
      figure.plots.push_back(region_plot(marks, {0, std::abs(pole.imag())}, 2 * island));
      figure.plots[0].title = "The whole plane";
      figure.plots[1].title = "Near the leftmost pole";
    }
  }
  return figure;
}

Figure imaginary_axis_figure(const Findings& findings) {
  detail::AxisProfile profile = detail::axis_profile(findings.stability);
  double farthest = 1;
  Rules singular{.name = "I − zA singular"};
  for (const Point z : findings.evidence.singularities) {
    farthest = std::max(farthest, std::abs(z));
    if (z.real() == 0 && z.imag() > 0) singular.at.push_back(z.imag());
  }
  const auto shown = std::ranges::upper_bound(profile.y, 100 * farthest) - profile.y.begin();
  const auto curve = [&](const char* name, const std::vector<double>& values, std::size_t colour) {
    return Series{.name = name,
                  .x = {profile.y.begin(), profile.y.begin() + shown},
                  .y = {values.begin(), values.begin() + shown},
                  .trace = Trace::line,
                  .colour = colour};
  };

  const Axis y_axis{.label = "y", .scale = Scale::log};
  Plot norms{.title = "The resolvent at z = iy",
             .x = y_axis,
             .y = {.label = "2-norm", .scale = Scale::log},
             .series = {curve("‖(I − zA)⁻¹‖", profile.resolvent, 0),
                        curve("‖z bᵀ(I − zA)⁻¹‖", profile.weights, 1)}};
  if (!singular.at.empty()) norms.verticals.push_back(singular);

  Plot modulus{.title = "The stability function at z = iy",
               .x = y_axis,
               .y = {.label = "|R|"},
               .series = {curve("|R|", profile.modulus, 2)},
               .horizontals = {{.name = "|R| = 1", .at = {1}}}};
  modulus.series[0].dash = Dash::solid;
  const double largest = std::ranges::max(modulus.series[0].y);
  if (largest > 10) {
    modulus.y.scale = Scale::log;
  } else {
    modulus.y.lower = 0;
    modulus.y.upper = 1.15 * largest;
  }
  return {.name = "imaginary-axis",
          .caption =
              "Along the imaginary axis. An Î-stable method keeps both norms bounded and |R| "
              "at most 1. The suprema of the norms are its bounds.",
          .plots = {norms, modulus},
          .infinity = "infinite"};
}

}  // namespace ahat::app
