#include <cstdio>
#include <exception>
#include <filesystem>
#include <string>
#include <vector>

#include <CLI/CLI.hpp>

#include "ahat/detail/reports/report.hpp"

#include "costs/costs.hpp"
#include "counterexamples/sections.hpp"
#include "layers.hpp"
#include "orders/orders.hpp"
#include "orders/results.hpp"
#include "ranks/ranks.hpp"
#include "tolerances/tolerances.hpp"
#include "work_precision/search.hpp"
#include "work_precision/untuned.hpp"
#include "work_precision/work_precision.hpp"

namespace ahat::benchmarks {
namespace {

void redraw_figures() {
  const std::filesystem::path folder = AHAT_BENCHMARK_SOURCES "/../docs/figures";
  for (const cases::ReportSection& section : cases::counterexample_sections())
    write_svg(section.figure, folder);
  for (const Family& family : families()) {
    if (family.in_manual) write_svg(order_figure(measure(family)), folder);
  }
}

void add_repeats(CLI::App& study, int& repeats) {
  study.add_option("--repeats", repeats, "Runs behind each time in a ratio")
      ->check(CLI::Range(1, 1000))
      ->capture_default_str();
}

void add_options(CLI::App& study, UntunedOptions& options) {
  study.add_option("workloads", options.workloads, "By default, all");
  study.add_option("--integrator", options.integrator)
      ->check(CLI::IsMember({"auto", "collocation", "splitting"}))
      ->capture_default_str();
  add_repeats(study, options.repeats);
}

void add_options(CLI::App& study, SearchOptions& options) {
  study.add_option("workload", options.workload)->required();
  study.add_option("guesses", options.guesses, "Each is PEER=PARAMETER")->required();
  study.add_option("--errors", options.errors, "Separated by commas")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::Range(1e-12, 0.1))
      ->capture_default_str();
}

void add_options(CLI::App& study, WorkPrecisionOptions& options) {
  study.add_option("workloads", options.workloads, "By default, all that have tuned cases");
  CLI::Option* const quick =
      study.add_flag("--quick", options.quick, "The ratios alone, without the diagrams");
  study.add_flag("--figures", options.figures, "Write the diagrams into docs/figures too")
      ->excludes(quick);
  add_repeats(study, options.repeats);
}

void add_options(CLI::App& study, ToleranceOptions& options) {
  study.add_option("workloads", options.workloads, "By default, all")
      ->check(CLI::IsMember(options.workloads));
  study.add_option("--tolerances", options.tolerances, "Separated by commas")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->capture_default_str();
  study.add_option("--integrator", options.integrator)
      ->check(CLI::IsMember({"collocation", "linearly-implicit"}))
      ->capture_default_str();
  add_repeats(study, options.repeats);
}

void add_options(CLI::App& study, CostOptions& options) {
  study.add_option("topics", options.topics, "By default, all")
      ->transform(CLI::Transformer({{"sweeps", "iterations"}}).description(""))
      ->check(CLI::IsMember(cost_topics()));
  add_repeats(study, options.repeats);
}

void add_options(CLI::App& study, RankOptions& options) {
  study.add_option("--ranks", options.ranks)->check(CLI::Range(2, 1 << 20))->capture_default_str();
  study.add_option("--points", options.points, "Along each axis")->capture_default_str();
  add_repeats(study, options.repeats);
}

int run_benchmark(int argc, char** argv) {
  CLI::App program("The benchmarks of ahat.", "benchmarks/run");
  program.require_subcommand(1);
  std::filesystem::path out;
  const auto add_study = [&](const std::string& name, const std::string& description) {
    CLI::App* const study = program.add_subcommand(name, description);
    study->add_option("--out", out, "The report's folder; by default out/" + name)
        ->type_name("DIR");
    return study;
  };

  UntunedOptions untuned_options;
  CLI::App* const untuned = add_study("untuned", "Nothing but a tolerance, beside tuned peers");
  add_options(*untuned, untuned_options);

  WorkPrecisionOptions race_options;
  CLI::App* const races = add_study("work-precision", "Tuned cases, beside tuned peers");
  add_options(*races, race_options);

  SearchOptions search_options;
  CLI::App* const tune = program.add_subcommand("tune", "Find the peers' cheapest parameters");
  add_options(*tune, search_options);

  ToleranceOptions tolerance_options;
  CLI::App* const tolerances =
      add_study("tolerances", "Error control, beside the best equal steps");
  add_options(*tolerances, tolerance_options);

  CostOptions cost_options;
  CLI::App* const costs = add_study("costs", "What formulas, threads, steps and iterations cost");
  add_options(*costs, cost_options);

  RankOptions rank_options;
  CLI::App* const ranks = add_study("ranks", "Several MPI ranks against one, on a cube");
  add_options(*ranks, rank_options);

  add_study("orders", "Orders of convergence of every family, on three meshes");
  CLI::App* const figures =
      program.add_subcommand("figures", "Redraw the figures of the manual's studies");

  CLI11_PARSE(program, argc, argv);
  if (figures->parsed() || tune->parsed()) {
    figures->parsed() ? redraw_figures() : tune_peers(search_options);
    return 0;
  }
  if (out.empty()) out = "out/" + program.get_subcommands().front()->get_name();
  if (untuned->parsed()) return race_untuned(untuned_options, out) ? 0 : 1;
  if (races->parsed()) return work_precision(race_options, out) ? 0 : 1;
  if (tolerances->parsed()) return study_tolerances(tolerance_options, out) ? 0 : 1;
  if (!costs->parsed() && !ranks->parsed()) return study_orders(out) ? 0 : 1;
  costs->parsed() ? study_costs(cost_options, out) : study_ranks(rank_options, out);
  return 0;
}

}  // namespace
}  // namespace ahat::benchmarks

int main(int argc, char** argv) {
  try {
    return ahat::benchmarks::run_benchmark(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "benchmarks: %s\n", error.what());
    return 1;
  }
}
