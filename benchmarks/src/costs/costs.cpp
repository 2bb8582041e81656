#include "costs/costs.hpp"

#include <algorithm>
#include <cstdio>

#include <fmt/format.h>

#include "ahat/detail/reports/report.hpp"

#include "costs/tables.hpp"
#include "layers.hpp"
#include "prose.hpp"

namespace ahat::benchmarks {
namespace {

struct Topic {
  const char* name;
  reports::Table (*measure)(int repeats);
};

constexpr Topic topics[] = {{"formulas", formula_costs},
                            {"threads", thread_gains},
                            {"linearly-implicit", linearly_implicit_costs},
                            {"iterations", iteration_costs},
                            {"substeps", substep_costs},
                            {"scaling", scaling_costs},
                            {"variants", variant_costs},
                            {"fields", field_costs}};

}  // namespace

std::vector<std::string> cost_topics() {
  std::vector<std::string> names;
  for (const Topic& topic : topics) names.emplace_back(topic.name);
  return names;
}

void study_costs(const CostOptions& options, const std::filesystem::path& out) {
  cases::make_folder(out);
  const std::string conditions = fmt::format(
      "{} Least time of {} runs within one process, taken in turns; a third as many for scaling.",
      describe_machine(), options.repeats);
  reports::Report report("What the parts cost");
  report.paragraph(conditions);
  for (const Topic& topic : topics) {
    if (std::ranges::count(options.topics, topic.name) == 0) continue;
    reports::Table table = topic.measure(options.repeats);
    table.name = topic.name;
    report.table(table);
    fmt::print("\n{}\n\n{}", table.caption, reports::to_markdown(table));
    std::fflush(stdout);
  }
  fmt::print("\n{}\nReport: {}\n", conditions, cases::write_report(report, out).string());
}

}  // namespace ahat::benchmarks
