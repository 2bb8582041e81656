#include "app/command/fixture.hpp"

namespace ahat::app {
namespace {

using testing::HasSubstr;
using ConvergeCommand = InFolder;

TEST_F(ConvergeCommand, MeasuresTheOrderAgainstTheExactSolution) {
  auto json = json_of("converge heat.toml --steps '30, 10,20' --set method.nodes=gauss:2");
  EXPECT_EQ(json["against"], "exact");
  EXPECT_EQ(json["expected_order"], 4);
  auto& runs = json["runs"];
  EXPECT_EQ(runs[0]["steps"], 10);
  EXPECT_EQ(runs[0]["error"], json_of("run heat.toml --set method.nodes=gauss:2")["error"]);
  EXPECT_TRUE(runs[0]["order"].is_null());
  EXPECT_NEAR(runs[1]["order"], 4, 0.01);
  EXPECT_NEAR(runs[2]["order"], 4, 0.01);
  EXPECT_TRUE(runs[2]["limited_by"].is_null());
}

TEST_F(ConvergeCommand, AReferenceGivesTheErrorsThatTheExactSolutionGives) {
  folder.write("a.toml", replaced(heat_case, "exact", "# exact"));
  auto with_exact = json_of("converge heat.toml --steps 2,4");
  auto json = json_of("converge a.toml --steps 2,4");
  EXPECT_EQ(json["against"], "reference");
  const double error = with_exact["runs"][1]["error"];
  EXPECT_NEAR(json["runs"][1]["error"], error, 1e-3 * error);
  EXPECT_LT(json["reference"]["accuracy"], error / 100);
}

TEST_F(ConvergeCommand, TheReferenceComesNearRoundingIfTheRunsDo) {
  auto json = json_of("converge nls.toml --steps 40,80 --set method.nodes=gauss:5");
  EXPECT_LT(json["reference"]["accuracy"], 5e-14);
}

TEST_F(ConvergeCommand, MeasuresBesseOnSchroedinger) {
  auto json = json_of("converge nls.toml --steps 40,80 --set method.integrator=besse");
  EXPECT_NEAR(json["runs"][1]["order"], 2, 0.05);
}

TEST_F(ConvergeCommand, TellsWhenTheErrorStallsAtTheSpatialError) {
  const std::string arguments = "converge heat.toml --steps 4,8 --set parameters.lambda=pi^2";
  auto json = json_of(arguments);
  EXPECT_NEAR(json["spatial_error"], 7.928e-4, 1e-6);  // exp(0.1 (π² − λ)) − 1
  EXPECT_EQ(json["runs"][1]["limited_by"], "space");
  EXPECT_NEAR(json["runs"][1]["in_time"]["order"], 5, 0.1);
  EXPECT_THAT(ahat(arguments).out, HasSubstr("stalls at the spatial error"));
}

TEST_F(ConvergeCommand, FlagsErrorsNearRoundingOrTheReferencesOwn) {
  auto smooth = json_of("converge heat.toml --steps 10,20 --set method.nodes=gauss:6");
  EXPECT_EQ(smooth["runs"][1]["limited_by"], "rounding");
  // The small jump excites waves that no reference can afford to follow.
  auto rough = json_of(
      "converge nls.toml --steps 20,40 --set method.nodes=gauss:6 --set grid.x=[0,1]"
      " --set 'equation.initial=sin(pi*x) + 1e-8*(x < 0.5)' --set equation.nonlinearity=0");
  EXPECT_EQ(rough["runs"][1]["limited_by"], "reference");
}

TEST_F(ConvergeCommand, GoesOnPastARunThatFails) {
  // One step of the midpoint rule meets the pole at t = 1/2, and two or more steps do not.
  auto json = json_of(
      "converge heat.toml --steps 1,2,4 --set method.nodes=1/2 --out study"
      " --set 'equation.source=where(t == 0.5, 1/(t - 0.5), 0)'");
  auto& runs = json["runs"];
  EXPECT_EQ(runs[0]["status"], "solver-failed");
  EXPECT_TRUE(runs[0]["error"].is_null());
  EXPECT_TRUE(runs[1]["order"].is_null());
  EXPECT_NEAR(runs[2]["order"], 2, 0.1);
  EXPECT_THAT(folder.read("study/runs.csv"), HasSubstr("solver-failed"));
  EXPECT_THAT(folder.read("study/report.html"), HasSubstr("<svg"));
  EXPECT_EQ(json, nlohmann::json::parse(folder.read("study/summary.json")));
}

TEST_F(ConvergeCommand, FailsWithNothingToMeasureAgainst) {
  auto json =
      json_of("converge nls.toml --steps 2,4 --set 'equation.source=sqrt(1 - t)' --out a", 4);
  EXPECT_EQ(json["status"], "solver-failed");
  EXPECT_EQ(json["runs"].size(), 2);
  EXPECT_TRUE(json["reference"].is_null());
}

/// Monod uptake, −u/(u + k). The stage equations of long steps have a root beyond the pole at −k.
const std::string uptake_case = R"toml([equation]
type = "heat"
diffusion = 0.0001
initial = 1
rate = "-14100*(abs(x - 3e-4) < 3e-5 - 1e-9)/(u + 5.8e-4)"

[grid]
x = [0, 0.0006]
points = 199
boundary_value = 1

[time]
end = 1
tolerance = 1e-10
)toml";

TEST_F(ConvergeCommand, TheReferenceSharesNoFalseRootWithTheRuns) {
  folder.write("a.toml", uptake_case);
  json_of("run a.toml --out truth");
  const Vector<double> truth = state<double>("truth/final.npy");
  ASSERT_NEAR(truth.minCoeff(), 5.863229e-4, 1e-9);  // from SciPy's Radau
  json_of("run a.toml --out fixed --set time.steps=200");
  const double error = (state<double>("fixed/final.npy") - truth).norm() / truth.norm();
  EXPECT_NEAR(json_of("converge a.toml --steps 100,200")["runs"][1]["error"], error,
              0.01 * error + 1e-9);
}

TEST_F(ConvergeCommand, StandsBehindTheGate) {
  const std::string arguments = "converge heat.toml --steps 10,20 --set method.nodes=1/4,1/3";
  EXPECT_EQ(json_of(arguments + " --out a", 3)["status"], "refused");
  EXPECT_FALSE(folder.has("a"));
  auto json = json_of(arguments + " --allow-unstable");
  EXPECT_EQ(json["certified"], false);
  EXPECT_LT(json["reference"]["accuracy"], 1e-10);
}

}  // namespace
}  // namespace ahat::app
