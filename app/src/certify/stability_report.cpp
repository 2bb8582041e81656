#include <fmt/format.h>

#include "certify/figures.hpp"
#include "certify/findings.hpp"
#include "certify/proof.hpp"
#include "io/text.hpp"
#include "report/report.hpp"

namespace ahat::app {
namespace {

constexpr std::size_t widest_tableau = 8;

Table verdict_table(const Stability& stability) {
  Table table{.header = {"Notion", "Verdict", "Bound or witness"}, .name = "verdicts"};
  for (const Notion hat : {Notion::i_hat, Notion::a_hat}) {
    const auto add = [&](Notion notion, const std::string& text) {
      table.rows.push_back(
          {std::string(symbol(notion)), stability.holds(notion) ? "holds" : "fails", text});
    };
    for (const Notion part : parts(hat)) add(part, grounds(stability, part));
    add(hat, hat == Notion::a_hat ? "needs A, AS and ASI" : "needs I, IS and ISI");
  }
  return table;
}

Table butcher_table(const Findings& findings) {
  Table table{.header = {"c"}, .caption = "The rows of A beside c, and b below, to 8 digits."};
  const auto add = [&](const std::string& head, const std::vector<double>& numbers) {
    auto& row = table.rows.emplace_back(1, head);
    for (const double x : numbers) row.push_back(fmt::format("{:.8g}", x));
  };
  for (std::size_t i = 0; i < findings.c.size(); ++i) {
    table.header.push_back(fmt::format("stage {}", i + 1));
    add(fmt::format("{:.8g}", findings.c[i]), findings.A[i]);
  }
  add("", findings.b);
  return table;
}

Tone tone_of(const Stability& stability) {
  if (stability.holds(Notion::a_hat)) return Tone::success;
  return stability.holds(Notion::i_hat) ? Tone::warning : Tone::failure;
}

}  // namespace

std::filesystem::path write_stability_report(const Findings& findings,
                                             const std::filesystem::path& folder) {
  const Stability& stability = findings.stability;
  Report report("Stability of " + abridge(stability.name()));
  report.paragraph("This is " + description(findings));
  report.notice(tone_of(stability), conclusion(stability));
  if (const std::string note = rounding_note(findings); !note.empty()) {
    report.notice(Tone::note, note);
  }
  for (const std::string& warning : findings.warnings) {
    report.notice(Tone::warning, "Warning: " + warning + ".");
  }
  report.table(verdict_table(stability));
  report.figure(stability_region_figure(findings));
  report.figure(imaginary_axis_figure(findings));
  report.heading("The proof");
  report.preformatted(proof(findings));
  if (findings.c.size() <= widest_tableau) {
    report.heading("The tableau");
    report.table(butcher_table(findings));
  }
  return report.write(folder);
}

}  // namespace ahat::app
