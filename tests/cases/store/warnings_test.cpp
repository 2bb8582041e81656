// What the library says of a run's trustworthiness reaches the user, also through a checkpoint.

#include <algorithm>
#include <cmath>
#include <sstream>
#include <string>
#include <vector>

#include "cases/store/fixture.hpp"

namespace ahat::detail::cases {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

/// u′ = (t > 0.55), so that u(1) = 0.45.
const std::string switch_case = R"toml([equation]
type = "heat"
diffusion = 0
initial = 0
source = "t > on"

[grid]
x = [0, 1]
points = 3

[time]
end = 1
steps = 4

[output]
snapshots = 4

[parameters]
on = 0.55
)toml";

class Trust : public Store {
 protected:
  Trust() { folder.write("switch.toml", switch_case); }

  /// The last column of the data of the report's plot.
  std::vector<double> step_sizes(const std::string& out) const {
    std::istringstream lines(folder.read(out + "/steps.csv"));
    std::vector<double> sizes;
    std::string line;
    for (std::getline(lines, line); std::getline(lines, line);) {
      sizes.push_back(std::stod(line.substr(line.rfind(',') + 1)));
    }
    return sizes;
  }

  /// Standard error has the summary's warnings, each once.
  static void expect_printed_once(const Exit& exit) {
    const auto warnings = nlohmann::json::parse(exit.out).at("warnings");
    ASSERT_FALSE(warnings.empty());
    for (const std::string warning : warnings) {
      const std::string line = "ahat: warning: " + warning + '\n';
      EXPECT_THAT(exit.err, HasSubstr(line));
      EXPECT_EQ(exit.err.find(line), exit.err.rfind(line));
    }
  }
};

TEST_F(Trust, AWarningIsPrintedStoredAndOpensTheReport) {
  const Exit exit = run("switch.toml --out a --json");
  EXPECT_EQ(exit.code, 0);
  expect_printed_once(exit);
  EXPECT_THAT(folder.read("a/summary.json"), HasSubstr("t = 0.55"));
  const std::string report = folder.read("a/report.html");
  EXPECT_LT(report.find("t = 0.55"), report.find("<table"));
}

TEST_F(Trust, WarningsOutliveTheRunThatFoundThem) {
  const Exit first = run("switch.toml --out a --json");
  const Exit again = run("switch.toml --out a --json --resume");
  expect_printed_once(again);
  EXPECT_EQ(again.out, first.out);

  std::filesystem::remove(folder.path() / "a/summary.json");
  EXPECT_EQ(run("switch.toml --out a --json --resume").out, first.out);

  const Exit longer = run("switch.toml --out a --json --resume --set time.end=2");
  expect_printed_once(longer);
  EXPECT_EQ(nlohmann::json::parse(longer.out)["warnings"],
            nlohmann::json::parse(first.out)["warnings"]);
}

TEST_F(Trust, ARunThatCrawlsSaysSoBeforeItEnds) {
  Job job(folder,
          "heat.toml --out a --json --set equation.diffusion=1 --set equation.initial=0"
          " --set 'equation.source=20*(u < 1)' --set time.tolerance=1e-6");
  job.wait_for([&] { return folder.read("job.err").find("crawls") != std::string::npos; });
  const int code = job.stop(SIGTERM);
  EXPECT_THAT(code, testing::AnyOf(4, 128 + SIGTERM));
  expect_printed_once({code, folder.read("job.out"), folder.read("job.err")});
}

TEST_F(Trust, FixedStepsEndAtTheStops) {
  auto json = finish("switch.toml --out a --set 'time.stops=[\"on\", 7]'");
  EXPECT_EQ(json["steps"], 5);
  EXPECT_THAT(json["warnings"], IsEmpty());
  EXPECT_NEAR(state<double>("a/final.npy")[1], 0.45, 1e-14);
}

