#pragma once

#include <cmath>
#include <complex>
#include <string>
#include <vector>

#include "ahat/detail/reports/report.hpp"

// One figure of each kind that the commands draw, and the awkward ones too.

namespace ahat::detail::reports::gallery {

inline const std::string markup_like = R"(<script>alert("&amp;")</script>')";

inline std::vector<double> spaced(double first, double last, int count) {
  std::vector<double> values(count);
  for (int k = 0; k < count; ++k) values[k] = std::lerp(first, last, k / (count - 1.0));
  return values;
}

template <class F>
Series graph(const std::string& name, const std::vector<double>& x, F f, Trace trace) {
  Series series{name, x, x, trace};
  for (double& y : series.y) y = f(y);
  return series;
}

template <class F>
GridData sampled(const std::vector<double>& x, const std::vector<double>& y, F f) {
  GridData field{x, y};
  for (const double row : y) {
    for (const double column : x) field.values.push_back(f(column, row));
  }
  return field;
}

inline Figure orders() {
  Plot plot{.x = {"steps", Scale::log}, .y = {"error", Scale::log, 1e-14, 1}};
  for (int order = 1; order <= 12; ++order) {
    plot.series.push_back(graph(
        "order " + std::to_string(order), {10, 20, 40, 80, 160},
        [&](double n) { return std::pow(n / 4, -order); }, Trace::line_and_markers));
  }
  plot.series[0].y[2] = HUGE_VAL;
  plot.series[1].y[2] = HUGE_VAL;
  plot.series[2].y[4] = 1e12;
  plot.slopes = {{-4, 3}};
  plot.verticals = {{"a resonance", {30}}};
  return {"orders", "Twelve orders.", {plot}};
}

/// |1 + z| ≤ 1, a disc, with a hole of a third of its radius.
inline Figure ring() {
  const auto level = [](double x, double y) {
    const double radius = std::abs(std::complex(1 + x, y));
    return std::max(radius, 1 / (3 * radius));
  };
  Plot plot{.x = {"Re z"}, .y = {"Im z"}, .equal_aspect = true};
  plot.region = {"|R(z)| ≤ 1", sampled(spaced(-3, 1, 81), spaced(-1.5, 1.5, 61), level)};
  plot.series = {{.name = "pole",
                  .x = {-1},
                  .y = {0},
                  .trace = Trace::markers,
                  .colour = 1,
                  .marker = Marker::cross}};
  plot.verticals = plot.horizontals = {{"", {0}}};
  return {"ring", "A ring.", {plot}};
}

inline Figure fields() {
  Plot rising{.title = "one sign", .x = {"x"}, .y = {"t"}};
  rising.heat_map = {"|u|", sampled(spaced(-20, 20, 4001), spaced(0, 2, 51),
                                    [](double x, double t) { return t / std::cosh(x - 4 * t); })};
  Plot wave{.title = "both signs", .x = {"x"}, .y = {"y"}, .equal_aspect = true};
  wave.heat_map = {"u",
                   sampled(spaced(0, 6, 40), {0, 1, 2, 2.5, 3, 3.25, 6},
                           [](double x, double y) { return 1e-7 * std::sin(x) * std::cos(y); })};
  return {"fields", "Two fields.", {rising, wave}};
}

inline Figure awkward() {
  const std::vector<double> t = spaced(0, 10, 20'001);
  const auto plot = [&](const std::string& title, auto f) {
    return Plot{title, {"t"}, {"mass"}, {graph(markup_like, t, f, Trace::line)}};
  };
  Figure figure{
      "awkward",
      markup_like,
      {plot("drift", [](double x) { return 2e-16 * std::round(3 * std::sin(x * x)); }),
       plot("last digits", [](double x) { return 8 + 1e-14 * std::sin(x); }),
       plot("constant", [](double) { return 0.0; }),
       plot("huge", [](double x) { return 1.7e308 * std::sin(x); }),
       plot("a gap and a peak", [](double x) { return x > 2 && x < 3 ? NAN
                                                      : x == 5       ? 9
                                                                     : 1; }),
       {std::string(200, 'W'), {markup_like, Scale::log}, {"nothing", Scale::log}}}};
  return figure;
}

inline Report report() {
  Report page("A gallery " + markup_like);
  page.paragraph(markup_like);
  page.notice(Severity::warning, markup_like);
  page.heading(markup_like);
  page.preformatted(markup_like);
  page.table({{"method", "error"},
              {{markup_like, "1.5e-3"}, {"gauss:2", "2.0e-10"}},
              markup_like,
              "errors"});
  for (const Figure& figure : {orders(), ring(), fields(), awkward()}) page.figure(figure);
  return page;
}

}  // namespace ahat::detail::reports::gallery
