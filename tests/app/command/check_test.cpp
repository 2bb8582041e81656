// `ahat run --check`, against exact solutions.

#include <string>

#include <fmt/format.h>

#include "app/command/fixture.hpp"

namespace ahat::app {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

/// Each factor is an eigenfunction for its axis's boundary.
const std::string modes_case = R"toml([equation]
type = "heat"
diffusion = 0.01
initial = "sin(pi*x)*cos(pi*y)*sin(2*pi*z + 1)"
exact = "exp(-0.06*pi^2*t)*sin(pi*x)*cos(pi*y)*sin(2*pi*z + 1)"

[grid]
x = [0, 1]
y = [0, 1]
z = [0, 1]
points = [7, 6, 12]
boundary = ["dirichlet", "neumann", "periodic"]

[time]
end = 1
steps = 10
)toml";

const std::string moving_soliton =
    "run nls.toml --set 'equation.exact=exp(i*x)*sech(x - t)' --set grid.x=[-30,30] ";

class CheckOption : public InFolder {
 protected:
  /// The run's error against equation.exact must lie in that one dimension.
  void expect_measured(const std::string& arguments, const char* dimension, double within) const {
    const auto json = json_of(arguments + " --check");
    const double error = json.at("error");
    EXPECT_NEAR(json.at("check").at(dimension), error, within * error) << arguments;
  }
};

TEST_F(CheckOption, MeasuresTheErrorInTime) {
  for (const std::string pace :
       {"time.steps=3", "method.integrator=besse", "time.step=0.3 --set method.nodes=1",
        "time.tolerance=1e-3 --set method.nodes=radau:2"}) {
    expect_measured("run heat.toml --set " + pace, "time_error", 0.01);
  }
}

TEST_F(CheckOption, MeasuresTheErrorInSpaceForEachBoundaryAndScheme) {
  for (const std::string scheme : {"fd2", "fd4"}) {
    for (const auto& [boundary, mode] : {std::pair{"dirichlet", "sin(2*pi*x)"},
                                         {"neumann", "cos(2*pi*x)"},
                                         {"periodic", "sin(2*pi*x + 1)"}}) {
      expect_measured(fmt::format("run heat.toml --set grid.scheme={0} --set grid.boundary={1}"
                                  " --set time.steps=100 --set 'equation.initial={2}'"
                                  " --set 'equation.exact=exp(-0.4*pi^2*t)*{2}'",
                                  scheme, boundary, mode),
                      "space_error", 0.03);
    }
  }
  expect_measured(moving_soliton + "--set grid.scheme=spectral --set time.tolerance=1e-9",
                  "space_error", 0.03);
}

// The spacing along y shrinks by 3, and Richardson's factor is that of the other axes.
TEST_F(CheckOption, MeasuresTheErrorInSpaceOnABox) {
  folder.write("a.toml", modes_case);
  expect_measured("run a.toml", "space_error", 0.05);
  expect_measured("run a.toml --set grid.scheme=fd4", "space_error", 0.05);
}

TEST_F(CheckOption, ALargeErrorInTimeDoesNotEnterThatInSpace) {
  const std::string soliton = moving_soliton + "--set grid.scheme=fd4 --set grid.points=1023";
  const double in_space = json_of(soliton + " --set time.tolerance=1e-9")["error"];
  const auto json = json_of(soliton + " --set method.nodes=1/2 --set time.steps=10 --check");
  EXPECT_GT(json["error"], 100 * in_space);
  EXPECT_NEAR(json["check"]["time_error"], json["error"], 2 * in_space);
  EXPECT_NEAR(json["check"]["space_error"], in_space, 0.03 * in_space);
}

TEST_F(CheckOption, FindsTheGroundStateOnTheFinerGridToo) {
  folder.write("a.toml", nls_case + "[ground_state]\n");
  const std::string trap =
      "run a.toml --set equation.nonlinearity=0 --set equation.potential=x^2/2 --set grid.x=[-8,8]"
      " --set 'equation.initial=sech(x)' --set 'equation.exact=exp(-x^2/2 - i*t/2)/pi^0.25'";
  expect_measured(trap, "space_error", 0.01);
  expect_measured(trap + " --set time.end=0", "space_error", 0.01);
  EXPECT_EQ(json_of(trap + " --set time.end=0 --check")["check"]["time_error"], 0);
}

