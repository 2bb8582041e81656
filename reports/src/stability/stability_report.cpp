#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "ahat/detail/reports/figure.hpp"
#include "ahat/detail/reports/method_analysis.hpp"
#include "ahat/detail/reports/report.hpp"
#include "ahat/detail/text.hpp"

namespace ahat::detail::reports {
namespace {

using Point = std::complex<double>;

/// This is even, so that no sample lies on the imaginary axis, where rounding decides if |R| ≤ 1.
constexpr int region_samples = 240;

struct SpecialPoints {
  Roots zeros;
  Roots poles;
  Roots cancelled;  ///< I − zA is singular, but R has no pole
  Roots witness;
};

SpecialPoints special_points_of(const MethodAnalysis& analysis) {
  SpecialPoints special{zeros_of(analysis.stability), analysis.evidence.poles, {}, {}};
  for (const Point z : analysis.evidence.singularities) {
    const auto same = [&](Point pole) { return std::abs(pole - z) <= 1e-12 * std::abs(z); };
    if (std::ranges::none_of(special.poles, same)) special.cancelled.push_back(z);
  }
  if (const auto witness = analysis.stability.witness(Notion::i)) {
    special.witness.push_back(witness->z.value_or(0));
  }
  return special;
}

/// log|R| from the zeros and poles, since the sum of R's coefficients would suffer from
/// cancellation.
double log_modulus(const SpecialPoints& special, Point z) {
  double sum = 0;
  for (const Point zero : special.zeros) sum += std::log(std::norm(1.0 - z / zero));
  for (const Point pole : special.poles) sum -= std::log(std::norm(1.0 - z / pole));
  return std::clamp(sum / 2, -50.0, 50.0);
}

/// The half-width of a view that holds the special points, except those far beyond the rest.
double view_radius(const SpecialPoints& special) {
  std::vector<double> sizes{1};
  for (const Roots* roots :
       {&special.zeros, &special.poles, &special.cancelled, &special.witness}) {
    for (const Point z : *roots) sizes.push_back(std::max(std::abs(z.real()), std::abs(z.imag())));
  }
  std::ranges::sort(sizes);
  const double median = sizes[sizes.size() / 2];
  return std::max(2.5, 1.4 * *(std::ranges::upper_bound(sizes, 6 * median) - 1));
}

Plot region_plot(const SpecialPoints& special, Point centre, double radius) {
  GridData field;
  for (int k = 0; k < region_samples; ++k) {
    const double offset = radius * (2.0 * k / (region_samples - 1) - 1);
    field.x.push_back(centre.real() + offset);
    field.y.push_back(centre.imag() + offset);
  }
  for (const double y : field.y) {
    for (const double x : field.x) field.values.push_back(log_modulus(special, {x, y}));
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
  mark("poles of R", special.poles, Marker::cross, 1);
  mark("zeros of R", special.zeros, Marker::circle, 0);
  mark("I − zA singular, no pole", special.cancelled, Marker::diamond, 3);
  mark("witness, |R| > 1", special.witness, Marker::triangle, 2);
  return plot;
}

/// Where |R| ≤ 1, with the poles and zeros of R, and a close view of a pole just left of the axis.
Figure stability_region_figure(const MethodAnalysis& analysis) {
  const SpecialPoints special = special_points_of(analysis);
  const double radius = view_radius(special);
  Figure figure{.name = "stability-region",
                .caption =
                    "The stability region, with the poles and zeros of R. An A-stable "
                    "method's region holds the whole left half-plane.",
                .plots = {region_plot(special, 0, radius)}};

  // The island of instability round a pole near the axis is too small for the first view.
  if (analysis.evidence.pole_count.left > 0) {
    const Point pole = special.poles.front();
    if (-pole.real() < radius / 20 && -pole.real() > 1e-9 * std::abs(pole)) {
      const double island = std::sqrt(-pole.real() * std::abs(pole));
      figure.plots.push_back(region_plot(special, {0, std::abs(pole.imag())}, 2 * island));
      figure.plots[0].title = "The whole plane";
      figure.plots[1].title = "Near the leftmost pole";
    }
  }
  return figure;
}

/// The two norms and |R| along the imaginary axis.
Figure imaginary_axis_figure(const MethodAnalysis& analysis) {
  AxisProfile profile = axis_profile(analysis.stability);
  double farthest = 1;
  ReferenceLines singular{.name = "I − zA singular"};
  for (const Point z : analysis.evidence.singularities) {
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

  const PlotAxis y_axis{.label = "y", .scale = Scale::log};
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

constexpr std::size_t widest_tableau = 8;

Table verdict_table(const Stability& stability) {
  Table table{.header = {"Notion", "Verdict", "Bound or witness"}, .name = "verdicts"};
  for (const Notion hat : {Notion::i_hat, Notion::a_hat}) {
    const auto add = [&](Notion notion, const std::string& text) {
      table.rows.push_back(
          {std::string(symbol(notion)), stability.holds(notion) ? "holds" : "fails", text});
    };
    for (const Notion part : parts(hat)) add(part, justification(stability, part));
    add(hat, hat == Notion::a_hat ? "needs A, AS and ASI" : "needs I, IS and ISI");
  }
  return table;
}

Table butcher_table(const MethodAnalysis& analysis) {
  Table table{.header = {"c"}, .caption = "The rows of A beside c, and b below, to 8 digits."};
  const auto add = [&](const std::string& head, const std::vector<double>& numbers) {
    auto& row = table.rows.emplace_back(1, head);
    for (const double x : numbers) row.push_back(fmt::format("{:.8g}", x));
  };
  for (std::size_t i = 0; i < analysis.c.size(); ++i) {
    table.header.push_back(fmt::format("stage {}", i + 1));
    add(fmt::format("{:.8g}", analysis.c[i]), analysis.A[i]);
  }
  add("", analysis.b);
  return table;
}

Severity severity_of(const Stability& stability) {
  if (stability.holds(Notion::a_hat)) return Severity::success;
  return stability.holds(Notion::i_hat) ? Severity::warning : Severity::failure;
}

}  // namespace

Report stability_report(const MethodAnalysis& analysis) {
  const Stability& stability = analysis.stability;
  Report report("Stability of " + abridge(stability.name()));
  report.paragraph("This is " + description(analysis));
  report.notice(severity_of(stability), conclusion(stability));
  if (const std::string note = rounding_note(analysis); !note.empty()) {
    report.notice(Severity::note, note);
  }
  for (const std::string& warning : analysis.warnings) {
    report.notice(Severity::warning, "Warning: " + warning + ".");
  }
  report.table(verdict_table(stability));
  report.figure(stability_region_figure(analysis));
  report.figure(imaginary_axis_figure(analysis));
  report.heading("The proof");
  report.preformatted(proof(analysis));
  if (analysis.c.size() <= widest_tableau) {
    report.heading("The tableau");
    report.table(butcher_table(analysis));
  }
  return report;
}

}  // namespace ahat::detail::reports
