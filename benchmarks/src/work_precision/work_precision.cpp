#include "work_precision/work_precision.hpp"

#include <algorithm>
#include <cstdio>
#include <map>

#include <fmt/format.h>

#include "ahat/detail/reports/report.hpp"
#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "layers.hpp"
#include "prose.hpp"
#include "work_precision/results.hpp"

namespace ahat::benchmarks {
namespace {

std::string describe_conditions(const RaceOptions& options) {
  return fmt::format("{} Least time of up to {} cold runs on one thread, taken in turns.",
                     describe_machine(), options.repeats);
}

std::vector<std::string> workloads_with_cases(const std::map<std::string, Tuning>& tunings) {
  std::vector<std::string> names;
  for (const auto& entry : tunings) {
    const auto has_case = [&](const Target& t) { return exists(case_file(entry.first, t)); };
    if (std::ranges::all_of(targets, has_case)) names.push_back(entry.first);
  }
  return names;
}

/// Says which runs missed the error that they were tuned for. Returns false if one is ahat's.
bool report_misses(const Race& race, reports::Report& report) {
  bool cases_qualify = true;
  for (const Entrant& entrant : race.entrants) {
    if (entrant.qualifies() || std::isinf(entrant.target)) continue;
    const std::string cause = entrant.best.failure.empty()
                                  ? fmt::format("its error is {:.2e}", entrant.best.error)
                                  : entrant.best.failure;
    const std::string message = fmt::format("{}: {} misses {:.0e}: {}", race.workload,
                                            entrant.setting, entrant.target, cause);
    fmt::print(stderr, "{}\n", message);
    report.notice(reports::Severity::failure, message);
    if (entrant.role == Role::tuned_case) cases_qualify = false;
  }
  return cases_qualify;
}

}  // namespace

bool work_precision(std::vector<std::string> workloads, const RaceOptions& options,
                    const std::filesystem::path& out) {
  const std::map<std::string, Tuning> tunings =
      read_tunings(AHAT_BENCHMARK_SOURCES "/peers/tuned.toml");
  const std::vector<std::string> available = workloads_with_cases(tunings);
  if (workloads.empty()) workloads = available;
  for (const std::string& workload : workloads) {
    if (std::ranges::count(available, workload) == 0 ||
        std::ranges::count(workloads, workload) > 1) {
      throw InputError(fmt::format("cannot race '{}': name {}, once each", workload,
                                   detail::list_of(available, "or")));
    }
  }
  cases::make_folder(out);
  std::vector<Race> races;
  races.reserve(workloads.size());
  for (const std::string& name : workloads) races.push_back(race(name, tunings.at(name), options));

  const reports::Table ratios = ratio_table(races);
  reports::Report report("Work against precision");
  report.paragraph(describe_conditions(options));
  report.table(ratios);
  fmt::print("\n{}\n{}\n", reports::to_markdown(ratios), describe_conditions(options));
  bool success = true;
  for (const Race& result : races) {
    fmt::print("{}: {}\n", result.workload, result.reference);
    report.heading(result.workload);
    report.paragraph(result.reference);
    success = report_misses(result, report) && success;
    if (!options.quick) {
      report.figure(diagram(result));
      write_svg(diagram(result), out);
      if (options.figures) write_svg(diagram(result), AHAT_BENCHMARK_SOURCES "/../docs/figures");
    }
    report.table(entrant_table(result));
  }
  fmt::print("Report: {}\n", cases::write_report(report, out).string());
  return success;
}

}  // namespace ahat::benchmarks
