#include "work_precision/results.hpp"

#include <cmath>
#include <cstddef>
#include <cstdio>

#include <fmt/format.h>

#include "ahat/detail/reports/report.hpp"

#include "prose.hpp"

namespace ahat::benchmarks {
namespace {

reports::Table entrant_table(const Race& race) {
  reports::Table table{{"program", "setting", "target", "error", "steps", "least ms", "runs"},
                       {},
                       "Every run of " + race.workload + ".",
                       race.workload + "-runs"};
  for (const Entrant& entrant : race.entrants) {
    const Lap& lap = entrant.best;
    const bool failed = !lap.failure.empty();
    table.rows.push_back({entrant.curve, entrant.setting,
                          std::isinf(entrant.target) ? "" : fmt::format("{:.0e}", entrant.target),
                          failed ? "failed" : fmt::format("{:.2e}", lap.error),
                          failed ? "" : std::to_string(lap.steps),
                          failed ? "" : milliseconds(lap.seconds), std::to_string(entrant.laps)});
  }
  return table;
}

/// Says which runs missed the error that they were meant for.
void report_misses(const Race& race, reports::Report& report) {
  for (const Entrant& entrant : race.entrants) {
    if (entrant.qualifies() || std::isinf(entrant.target)) continue;
    const std::string cause = entrant.best.failure.empty()
                                  ? fmt::format("its error is {:.2e}", entrant.best.error)
                                  : entrant.best.failure;
    const std::string message = fmt::format("{}: {} ({}) misses {:.0e}: {}", race.workload,
                                            entrant.curve, entrant.setting, entrant.target, cause);
    fmt::print(stderr, "{}\n", message);
    report.notice(reports::Severity::failure, message);
  }
}

}  // namespace

void append_peer(const Entrant* peer, const Entrant* ours, std::vector<std::string>& row) {
  if (peer == nullptr) {
    row.insert(row.end(), {"none", "", ""});
    return;
  }
  row.insert(row.end(), {peer->setting, milliseconds(peer->best.seconds),
                         ours != nullptr ? ratio(peer->best.seconds, ours->best.seconds) : ""});
}

std::vector<std::string> ratio_row(const Race& race, const Target& target,
                                   std::initializer_list<Role> roles) {
  std::vector<std::string> row{race.workload, std::string(target.name)};
  const Entrant* const ours = race.winner(Role::ours, target.error);
  row.push_back(ours != nullptr ? milliseconds(ours->best.seconds) : "missed");
  for (const Role role : roles) append_peer(race.winner(role, target.error), ours, row);
  return row;
}

reports::Table ratio_table(const std::vector<Race>& races) {
  reports::Table table{{"workload", "error", "ahat, ms", "best general peer", "ms", "ratio",
                        "best specialist", "ms", "ratio"},
                       {},
                       "A ratio is the peer's time over ahat's, at no more than the given error.",
                       "ratios"};
  for (const Race& race : races) {
    for (const Target& target : race.targets) {
      table.rows.push_back(ratio_row(race, target, {Role::general, Role::specialist}));
    }
  }
  return table;
}

bool publish(const Results& results, const std::filesystem::path& out) {
  reports::Report report(results.title);
  const auto say = [&](const std::string& sentence) {
    report.paragraph(sentence);
    fmt::print("{}\n", sentence);
  };
  for (const reports::Table& table : results.tables) {
    report.table(table);
    fmt::print("\n{}\n{}\n", reports::to_markdown(table), table.caption);
  }
  if (!results.remark.empty()) say(results.remark);
  say(fmt::format("{} Least time of up to {} cold runs on one thread, taken in turns.",
                  describe_machine(), results.repeats));
  bool success = true;
  for (std::size_t k = 0; k < results.races.size(); ++k) {
    const Race& race = results.races[k];
    report.heading(race.workload);
    say(fmt::format("{}: {}", race.workload, race.reference));
    report_misses(race, report);
    if (!results.diagrams.empty()) report.figure(results.diagrams[k]);
    report.table(entrant_table(race));
    for (const Target& target : race.targets) {
      if (race.winner(Role::ours, target.error) == nullptr) success = false;
    }
  }
  fmt::print("Report: {}\n", cases::write_report(report, out).string());
  return success;
}

}  // namespace ahat::benchmarks
