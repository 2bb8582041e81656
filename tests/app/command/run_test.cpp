#include <cmath>
#include <numbers>

#include "ahat/ahat.hpp"

#include "app/command/fixture.hpp"

namespace ahat::app {
namespace {

using testing::HasSubstr;
using testing::Not;
using namespace std::complex_literals;

using RunCommand = InFolder;

TEST_F(RunCommand, SumsUpInTextAndKeepsQuietOffATerminal) {
  const Exit exit = ahat("run nls.toml");
  EXPECT_EQ(exit.code, 0);
  EXPECT_EQ(exit.err, "");
  EXPECT_THAT(exit.out, HasSubstr("gauss:3, collocation, order 6, proved Î-stable"));
  EXPECT_THAT(exit.out, HasSubstr("out/nls"));
}

TEST_F(RunCommand, ReportsTheKnownMassEnergyAndErrorOfHeat) {
  auto json = json_of("run heat.toml --out a/b");
  EXPECT_EQ(json, nlohmann::json::parse(folder.read("a/b/summary.json")));
  EXPECT_EQ(json["status"], "ok");
  EXPECT_EQ(json["required"], "Ahat");
  EXPECT_EQ(json["nodes"], "radau:3");
  EXPECT_EQ(json["time"], 1.0);
  EXPECT_EQ(json["steps"], 10);
  EXPECT_EQ(json["rejected_steps"], 0);
  EXPECT_GT(json["seconds"], 0);

  const double angle = std::numbers::pi / 64;
  const double rate = 0.1 * std::pow(64 * std::sin(angle), 2);
  const double z = -rate / 10;
  const double radau = (60 + 24 * z + 3 * z * z) / (60 - 36 * z + 9 * z * z - z * z * z);
  const double decay = std::pow(radau, 10);
  EXPECT_NEAR(json["mass"]["initial"], 1 / std::tan(angle) / 32, 1e-14);
  EXPECT_NEAR(json["mass"]["final"], decay / std::tan(angle) / 32, 1e-14);
  EXPECT_NEAR(json["energy"]["final"], rate / 4 * decay * decay, 1e-13);
  EXPECT_NEAR(json["error"], std::abs(decay * std::exp(rate) - 1), 1e-14);
  EXPECT_NEAR(state<double>("a/b/final.npy")[15], decay, 1e-14);
}

TEST_F(RunCommand, FormulasGiveWhatLambdasGive) {
  const auto problem =
      schroedinger(Grid::dirichlet({-20, 20}, 255),
                   {.kinetic = 0.7,
                    .damping = 0.01,
                    .potential = [](double x, double t) { return std::cos(x - t); },
                    .absorption = [](double x) { return x * x / 400; },
                    .source = [](double x, double t) { return std::exp(1i * t - x * x); }},
                   [](double rho, double x) { return -rho / (1 + x * x); });
  auto u = problem.sample([](double x) { return std::exp(1i * x) / std::cosh(x); });
  LinearlyImplicit stepper(problem, Relaxation(radau(3), "0,i/2,-i/2"));
  integrate(stepper, u, {.end = 2, .steps = 40});

  auto json = json_of(
      "run nls.toml --set equation.kinetic=0.7 --set equation.damping=1/100"
      " --set 'equation.potential=cos(x - t)' --set equation.absorption=x^2/400"
      " --set 'equation.source=exp(i*t - x^2)' --set 'equation.nonlinearity=-rho/(1 + x^2)'"
      " --set method.integrator=linearly-implicit --set method.nodes=radau:3"
      " --set 'method.eigenvalues=[0, \"i/2\", \"-i/2\"]'");
  EXPECT_EQ(json["required"], "Ahat");
  EXPECT_LT((state<Complex>("out/nls/final.npy") - u).norm(), 1e-12 * u.norm());
}

TEST_F(RunCommand, TakesAHeatSourceWithOrWithoutTheState) {
  const std::string growing = "run heat.toml --set 'equation.exact=(1 + t^2)*sin(pi*x)' --set ";
  for (const char* source :
       {"(2*t + 0.1*lambda*(1 + t^2))*sin(pi*x)", "2*t*sin(pi*x) + 0.1*lambda*u"}) {
    EXPECT_LT(json_of(growing + "'equation.source=" + source + "'")["error"], 1e-13) << source;
  }
}

TEST_F(RunCommand, EndsExactlyWithAStepSizeInPlaceOfATolerance) {
  folder.write("a.toml", replaced(heat_case, "steps = 10", "tolerance = 1e-6"));
  auto json = json_of("run a.toml --set time.end=0.05 --set time.step=0.05/11");
  EXPECT_EQ(json["steps"], 11);
  EXPECT_EQ(json["time"], 0.05);
  EXPECT_EQ(json_of("run --set time.step=0.1 --set time.end=3 heat.toml")["steps"], 30);
  EXPECT_EQ(json_of("run a.toml --set time.step=0.1 --set time.steps=7")["steps"], 7);
  EXPECT_EQ(json_of("run heat.toml --set time.end=0")["steps"], 0);
}

TEST_F(RunCommand, AnIntegratorFromTheCommandLineReplacesTheFilesMethod) {
  folder.write("a.toml", nls_case +
                             "[method]\nintegrator = 'Linearly Implicit'\nnodes = "
                             "'gauss:2'\neigenvalues = [0.5, '-1/2']");
  EXPECT_EQ(json_of("run a.toml")["integrator"], "linearly-implicit");
  EXPECT_EQ(json_of("run a.toml --set method.integrator=collocation")["nodes"], "gauss:2");
  auto besse = json_of("run a.toml --set method.integrator=besse");
  EXPECT_NEAR(besse["mass"]["final"], besse["mass"]["initial"], 1e-13);
}

TEST_F(RunCommand, ReadsLooseSpellingsAsTheStrictOnes) {
  ahat("run nls.toml");
  const std::string expected = folder.read("out/nls/final.npy");
  ASSERT_FALSE(expected.empty());
  for (const std::string& text :
       {replaced(nls_case, "schroedinger", "Schrödinger"),
        replaced(nls_case, "schroedinger", "schrodinger"),
        replaced(nls_case, "schroedinger",
                 "Schr\xF6"
                 "dinger"),
        replaced(nls_case, "40", "\"40\""), replaced(nls_case, "40", "4e1"),
        replaced(nls_case, "[255]",
                 "'2^8 - 1'\nboundary = ['Dirichlet']\nboundary_value = 0\nscheme = 'FD2'"),
        "\xEF\xBB\xBF# caf\xE9\r\n" + nls_case, nls_case + "[method]\nnodes = 'Gauss:3'",
        nls_case + "[output]\nsnapshots = 0", nls_case + "[output]\nsnapshots = 777"}) {
    folder.write("a.toml", text);
    EXPECT_EQ(ahat("run a.toml").err, "");
    EXPECT_TRUE(folder.read("out/a/final.npy") == expected) << text;
  }
}

TEST_F(RunCommand, GoesOnFromAStateBesideTheCaseFile) {
  folder.write("cases/a.toml",
               replaced(nls_case, "\"exp(i*x)*sech(x)\"", "{ file = 'half/final.npy' }"));
  const std::string half = " --set time.end=1 --set time.steps=20";
  ahat("run nls.toml --out cases/half" + half);
  ahat("run cases/a.toml" + half);
  ahat("run nls.toml");
  EXPECT_LT((state<Complex>("out/a/final.npy") - state<Complex>("out/nls/final.npy")).norm(),
            1e-12);

  const Exit exit = ahat("run cases/a.toml --out cases/half");
  EXPECT_EQ(exit.code, 2);
  EXPECT_THAT(exit.err, HasSubstr("would replace this file"));
}

TEST_F(RunCommand, TheGateRefusesBeforeAnythingIsWritten) {
  for (const std::string integrator : {"collocation", "linearly-implicit"}) {
    const std::string arguments =
        "run nls.toml --set method.nodes=1/4,1/3 --set method.integrator=" + integrator;
    auto json = json_of(arguments, 3);
    EXPECT_EQ(json["status"], "refused");
    EXPECT_EQ(json["certified"], false);
    EXPECT_EQ(json["required"], "Ihat");
    EXPECT_THAT(ahat(arguments).err, testing::AllOf(HasSubstr("Î-stable"), HasSubstr("gauss:2")));
  }
  json_of("run nls.toml --set method.integrator=linearly-implicit --set method.eigenvalues=0,0,2",
          3);
  EXPECT_FALSE(folder.has("out"));
}

TEST_F(RunCommand, AnyDissipationMakesTheGateAskForMore) {
  const std::string run =
      "run nls.toml --set method.nodes=1/4,1/3,1/2,2/3,3/4 --set parameters.g=0 ";
  EXPECT_EQ(json_of(run + "--set 'equation.absorption=g*x^2'")["required"], "Ihat");
  EXPECT_EQ(json_of(run + "--set 'equation.absorption=x > 19'", 3)["required"], "Ahat");
  EXPECT_EQ(json_of(run + "--set equation.damping=1e-30", 3)["required"], "Ahat");
}

TEST_F(RunCommand, TakesDecimalNodesWithEveryDigit) {
  folder.write("a.toml", heat_case + "[method]\nnodes = [0.499_999_999_999_999_999_999]");
  json_of("run a.toml", 3);
  json_of("run a.toml --set method.nodes=0.499999999999999999999", 3);
  json_of("run a.toml --set method.nodes=0.5", 0);
}

TEST_F(RunCommand, EveryResultOfTheBypassSaysSo) {
  const Exit exit = ahat("run heat.toml --set method.nodes=1/4,1/3 --allow-unstable");
  EXPECT_EQ(exit.code, 0);
  EXPECT_THAT(exit.out, HasSubstr("NOT CERTIFIED"));
  EXPECT_THAT(exit.err, HasSubstr("not certified"));
  EXPECT_THAT(folder.read("out/heat/summary.json"), HasSubstr("\"certified\": false"));
  EXPECT_THAT(folder.read("out/heat/report.html"), HasSubstr("not certified"));
}

TEST_F(RunCommand, AFailureSuspectsTheMethodOnlyAfterTheBypass) {
  const std::string run = "run \"$source/examples/ignition.toml\" --set time.steps=40 --force ";
  const Exit unstable = ahat(run + "--set method.nodes=1/4,1/3 --allow-unstable");
  EXPECT_EQ(unstable.code, 4);
  EXPECT_THAT(unstable.err, HasSubstr("The method is not certified, and may be the cause"));
  const Exit hot = ahat(run + "--set parameters.a=20");
  EXPECT_EQ(hot.code, 4);
  EXPECT_THAT(hot.err, testing::Not(HasSubstr("certified")));
}

TEST_F(RunCommand, WarnsOfAHugeBound) {
  const Exit exit = ahat("run heat.toml --set method.nodes=1/4,0.311,1/2,0.689,3/4");
  EXPECT_EQ(exit.code, 0);
  EXPECT_THAT(exit.err, HasSubstr("warning"));
}

TEST_F(RunCommand, AFailureLeavesNothingThatLooksLikeAResult) {
  ahat("run heat.toml");
  const std::string arguments = "run heat.toml --set 'equation.source=sqrt(0.55 - t)'";
  auto json = json_of(arguments, 4);
  EXPECT_EQ(json["status"], "solver-failed");
  EXPECT_EQ(json["steps"], 5);
  EXPECT_TRUE(json["mass"]["final"].is_null());
  EXPECT_FALSE(json.contains("error"));
  EXPECT_EQ(json, nlohmann::json::parse(folder.read("out/heat/summary.json")));
  EXPECT_FALSE(folder.has("out/heat/final.npy"));
  EXPECT_TRUE(state<double>("out/heat/last-good.npy").allFinite());
  EXPECT_THAT(folder.read("out/heat/report.html"), HasSubstr("This run failed"));
  EXPECT_THAT(ahat(arguments).err,
              testing::AllOf(HasSubstr("step 6, from t = 0.5"), HasSubstr("With time.tolerance")));

  ahat("run heat.toml");
  EXPECT_FALSE(folder.has("out/heat/last-good.npy"));
}

TEST_F(RunCommand, StageEquationsWithoutASolutionFail) {
  auto json = json_of("run heat.toml --set 'equation.source=1000 + u^2' --set method.nodes=1", 4);
  EXPECT_EQ(json["status"], "solver-failed");
  EXPECT_FALSE(folder.has("out/heat/final.npy"));
}

TEST_F(RunCommand, AFailureToPrintIsExit1) {
  EXPECT_EQ(ahat("run nls.toml --json >/dev/full").code, 1);
}

TEST_F(RunCommand, SnapshotsBetweenStepsFollowTheSolution) {
  ahat("run heat.toml --set time.steps=4 --set output.snapshots=20");
  const auto rows = picture("out/heat/solution-field.csv");
  ASSERT_EQ(rows.size(), 21);
  for (const auto& row : rows) EXPECT_NEAR(row.at(16), std::exp(-0.98617 * row[0]), 1e-4);
}

TEST_F(RunCommand, ThePictureIsBoundedAndLosesNoSpike) {
  ahat(
      "run heat.toml --set grid.points=9999 --set equation.diffusion=0 --set output.snapshots=1000"
      " --set 'equation.initial=-7*(abs(x - 0.4321) < 1e-5)'");
  const auto rows = picture("out/heat/solution-field.csv");
  EXPECT_THAT(rows.size(), testing::AllOf(testing::Gt(100), testing::Le(256)));
  for (const auto& row : rows) {
    ASSERT_LE(row.size(), 481);
    ASSERT_EQ(std::ranges::min(row), -7);
  }
  EXPECT_THAT(folder.read("out/heat/solution.csv"), HasSubstr(",-7"));
}

TEST_F(RunCommand, AUsersTextStaysTextInTheReport) {
  folder.write("<b>.toml", heat_case);
  ahat("run '<b>.toml' --out a --set 'equation.rate=0<x'");
  EXPECT_THAT(
      folder.read("a/report.html"),
      testing::AllOf(HasSubstr("&lt;b&gt;"), HasSubstr("0&lt;x"), Not(HasSubstr("<b>.toml"))));
}

}  // namespace
}  // namespace ahat::app
