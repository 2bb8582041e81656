// The errors quoted here come from a separate implementation of both integrators, with sparse
// direct solves. The size of a blow-up depends on rounding, so only its fact is tested.

#include <cmath>
#include <sstream>
#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "app/scratch_folder.hpp"
#include "commands.hpp"
#include "counterexamples/experiment.hpp"
#include "counterexamples/test_problem.hpp"

namespace ahat::detail::cases {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;

const std::string collocation = "collocation";
const std::string linearly_implicit = "linearly-implicit";

/// One method's errors, row by row. A run that failed counts as infinite.
std::vector<double> errors_of(const Experiment& experiment, const std::string& nodes,
                              const std::string& integrator) {
  std::vector<double> errors;
  for (const Trial& trial : experiment.trials) {
    if (trial.nodes != nodes || trial.integrator != integrator) continue;
    EXPECT_EQ(trial.certified, nodes == experiment.neighbour || experiment.refusal.empty());
    EXPECT_EQ(trial.status == "ok", trial.error.has_value());
    errors.push_back(trial.error.value_or(HUGE_VAL));
  }
  EXPECT_FALSE(errors.empty());
  return errors;
}

/// To the two digits given.
auto about(double error) { return testing::DoubleNear(error, 0.04 * error); }
const auto any = testing::_;
const auto ruined = testing::Gt(100);

TEST(Counterexamples, AFinerMeshBlowsUpHeat) {
  const Experiment heat = refine_mesh(TestEquation::heat);  // 31, 63, …, 2047 points
  EXPECT_THAT(heat.refusal, HasSubstr("Â-stable"));
  EXPECT_THAT(errors_of(heat, heat.suspect, linearly_implicit),
              ElementsAre(any, any, about(1.3e-4), any, ruined, ruined, ruined));
  EXPECT_THAT(errors_of(heat, heat.suspect, collocation),
              ElementsAre(any, any, testing::Lt(1e-3), any, ruined, ruined, ruined));
  const auto steady = about(1.4e-4);
  EXPECT_THAT(errors_of(heat, "gauss:2", linearly_implicit),
              ElementsAre(any, any, steady, steady, steady, steady, steady));
  EXPECT_THAT(errors_of(heat, "gauss:2", collocation), Each(testing::Lt(1e-7)));
}

TEST(Counterexamples, AFinerMeshBlowsUpNls) {
  const Experiment nls = refine_mesh(TestEquation::nls);  // 31, 63, …, 1023 points
  EXPECT_THAT(nls.refusal, HasSubstr("Î-stable"));
  for (const std::string& integrator : {collocation, linearly_implicit}) {
    EXPECT_THAT(errors_of(nls, nls.suspect, integrator),
                ElementsAre(testing::Lt(0.01), testing::Lt(0.01), any, ruined, ruined, ruined));
    EXPECT_THAT(errors_of(nls, "gauss:2", integrator), Each(testing::Lt(0.01)));
  }
  EXPECT_THAT(errors_of(nls, "gauss:2", linearly_implicit)[3], about(2.4e-3));
}

// In the next three, the rows have 10, 20, 40 and 80 steps.

TEST(Counterexamples, TheFiveNodesPassTheGateAndConvergeWithoutDamping) {
  const Experiment nls = refine_steps(TestEquation::nls);
  EXPECT_EQ(nls.refusal, "");
  for (const std::string& nodes : {nls.suspect, nls.neighbour}) {
    EXPECT_THAT(errors_of(nls, nodes, linearly_implicit),
                ElementsAre(any, about(7.2e-5), about(2.5e-6), about(8.0e-8)));
    EXPECT_LT(errors_of(nls, nodes, collocation).back(), 1e-8);
  }
}

TEST(Counterexamples, WeakDampingBreaksTheFiveNodes) {
  const Experiment damped = refine_steps(TestEquation::damped_nls);
  EXPECT_THAT(damped.refusal, HasSubstr("Â-stable"));
  for (const std::string& integrator : {collocation, linearly_implicit}) {
    EXPECT_THAT(errors_of(damped, damped.suspect, integrator),
                ElementsAre(any, ruined, ruined, ruined));
  }
  EXPECT_THAT(errors_of(damped, "gauss:5", linearly_implicit),
              ElementsAre(any, about(6.7e-5), about(2.3e-6), about(7.4e-8)));
  EXPECT_LT(errors_of(damped, "gauss:5", collocation).back(), 1e-8);
}

TEST(Counterexamples, PlainHeatDoesNotBreakTheFiveNodes) {
  const Experiment heat = refine_steps(TestEquation::heat);
  EXPECT_THAT(heat.refusal, HasSubstr("Â-stable"));
  EXPECT_THAT(errors_of(heat, heat.suspect, linearly_implicit),
              ElementsAre(any, about(1.5e-6), about(4.4e-8), about(1.3e-9)));
  EXPECT_LT(errors_of(heat, heat.suspect, collocation).back(), 1e-12);
}

// With 20 and 21 steps a fixed-point iteration for the first step diverges, but its equations have
// a solution, which Newton's method finds.
TEST(Counterexamples, TheRootSevenNodesConvergeBetweenResonances) {
  const Experiment missed = miss_resonances();
  EXPECT_THAT(missed.refusal, HasSubstr("Î-stable"));
  for (const std::string& nodes : {missed.suspect, missed.neighbour}) {
    EXPECT_THAT(errors_of(missed, nodes, linearly_implicit),
                ElementsAre(about(1.24e-4), about(9.7e-5), about(7.7e-5), about(6.2e-5)));
    EXPECT_THAT(errors_of(missed, nodes, collocation), Each(testing::Lt(2e-6)));
  }
}

const TestProblem coarse_nls{TestEquation::nls, 255};

double stage_error(const Method& method, bool is_linearly_implicit, double h) {
  Experiment experiment;
  add_trials(experiment, {integrator_for(method, is_linearly_implicit, TestEquation::nls)},
             {coarse_nls, 7 * h, {7}, true});
  return experiment.trials.at(0).stage_error.value_or(HUGE_VAL);
}

TEST(Counterexamples, TheRootSevenNodesResonateWhereTheSpectrumSays) {
  const Method suspect = nodes("1/4,1/2-sqrt(7)/14,1/2,1/2+sqrt(7)/14,3/4");
  const Resonances resonances = predict_resonances(suspect, coarse_nls, 0.28, 0.30);
  for (const bool implicit : {false, true}) {
    const std::vector<double>& steps =
        implicit ? resonances.linearly_implicit : resonances.collocation;
    ASSERT_GE(steps.size(), 3);
    for (std::size_t k = 1; k < steps.size(); ++k) {
      const double between = (steps[k - 1] + steps[k]) / 2;
      EXPECT_GT(stage_error(suspect, implicit, steps[k]),
                30 * stage_error(suspect, implicit, between));
      EXPECT_LT(stage_error(gauss(5), implicit, steps[k]),
                1.5 * stage_error(gauss(5), implicit, between));
    }
  }
}

TEST(Counterexamples, ACertifiedMethodHasNoResonances) {
  const Resonances none = predict_resonances(gauss(5), coarse_nls, 0.01, 1);
  EXPECT_THAT(none.collocation, testing::IsEmpty());
  EXPECT_THAT(none.linearly_implicit, testing::IsEmpty());
}

// In the next two, the rows have 1023, 4095, 5119, 5759, 6143 and 6655 points.

TEST(Counterexamples, ABackwardSubstepIsHarmlessWithoutDamping) {
  const Experiment nls = refine_mesh_for_splitting(TestEquation::nls);
  EXPECT_EQ(nls.refusal, "");
  EXPECT_THAT(errors_of(nls, "yoshida:4", "splitting"), Each(about(4.9e-4)));
  EXPECT_THAT(errors_of(nls, "strang", "splitting"), Each(about(3.9e-3)));
}

TEST(Counterexamples, ABackwardSubstepGrowsAsPredictedUnderDamping) {
  const Experiment damped = refine_mesh_for_splitting(TestEquation::damped_nls);
  EXPECT_THAT(damped.refusal, HasSubstr("substep 2 of L goes backward"));
  EXPECT_THAT(errors_of(damped, "yoshida:4", "splitting"),
              ElementsAre(about(4.4e-4), about(4.4e-4), any, ruined, ruined, ruined));
  EXPECT_THAT(errors_of(damped, "strang", "splitting"), Each(about(3.6e-3)));

  ASSERT_EQ(2 * damped.growth.size(), damped.trials.size());
  EXPECT_GT(damped.growth.back().first_step, 1e7);
  for (std::size_t k = 0; k < damped.growth.size(); ++k) {
    const double measured = damped.trials[2 * k].growth.value_or(HUGE_VAL);
    EXPECT_NEAR(std::log10(measured), std::log10(damped.growth[k].first_step), 1) << "row " << k;
    EXPECT_LT(damped.trials[2 * k + 1].growth.value_or(HUGE_VAL), 1);
  }
}

TEST(CounterexamplesCommand, GoesOnPastFailuresAndWritesItsReport) {
  const ScratchFolder folder;
  std::ostringstream out;
  std::ostringstream err;
  ASSERT_EQ(app::counterexamples_command({folder.path(), true}, out, err), 0);
  EXPECT_EQ(err.str(), "");
  EXPECT_EQ(folder.read("summary.json"), out.str());

  const nlohmann::json experiments = nlohmann::json::parse(out.str()).at("experiments");
  ASSERT_EQ(experiments.size(), 9);
  int failures = 0;
  for (const auto& experiment : experiments) {
    EXPECT_LT(experiment.at("reference_accuracy"), 1e-10) << experiment["name"];
    for (const auto& run : experiment.at("runs")) {
      if (run.at("status") == "ok") continue;
      ++failures;
      EXPECT_EQ(run.at("certified"), false) << run;
      EXPECT_EQ(run.at("error"), nullptr);
    }
  }
  EXPECT_GT(failures, 0);

  EXPECT_THAT(folder.read("report.html"), HasSubstr("Refused: "));
  EXPECT_THAT(folder.read("counterexample-splitting.csv"), HasSubstr("predicted"));
  for (const std::string name : {"mesh", "damping", "resonance"}) {
    EXPECT_THAT(folder.read("report.html"), HasSubstr("<figure id=\"counterexample-" + name));
    EXPECT_THAT(folder.read("counterexample-" + name + ".csv"), HasSubstr("gauss:"));
  }
}

}  // namespace
}  // namespace ahat::detail::cases
