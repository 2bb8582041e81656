// The integrators "splitting" and "auto" in a case.

#include <string>

#include "app/command/fixture.hpp"

namespace ahat::app {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

// A coherent state, which follows the classical orbit.
const std::string orbit_case = R"toml([equation]
type = "schroedinger"
potential = "x^2/2"
initial = "exp(-(x - 1)^2/2)"
exact = "exp(-(x - cos(t))^2/2 + i*(sin(2*t)/4 - x*sin(t) - t/2))"

[grid]
x = [-10, 10]
points = [64]
boundary = "periodic"
scheme = "spectral"

[time]
end = 2
tolerance = 1e-7

[method]
integrator = "auto"
)toml";

class SplittingCase : public InFolder {
 protected:
  SplittingCase() { folder.write("trap.toml", orbit_case); }

  nlohmann::json with(const std::string& settings, int code = 0) const {
    return json_of("run trap.toml --force " + settings, code);
  }
};

TEST_F(SplittingCase, AutoTakesItForWavesAndTheSummarySaysSo) {
  auto json = with("");
  EXPECT_EQ(json["integrator"], "splitting");
  EXPECT_EQ(json["weights"], "nystrom:6");
  EXPECT_LT(json["error"], 1e-7);
  EXPECT_GT(json["substeps"], 0);
  EXPECT_THAT(ahat("run trap.toml --force").out,
              HasSubstr("nystrom:6, splitting, order 6, proved Î-stable"));
  EXPECT_EQ(with("--set equation.absorption=x^2/100")["weights"], "blanes-moan:4");
}

TEST_F(SplittingCase, AutoKeepsCollocationWhereThatIsFaster) {
  for (const char* change : {"equation.damping=0.1", "grid.scheme=fd2", "equation.source=0.1",
                             "time.steps=20", "'equation.potential=1e6*(abs(x) > 9.5)'"}) {
    EXPECT_EQ(with(std::string("--set time.end=0.01 --set ") + change)["integrator"], "collocation")
        << change;
  }
  EXPECT_EQ(
      json_of("run heat.toml --set method.integrator=auto --set time.tolerance=1e-6")["nodes"],
      "radau:6");
}

TEST_F(SplittingCase, AutoChoosesOnlyWhatIsLeftOpen) {
  EXPECT_EQ(with("--set method.nodes=gauss:5")["nodes"], "gauss:5");
  EXPECT_EQ(with("--set method.order=8")["weights"], "nystrom:8");
  EXPECT_EQ(with("--set method.weights=kahan-li:8")["weights"], "kahan-li:8");
}

TEST_F(SplittingCase, IsSuggestedWhenAnotherIntegratorIsMuchSlower) {
  const std::string run = "run trap.toml --force --set method.integrator=collocation";
  EXPECT_THAT(ahat(run).err, HasSubstr("note: method.integrator = \"auto\""));
  EXPECT_THAT(ahat(run + " --set equation.damping=0.1").err, Not(HasSubstr("auto")));
}

TEST_F(SplittingCase, TheGateAllowsOnlyOrderTwoWithDamping) {
  const std::string damped = "--set method.integrator=splitting --set equation.damping=0.1 ";
  EXPECT_EQ(with(damped + "--set time.steps=10")["weights"], "strang");
  auto refusal = with(damped + "--set method.order=4", 3);
  EXPECT_EQ(refusal["required"], "Ahat");
  EXPECT_EQ(refusal["alternative"], "strang");
}

TEST_F(SplittingCase, KeysThatDoNotGoWithItAreRefused) {
  write_mesh_case();
  const std::string split = "run trap.toml --set method.integrator=splitting --set ";
  const std::pair<std::string, const char*> faults[] = {
      {split + "method.order=5", "must be 2, 4, 6 or 8"},
      {split + "method.nodes=gauss:3", "splitting has no nodes"},
      {split + "method.solve_tolerance=1e-9", "splitting solves no equations"},
      {split + "method.order=4 --set method.weights=strang", "give one of the two"},
      {"run heat.toml --set method.order=2", "only integrator = \"splitting\""},
      {"run mesh/a.toml --set method.integrator=splitting", "only a grid has"}};
  for (const auto& [arguments, cause] : faults) {
    const Exit exit = ahat(arguments);
    EXPECT_EQ(exit.code, 2) << arguments;
    EXPECT_THAT(exit.err, HasSubstr(cause));
  }
}

TEST_F(SplittingCase, ItsOrderIsMeasuredAndItsErrorChecked) {
  auto study = json_of("converge trap.toml --steps 8,16 --set method.order=4");
  EXPECT_EQ(study["expected_order"], 4);
  EXPECT_NEAR(study["runs"][1]["order"], 4, 0.3);
  auto json = with("--check --set time.tolerance=1e-5");
  EXPECT_NEAR(json["check"]["time_error"].get<double>() / json["error"].get<double>(), 1, 0.1);
}

}  // namespace
}  // namespace ahat::app
