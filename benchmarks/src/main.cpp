#include <cstdio>
#include <exception>
#include <filesystem>
#include <string>
#include <vector>

#include <CLI/CLI.hpp>

#include "counterexamples/chapters.hpp"
#include "orders/orders.hpp"
#include "orders/results.hpp"
#include "report/report.hpp"
#include "work_precision/work_precision.hpp"

namespace ahat::benchmarks {
namespace {

void redraw_figures() {
  const std::filesystem::path folder = AHAT_BENCHMARK_SOURCES "/../docs/figures";
  for (const app::Chapter& chapter : app::counterexample_chapters())
    app::write_svg(chapter.figure, folder);
  for (const Family& family : families()) {
    if (family.in_manual) app::write_svg(order_figure(measure(family)), folder);
  }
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

  std::vector<std::string> workloads;
  RaceOptions race_options;
  CLI::App* const races = add_study("work-precision", "Time to accuracy, beside tuned peers");
  races->add_option("workloads", workloads, "By default, all that have case files");
  races->add_flag("--quick", race_options.quick, "The ratios alone, without the diagrams");
  races->add_option("--repeats", race_options.repeats, "Runs behind each time in a ratio")
      ->check(CLI::Range(1, 1000))
      ->capture_default_str();

  add_study("orders", "Orders of convergence of every family, on three meshes");
  CLI::App* const figures =
      program.add_subcommand("figures", "Redraw the figures of the manual's studies");

  CLI11_PARSE(program, argc, argv);
  if (figures->parsed()) {
    redraw_figures();
    return 0;
  }
  if (out.empty()) out = "out/" + program.get_subcommands().front()->get_name();
  const bool success =
      races->parsed() ? work_precision(workloads, race_options, out) : study_orders(out);
  return success ? 0 : 1;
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
