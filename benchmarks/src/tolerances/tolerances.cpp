#include "tolerances/tolerances.hpp"

#include <algorithm>
#include <cstdio>
#include <optional>

#include <fmt/format.h>

#include "ahat/detail/reports/report.hpp"
#include "ahat/method.hpp"

#include "layers.hpp"
#include "prose.hpp"
#include "tolerances/fixed_steps.hpp"
#include "work_precision/race.hpp"

namespace ahat::benchmarks {
namespace {

struct Comparison {
  Run controlled;
  bool resolved = false;           ///< whether the reference is good enough to measure its error
  double error = 0;                ///< measured, or else a bound
  std::optional<Run> converged{};  ///< equal steps, with the default stage iteration
  std::optional<Run> tuned{};      ///< equal steps, with the best solve_tolerance
};

Comparison compare(const Track& track, const std::filesystem::path& file, double tolerance,
                   const ToleranceOptions& options) {
  const std::string integrator = "method.integrator=" + options.integrator;
  Comparison result{{{integrator, fmt::format("time.tolerance={}", tolerance)}}};
  Lap& lap = result.controlled.lap;
  lap = track.run_ahat(file, result.controlled.overrides);
  if (!lap.failure.empty()) return result;

  const double resolution = 5 * track.uncertainty();
  result.resolved = lap.error >= resolution;
  result.error = std::max(lap.error, resolution);
  const Method method = nodes(lap.method);
  const FixedStepSearch search{
      track,
      file,
      {integrator, "method.nodes=" + lap.method},
      options.integrator == "collocation" ? method.order() : method.stages(),
      result.error};
  result.converged = search.best_steps(lap.steps, 0);
  if (!result.converged) return result;
  result.tuned = search.best_solve_tolerance(*result.converged);

  for (int round = 2; round <= options.repeats; ++round) {
    for (Run* run : {&result.controlled, &*result.converged, &*result.tuned}) {
      run->lap.seconds = std::min(run->lap.seconds, track.run_ahat(file, run->overrides).seconds);
    }
  }
  return result;
}

std::vector<std::string> row_of(const std::string& workload, double tolerance,
                                const Comparison& comparison) {
  const Lap& lap = comparison.controlled.lap;
  std::vector<std::string> row{workload, fmt::format("{:.0e}", tolerance), lap.method};
  if (!lap.failure.empty()) {
    row.emplace_back("failed");
    return row;
  }
  row.insert(
      row.end(),
      {fmt::format("{}{:.2g}", comparison.resolved ? "" : "< ", comparison.error / tolerance),
       std::to_string(lap.steps), std::to_string(lap.rejected_steps), milliseconds(lap.seconds)});
  for (const std::optional<Run>& rival : {comparison.converged, comparison.tuned}) {
    row.push_back(rival ? std::to_string(rival->lap.steps) : "none");
    row.push_back(rival ? ratio(lap.seconds, rival->lap.seconds) : "");
  }
  if (comparison.tuned) row.push_back(fmt::format("{:.1e}", comparison.tuned->solve_tolerance));
  return row;
}

}  // namespace

bool study_tolerances(const ToleranceOptions& options, const std::filesystem::path& out) {
  cases::make_folder(out);
  const auto tunings = read_tunings();
  reports::Table table{
      {"workload", "tolerance", "nodes", "error/tolerance", "steps", "rejected", "ms",
       "equal steps", "ratio", "tuned steps", "tuned ratio", "solve_tolerance"},
      {},
      "A ratio is the time under error control over that of the cheapest run in equal steps with "
      "the same nodes and no greater error: first with the default stage iteration, then with a "
      "tuned solve_tolerance. After \"<\" stands a bound: the error is under five times the "
      "reference's uncertainty, and equal steps need only meet the bound.",
      "tolerances"};
  reports::Report report("Error control against equal steps");
  bool success = true;
  for (const std::string& workload : options.workloads) {
    const Track track(workload, tunings.at(workload));
    const std::filesystem::path file = case_file(workload);
    for (const double tolerance : options.tolerances) {
      fmt::print(stderr, "{}: tolerance {:.0e}\n", workload, tolerance);
      const Comparison comparison = compare(track, file, tolerance, options);
      table.rows.push_back(row_of(workload, tolerance, comparison));
      table.rows.back().resize(table.header.size());
      if (const std::string& failure = comparison.controlled.lap.failure; !failure.empty()) {
        fmt::print(stderr, "{}\n", failure);
        report.notice(reports::Severity::failure, fmt::format("{}: {}", workload, failure));
        success = false;
      }
    }
  }
  const std::string conditions =
      fmt::format("{} Integrator: {}. Least time of {} cold runs on one thread, taken in turns.",
                  describe_machine(), options.integrator, options.repeats);
  report.paragraph(conditions);
  report.table(table);
  fmt::print("\n{}\n{}\n{}\nReport: {}\n", reports::to_markdown(table), table.caption, conditions,
             cases::write_report(report, out).string());
  return success;
}

}  // namespace ahat::benchmarks
