#include "ahat/ahat.hpp"

#include "app/fields/fixture.hpp"

namespace ahat::detail::cases {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

class StopWhen : public FieldCases {
 protected:
  /// The peak of heat.toml falls to 0.5 at `half_life`.
  const std::string halved =
      "heat.toml --set 'time.stop_when=maximum(u) < 0.5' --set output.snapshots=4";
  const double half_life = std::log(2) / decay;
};

TEST_F(StopWhen, EveryResultBelongsToTheMomentWithinTheStep) {
  const auto summary = finish(halved + " --out a --set time.tolerance=1e-9 --check");
  const double moment = summary["time"];
  EXPECT_NEAR(moment, half_life, 1e-8);
  EXPECT_EQ(summary["status"], "ok");
  EXPECT_EQ(summary["condition_met"], true);
  EXPECT_LT(summary["error"], 1e-8);
  EXPECT_LT(summary["check"]["time_error"], 1e-8);
  EXPECT_THAT(times("a"), ElementsAre(0, 0.25, 0.5, moment));
  const double peak = state<double>("a/final.npy")[15];
  EXPECT_LT(peak, 0.5);
  EXPECT_NEAR(peak, 0.5, 1e-14);
  EXPECT_EQ(dataset("a", "u", 1)[3 * 31 + 15], peak);
  EXPECT_EQ(picture("a/diagnostics.csv").back()[0], moment);
}

TEST_F(StopWhen, EachIntegratorFindsIt) {
  for (const std::string name : {"collocation", "linearly-implicit", "splitting"}) {
    const std::string arguments = halved + " --force --set method.integrator=" + name;
    EXPECT_NEAR(finish(arguments)["time"], half_life, 1e-6) << name;
    EXPECT_NEAR(finish(arguments + " --set time.tolerance=1e-7")["time"], half_life, 1e-6) << name;
  }
}

TEST_F(StopWhen, ADistantEndDoesNoHarm) {
  const auto summary = finish(halved + " --set time.end=1e12 --set time.tolerance=1e-6");
  EXPECT_NEAR(summary["time"], half_life, 1e-5);
  EXPECT_LT(summary["steps"], 100);
  EXPECT_THAT(summary["warnings"], IsEmpty());
}

TEST_F(StopWhen, ABriefSpellWithinALongStepIsFound) {
  // The mass of v is 2 sin² t, so this holds for 0.002 around π/2.
  const std::string brief = "integral(abs(v)^2) > 2*cos(0.001)^2";
  for (const std::string& condition : {brief, "max(t > 9, (t > 1)*(" + brief + "))"}) {
    const auto summary = finish(
        "rabi.toml --force --set time.end=3 --set time.tolerance=1e-9 --set 'time.stop_when=" +
        condition + "'");
    EXPECT_NEAR(summary["time"], std::numbers::pi / 2 - 0.001, 1e-5);
  }
  const auto window =
      finish("heat.toml --set time.steps=1 --set 'time.stop_when=0.3 <= t < 0.3001'");
  EXPECT_EQ(window["time"], 0.3);
}

TEST_F(StopWhen, ItMayHoldAtTheStartAtASnapshotOrNever) {
  const std::string heat =
      "heat.toml --force --out a --set output.snapshots=4 --set time.stop_when=";
  EXPECT_EQ(finish(heat + "'maximum(u) < 2'")["steps"], 0);
  EXPECT_THAT(times("a"), ElementsAre(0));
  EXPECT_NEAR(finish(heat + "'t > 0.25'")["time"], 0.25, 1e-15);
  EXPECT_EQ(times("a").size(), 2U);
  const auto never = finish(heat + "'maximum(u) > 2'");
  EXPECT_EQ(never["time"], 1);
  EXPECT_EQ(never["condition_met"], false);
  EXPECT_LT(never["error"], 1e-8);
}

TEST_F(StopWhen, ARunEndsBeforeItsBlowUp) {
  folder.write("pole.toml", R"toml(
equation = { type = "heat", rate = "u", initial = 1, exact = "1/(1 - t)" }
grid = { x = [0, 1], points = 4, boundary = "periodic" }
time = { end = 1, tolerance = 1e-8, stop_when = "maximum(u) >= 10" })toml");
  const auto summary = finish("pole.toml");
  EXPECT_NEAR(summary["time"], 0.9, 1e-8);
  EXPECT_LT(summary["error"], 1e-7);
  const auto study = json_of("converge pole.toml --steps 100,200 --set method.nodes=radau:2");
  EXPECT_NEAR(study["time"], 0.9, 1e-4);
  EXPECT_NEAR(study["runs"][1]["order"], 3, 0.1);
  EXPECT_EQ(ahat("converge pole.toml --steps 4 --set 'time.stop_when=t < 1'").code, 2);
}

TEST_F(StopWhen, AnExtendedRunStopsThereAndIsThenFinished) {
  const std::string stepped = halved + " --set time.step=0.125";
  const auto whole = finish(stepped + " --out whole");
  EXPECT_EQ(
      finish(stepped + " --out a --set time.end=0.5 --set output.snapshots=2")["condition_met"],
      false);
  finish(stepped + " --out a --resume");
  EXPECT_EQ(times("a"), times("whole"));
  EXPECT_TRUE(folder.read("a/final.npy") == folder.read("whole/final.npy"));

  const auto before = files_in("whole");
  const Exit again = run(stepped + " --out whole --resume --set time.end=2 --json");
  EXPECT_THAT(again.err, HasSubstr("finished already, since time.stop_when holds"));
  EXPECT_EQ(nlohmann::json::parse(again.out), whole);
  EXPECT_TRUE(files_in("whole") == before);

  // As after a kill between the last checkpoint and the summary.
  for (const char* lost : {"summary.json", "final.npy"})
    std::filesystem::remove(folder.path() / "whole" / lost);
  EXPECT_EQ(finish(stepped + " --out whole --resume"), whole);
  EXPECT_TRUE(files_in("whole").at("final.npy") == before.at("final.npy"));
  EXPECT_EQ(times("whole"), times("a"));
}

TEST_F(StopWhen, CoarseFixedStepsWarnOfTheStateWithinThem) {
  const auto summary = finish(
      "heat.toml --set time.steps=1 --set output.snapshots=0 --set equation.diffusion=100 --set "
      "'time.stop_when=t > 0.4'");
  EXPECT_THAT(summary["warnings"].dump(), HasSubstr("The final state lies within a step"));
}

TEST_F(StopWhen, BadConditionsAreRefused) {
  expect_bad_settings("heat.toml", {{"time.stop_when=u < 1", "reduce it with integral()"},
                                    {"time.stop_when=maximum(u)", "must compare"},
                                    {"time.stop_when=maximum(v) < 1", "unknown name 'v'"}});
}

TEST_F(StopWhen, TheLibraryTakesACallable) {
  const Problem<double> problem = heat(Grid({{{0, 1}, 31}}), {.diffusion = 0.1});
  Vector<double> u = problem.sample(Formula("sin(pi*x)"));
  Collocation stepper(problem, radau(4));
  const Summary summary =
      integrate(stepper, u, {.end = 5, .tolerance = 1e-8}, {}, [&](double t, const auto& state) {
        return problem.observe(Formula("maximum(u)"), state, t) < 0.5;
      });
  EXPECT_TRUE(summary.condition_met);
  EXPECT_NEAR(summary.time, half_life, 1e-7);
  EXPECT_NEAR(u[15], 0.5, 1e-14);
}

}  // namespace
}  // namespace ahat::detail::cases