TEST_F(Trust, AStudyShowsTheWarningsOfItsRunsAndKeepsTheStops) {
  const Exit exit = ahat("converge switch.toml --steps 2,4 --json");
  expect_printed_once(exit);
  auto json = nlohmann::json::parse(exit.out);
  EXPECT_THAT(json["warnings"], Contains(testing::StartsWith("with 4 steps, ")));
  EXPECT_EQ(json["runs"][1]["warnings"].size(), 1);
  EXPECT_GT(json["runs"][1]["error"], 1e-3);

  json = json_of("converge switch.toml --steps 2,4 --set time.stops=on");
  EXPECT_THAT(json["warnings"], IsEmpty());
  EXPECT_LT(json["runs"][1]["error"], 1e-13);
}

TEST_F(Trust, NoStepIsLongerThanMaxStep) {
  folder.write("a.toml", replaced(heat_case, "steps = 10", "tolerance = 1e-3\nmax_step = 0.04"));
  EXPECT_GE(finish("a.toml --out a")["steps"], 25);
  EXPECT_LE(std::ranges::max(step_sizes("a")), 0.04 * (1 + 1e-12));
  EXPECT_EQ(finish("a.toml --out b --set time.steps=2")["steps"], 2);
}

TEST_F(Trust, ErrorControlGivesItsEstimate) {
  auto json = finish("heat.toml --out a --set time.tolerance=1e-6");
  EXPECT_GT(json["estimated_error"], 0);
  EXPECT_LT(json["estimated_error"], 1e-5);
  EXPECT_THAT(json["warnings"], IsEmpty());
  EXPECT_EQ(finish("heat.toml --out a --set time.tolerance=1e-6 --resume"), json);
  EXPECT_TRUE(finish("heat.toml --out b")["estimated_error"].is_null());
}

TEST_F(Trust, ARescaledMassIsReportedWithItsDrift) {
  auto kept = finish("nls.toml --out a")["mass"];
  EXPECT_EQ(kept["rescaled"], false);
  EXPECT_TRUE(kept["drift_before_rescaling"].is_null());
  EXPECT_NEAR(kept["final"], kept["initial"], 1e-13);

  const std::string loose = "nls.toml --out b --set method.solve_tolerance=1e-4";
  EXPECT_THAT(run(loose).out, HasSubstr("kept by rescaling"));
  EXPECT_THAT(folder.read("b/report.html"), HasSubstr("kept by rescaling"));
  auto rescaled = finish(loose + " --resume")["mass"];
  EXPECT_EQ(rescaled["rescaled"], true);
  EXPECT_GT(std::abs(rescaled["drift_before_rescaling"].get<double>()), 1e-12);
}

// u′ = u² − u³/10²⁰ from u = 1 ignites at t = 1, within 10⁻²⁰, and then stays at 10²⁰.
TEST_F(Trust, StepsMayBeShorterThanTheRoundingOfTime) {
  finish(
      "switch.toml --out a --set equation.initial=1 --set equation.source=0 --set time.end=2"
      " --set 'equation.rate=u - u^2/1e20' --set time.tolerance=1e-6 --set output.snapshots=3");
  EXPECT_NEAR(state<double>("a/final.npy")[1], 1e20, 1e15);
  EXPECT_THAT(times("a"), testing::Pointwise(testing::DoubleEq(), {0.0, 2.0 / 3, 4.0 / 3, 2.0}));
  const double shortest = std::ranges::min(step_sizes("a"));
  EXPECT_GT(shortest, 0);
  EXPECT_LT(shortest, 1e-15);
}

TEST_F(Trust, OnlyABlowUpIsCalledOne) {
  const Exit exit = run("heat.toml --out a --set 'equation.source=sqrt(0.5 - t)'");
  EXPECT_EQ(exit.code, 4);
  EXPECT_THAT(exit.err, testing::Not(HasSubstr("blow")));
}

TEST_F(Trust, AGroundStateSaysWhetherItIsVerified) {
  folder.write("a.toml", nls_case + "[ground_state]\n");
  const std::string trap =
      "a.toml --out a --resume --set equation.potential=x^2 --set equation.nonlinearity=rho"
      " --set 'equation.initial=sech(x)'";
  EXPECT_EQ(finish(trap)["ground_state"]["verified"], true);
  EXPECT_EQ(finish(trap)["ground_state"]["verified"], true);  // from the checkpoint
}

}  // namespace
}  // namespace ahat::detail::cases
