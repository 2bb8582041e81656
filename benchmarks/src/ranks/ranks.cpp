#include "ranks/ranks.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "ahat/detail/reports/report.hpp"

#include "layers.hpp"
#include "prose.hpp"
#include "run/stopwatch.hpp"
#include "work_precision/process.hpp"

namespace ahat::benchmarks {
namespace {

namespace fs = std::filesystem;

Exit run_on_ranks(int ranks, std::vector<std::string> command, const fs::path& scratch) {
  command.insert(command.begin(), {"/usr/bin/env", "mpiexec", "-n", std::to_string(ranks)});
  Exit exit = run_process(std::move(command), scratch);
  if (!exit.success) throw std::runtime_error("mpiexec failed: " + exit.errors);
  return exit;
}

/// The least times of several runs, and the most memory that a rank took.
struct Footprint {
  double stepping = HUGE_VAL;
  double command = HUGE_VAL;
  double bytes = 0;

  void add_run(int ranks, const std::vector<std::string>& overrides, const fs::path& scratch) {
    const std::string file = AHAT_BENCHMARK_SOURCES "/cases/gpe3d.toml";
    std::vector<std::string> words{AHAT_PROGRAM, "run", file, "--json", "--out", scratch / "run"};
    for (const std::string& setting : overrides) words.insert(words.end(), {"--set", setting});
    const cases::Stopwatch stopwatch;
    const Exit exit = run_on_ranks(ranks, words, scratch);
    command = std::min(command, stopwatch.seconds());
    stepping = std::min(stepping, nlohmann::json::parse(exit.output).at("seconds").get<double>());
    bytes = std::max(bytes, exit.peak_bytes);
    fs::remove_all(scratch / "run");
  }
};

reports::Table whole_runs(const RankOptions& options, const fs::path& scratch) {
  reports::Table table{{"grid and method", "one rank, s", "divided, s", "gain",
                        "gain of the command", "one rank, MB", "each rank, MB", "share"},
                       {},
                       fmt::format("A condensate on {}³ points, 15 steps, on {} ranks "
                                   "against one. The command's time adds start-up and output.",
                                   options.points, options.ranks),
                       "ranks"};
  const std::string nodes = "method.nodes=gauss:3";
  const std::string solve = "method.solve_tolerance=1e-9";
  const std::pair<const char*, std::vector<std::string>> variants[] = {
      {"periodic, spectral, gauss:3", {nodes, solve}},
      {"neumann, fd2, gauss:3", {nodes, solve, "grid.boundary=neumann", "grid.scheme=fd2"}},
      {"periodic, spectral, nystrom:6",
       {"method.integrator=splitting", "method.weights=nystrom:6"}}};
  for (auto [label, overrides] : variants) {
    overrides.insert(overrides.end(),
                     {fmt::format("grid.points={}", options.points), "time.steps=15"});
    Footprint one;
    Footprint each;
    for (int round = 0; round < options.repeats; ++round) {
      one.add_run(1, overrides, scratch);
      each.add_run(options.ranks, overrides, scratch);
    }
    table.rows.push_back({label, fmt::format("{:.2f}", one.stepping),
                          fmt::format("{:.2f}", each.stepping), ratio(one.stepping, each.stepping),
                          ratio(one.command, each.command), fmt::format("{:.0f}", one.bytes / 1e6),
                          fmt::format("{:.0f}", each.bytes / 1e6), ratio(each.bytes, one.bytes)});
  }
  return table;
}

reports::Table single_solves(const RankOptions& options, const fs::path& scratch) {
  reports::Table table{
      {"ranks", "ahat's solve, ms", "FFTW's pair, ms", "ratio"},
      {},
      fmt::format("One spectral shifted solve on {}³ points, beside FFTW's bare MPI "
                  "transform there and back.",
                  options.points),
      "solves"};
  const fs::path program = fs::path(AHAT_PROGRAM).replace_filename("ahat-divided-solve");
  for (const int ranks : {1, options.ranks}) {
    const auto seconds = nlohmann::json::parse(
        run_on_ranks(ranks, {program, std::to_string(options.points)}, scratch).output);
    const double solve = seconds.at("solve");
    const double fftw = seconds.at("fftw");
    table.rows.push_back(
        {std::to_string(ranks), milliseconds(solve), milliseconds(fftw), ratio(fftw, solve)});
  }
  return table;
}

}  // namespace

void study_ranks(const RankOptions& options, const fs::path& out) {
  setenv("OMP_NUM_THREADS", "1", 1);
  const fs::path scratch = out / "scratch";
  cases::make_folder(scratch);
  const std::string conditions =
      fmt::format("{} One thread a rank; least time of {} runs, taken in turns.",
                  describe_machine(), options.repeats);
  reports::Report report("Several ranks against one");
  report.paragraph(conditions);
  for (const reports::Table& table :
       {whole_runs(options, scratch), single_solves(options, scratch)}) {
    report.table(table);
    fmt::print("\n{}\n\n{}", table.caption, reports::to_markdown(table));
  }
  fs::remove_all(scratch);
  fmt::print("\n{}\nReport: {}\n", conditions, cases::write_report(report, out).string());
}

}  // namespace ahat::benchmarks
