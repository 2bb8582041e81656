// The text and the report of `ahat certify` for a splitting method.

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/reports/splitting_analysis.hpp"
#include "ahat/detail/text.hpp"

#include "stability/typeset.hpp"

namespace ahat::detail::reports {
namespace {

std::string description(const SplittingAnalysis& analysis) {
  const SplittingMethod& method = analysis.method;
  const SplittingEvidence& e = analysis.evidence;
  std::string text =
      fmt::format("splitting with {} stage{}, order {}, Nyström order {}; {}symmetric",
                  method.stages(), method.stages() == 1 ? "" : "s", method.order(),
                  method.nystrom_order(), e.symmetric ? "" : "not ");
  if (e.exact_order == method.order()) return text + '.';
  return text + fmt::format(
                    ". The orders hold to within the rounding of its weights ({:.0e}); taken "
                    "exactly, its order is {}.",
                    e.rounding, e.exact_order);
}

std::string conclusion(const SplittingEvidence& evidence) {
  if (!evidence.witness) return "Â- and Î-stable: fit for a dissipative and for a dispersive L.";
  return "Î-stable but not Â-stable: fit for a dispersive L, and refused for heat and damping.";
}

/// What was done to the weights, and what else follows from them.
std::vector<std::string> remarks(const SplittingAnalysis& analysis) {
  const SplittingMethod& method = analysis.method;
  const SplittingEvidence& e = analysis.evidence;
  std::vector<std::string> sentences;
  if (e.witness && method.nystrom_order() > 2) {
    sentences.emplace_back(
        "No real weights of an order above 2 avoid a backward substep (Sheng; Suzuki; Goldman and "
        "Kaper).");
  }
  if (std::ranges::min(method.b()) < 0) {
    sentences.emplace_back(
        "A negative weight b runs the pointwise terms backward. They are bounded on every grid, so "
        "that changes no verdict.");
  }
  if (method.nystrom_order() > method.order()) {
    sentences.emplace_back(
        "The Nyström order holds if L is a Laplacian and the pointwise terms only turn the phase.");
  }
  if (e.given_stages > method.stages()) {
    sentences.push_back(fmt::format(
        "Merging the substeps around each weight 0 left {} of the {} stages that were given.",
        method.stages(), e.given_stages));
  }
  if (e.sum_defect > 0) {
    sentences.push_back(
        fmt::format("A sum missed 1 by {:.2g}, which lies within the rounding of the input, so its "
                    "weights were scaled to the sum 1.",
                    e.sum_defect));
  }
  return sentences;
}

constexpr std::string_view isometry_reason =
    "the weights are real, so every substep of a dispersive L is an isometry";

std::string contraction_reason(const SplittingEvidence& evidence) {
  if (evidence.witness) return evidence.witness->reason;
  return "no weight a is negative, so every substep of a dissipative L is a contraction";
}

/// A stroke of the path of substeps. Those of one series are parted by gaps.
void add_stroke(Series& series, double x0, double y0, double x1, double y1) {
  series.x.insert(series.x.end(), {x0, x1, NAN});
  series.y.insert(series.y.end(), {y0, y1, NAN});
}

Figure substeps_figure(const SplittingMethod& method) {
  const auto strokes = [](const char* name, std::size_t colour, Dash dash) {
    return Series{.name = name, .trace = Trace::line, .colour = colour, .dash = dash};
  };
  std::vector<double> times{0};
  for (const double a : method.a()) times.push_back(times.back() + a);
  const auto [earliest, latest] = std::ranges::minmax(times);
  const double margin = (latest - earliest) / 20;  // keeps the first and last strokes off the frame
  Plot in_turn{
      .title = "One after another",
      .x = {.label = "time of L, in steps", .lower = earliest - margin, .upper = latest + margin},
      .y = {.label = "substep of L"},
      .series = {strokes("L, forward", 0, Dash::solid), strokes("L, backward", 1, Dash::solid),
                 strokes("pointwise terms", 2, Dash::dotted)}};
  Plot path{.title = "Both times",
            .x = in_turn.x,
            .y = {.label = "time of the pointwise terms"},
            .series = in_turn.series};

  constexpr int most_ticks = 10;
  double y = 0;
  for (int k = 0; k <= method.stages(); ++k) {
    const double x = times[k];
    if (k > 0) {
      const std::size_t direction = method.a()[k - 1] < 0 ? 1 : 0;
      add_stroke(in_turn.series[direction], times[k - 1], k, x, k);
      add_stroke(path.series[direction], times[k - 1], y, x, y);
      if (k % (1 + method.stages() / most_ticks) == 0) in_turn.y.ticks.push_back(k);
    }
    const double b = method.b()[k];
    if (b == 0) continue;
    add_stroke(in_turn.series[2], x, k, x, k + 1);
    add_stroke(path.series[2], x, y, x, y + b);
    y += b;
  }
  Figure figure{.name = "substeps",
                .caption =
                    "The substeps of one step. L and the pointwise terms take turns to go from "
                    "the time 0 to 1. An Â-stable method never goes to the left.",
                .plots = {in_turn, path}};
  for (Plot& plot : figure.plots) {
    std::erase_if(plot.series, [](const Series& series) { return series.x.empty(); });
  }
  return figure;
}

Table weight_table(const SplittingMethod& method) {
  Table table{.header = {"k", "a", "b"},
              .caption =
                  "Row by row, a step follows L for the time a h, and then the pointwise "
                  "terms for b h.",
              .name = "weights"};
  for (int k = 0; k <= method.stages(); ++k) {
    table.rows.push_back({std::to_string(k), k == 0 ? "" : fmt::to_string(method.a()[k - 1]),
                          fmt::to_string(method.b()[k])});
  }
  return table;
}

}  // namespace

std::string proof(const SplittingAnalysis& analysis) {
  const SplittingMethod& method = analysis.method;
  const SplittingEvidence& e = analysis.evidence;
  std::string text = abridge(method.name(), 97) + '\n' + wrap("  ", description(analysis)) + '\n';
  text += wrap("  L          a ≈ ", fmt::format("{:.6g}", fmt::join(method.a(), ", ")));
  text += wrap("  pointwise  b ≈ ", fmt::format("{:.6g}", fmt::join(method.b(), ", ")));
  text += '\n' + wrap("  Î  holds  ", isometry_reason);
  text += wrap(e.witness ? "  Â  FAILS  " : "  Â  holds  ", contraction_reason(e));
  text += '\n' + wrap("", conclusion(e));
  for (const std::string& remark : remarks(analysis)) text += wrap("", remark);
  if (analysis.report) text += fmt::format("Report: {}\n", analysis.report->string());
  return text;
}

Report stability_report(const SplittingAnalysis& analysis) {
  const SplittingEvidence& e = analysis.evidence;
  Report report("Stability of " + abridge(analysis.method.name()));
  report.paragraph("This is " + description(analysis));
  report.notice(e.witness ? Severity::warning : Severity::success, conclusion(e));
  report.table({.header = {"Notion", "Verdict", "Reason"},
                .rows = {{"Î", "holds", std::string(isometry_reason)},
                         {"Â", e.witness ? "fails" : "holds", contraction_reason(e)}},
                .name = "verdicts"});
  for (const std::string& remark : remarks(analysis)) report.paragraph(remark);
  report.figure(substeps_figure(analysis.method));
  report.heading("The weights");
  report.table(weight_table(analysis.method));
  return report;
}

}  // namespace ahat::detail::reports