TEST_F(CheckOption, GivesABoundForAnErrorNearRounding) {
  const std::string exact =
      "run heat.toml --check --set grid.scheme=spectral --set method.nodes=gauss:6";
  const auto json = json_of(exact);
  EXPECT_LT(json["check"]["time_error"], 1e-11);
  EXPECT_LT(json["check"]["space_error"], 1e-11);
  EXPECT_THAT(json["warnings"], IsEmpty());
  EXPECT_THAT(ahat(exact).out, HasSubstr("in space: an error of at most"));
}

TEST_F(CheckOption, SaysWhyThereIsNoErrorInSpace) {
  write_mesh_case();
  expect_measured("run mesh/a.toml --set time.steps=2", "time_error", 0.01);
  EXPECT_THAT(ahat("run mesh/a.toml --check").out, HasSubstr("a mesh cannot be refined"));

  folder.write("u.csv", "1\n2\n3\n");
  auto json =
      json_of("run heat.toml --check --set grid.points=3 --set equation.initial.file=u.csv");
  EXPECT_TRUE(json["check"]["space_error"].is_null());
  EXPECT_THAT(json["check"]["space_remark"], HasSubstr("equation.initial comes from a file"));
  EXPECT_GT(json["check"]["time_error"], 0);
}

TEST_F(CheckOption, AFinerRunThatFailsKeepsTheResult) {
  json_of("run heat.toml --out plain");
  const std::string only_on_the_finer_grid = "where(abs(x - 1/64) < 1e-9, 1/(x - x), 0)";
  for (const std::string& change :
       {"initial=sin(pi*x) + " + only_on_the_finer_grid, "source=" + only_on_the_finer_grid,
        std::string("source=where(abs(x - 1/64) < 1e-9, sqrt(0.5 - t), 0)")}) {
    auto json = json_of("run heat.toml --check --out a --set 'equation." + change + "'");
    EXPECT_GT(json["check"]["time_error"], 0) << change;
    EXPECT_TRUE(json["check"]["space_error"].is_null()) << change;
    EXPECT_THAT(json["warnings"],
                testing::Contains(HasSubstr("could not measure the error in space")));
    EXPECT_TRUE(state<double>("a/final.npy").isApprox(state<double>("plain/final.npy"), 1e-13));
  }
}

TEST_F(CheckOption, AFailedRunIsNotChecked) {
  auto json = json_of("run heat.toml --check --set 'equation.source=sqrt(0.5 - t)'", 4);
  EXPECT_TRUE(json["check"]["time_error"].is_null());
  EXPECT_THAT(json["check"]["time_remark"], HasSubstr("the run failed"));
}

// u = cos t is unstable, and its errors grow as exp(25 t).
TEST_F(CheckOption, WarnsOfAnErrorBeyondTenTimesTheTolerance) {
  const std::string growth =
      "run heat.toml --check --json --set time.tolerance=1e-6 --set equation.diffusion=0"
      " --set equation.initial=1 --set 'equation.exact=cos(t)' --set equation.rate=25"
      " --set 'equation.source=-sin(t) - 25*cos(t)' --set grid.points=1";
  const Exit exit = ahat(growth);
  const auto json = nlohmann::json::parse(exit.out);
  const double error = json["error"];
  ASSERT_GT(error, 1e-5);
  EXPECT_NEAR(json["check"]["time_error"], error, 0.5 * error);
  EXPECT_THAT(exit.err, HasSubstr("ahat: warning: --check finds an error in time of"));
}

TEST_F(CheckOption, ChecksAFinishedRunAndAddsToItsFiles) {
  const auto at_once = json_of("run heat.toml --check");
  EXPECT_FALSE(json_of("run heat.toml --out a").contains("check"));
  const auto later = json_of("run heat.toml --out a --resume --check");
  EXPECT_EQ(later["check"], at_once["check"]);
  EXPECT_EQ(later, nlohmann::json::parse(folder.read("a/summary.json")));
  EXPECT_THAT(folder.read("a/report.html"), HasSubstr("against a run on 63 points"));
}

}  // namespace
}  // namespace ahat::app
