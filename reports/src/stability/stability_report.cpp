#include <fmt/format.h>

#include "stability/figures.hpp"
#include "ahat/detail/reports/method_analysis.hpp"
#include "ahat/detail/reports/proof.hpp"
#include "ahat/detail/text.hpp"
#include "ahat/detail/reports/report.hpp"

namespace ahat::detail::reports {
namespace {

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
