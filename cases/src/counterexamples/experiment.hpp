#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ahat/method.hpp"

#include "case/integrator.hpp"
#include "counterexamples/test_problem.hpp"

namespace ahat::detail::cases {

/// One run. Its errors are relative, in l2, and in time alone.
struct Trial {
  std::string nodes;  ///< or the name of a splitting method
  std::string integrator;
  bool certified = false;
  std::int64_t points = 0;
  std::int64_t steps = 0;
  double step = 0;
  std::string status{};  ///< "ok", "blow-up" or "solver-failed"
  std::int64_t steps_taken = 0;
  std::optional<double> error{};        ///< at the end, if the run got there
  std::optional<double> stage_error{};  ///< in the middle of the last step, if that was asked for
  std::optional<double> growth{};       ///< the factor by which the first step changed the norm
};

/// What varies from one row of an experiment to the next.
enum class Varied { points, steps, step };

/// Step sizes at which the stage equations of one kind of step are predicted to be singular.
struct Resonances {
  std::vector<double> collocation{};
  std::vector<double> linearly_implicit{};
};

/// What a backward substep is predicted to do on one mesh.
struct PredictedGrowth {
  double shortest_wave = 1;  ///< the factor by which the substep multiplies it
  double first_step = 1;     ///< that by which the first step multiplies the norm
};

/// Compares a suspect method with a certified neighbour, on one test equation. For nodes that is
/// the Gauss method with as many stages, and each runs with both integrators. For a splitting
/// method it is Strang's.
struct Experiment {
  std::string name;
  TestEquation equation = TestEquation::heat;
  Varied varied = Varied::steps;
  std::string suspect{};
  std::string neighbour{};
  std::string refusal{};          ///< the gate's, of the suspect; empty if it passes
  double reference_accuracy = 0;  ///< the most that a reference moved when its step was halved
  std::vector<Trial> trials{};    ///< row by row, each with the same methods in the same order
  Resonances resonances{};
  std::vector<PredictedGrowth> growth{};  ///< row by row, for splitting under damping

  bool is_splitting() const { return trials.at(0).integrator == "splitting"; }
  std::size_t methods_in_row() const { return is_splitting() ? 2 : 4; }
};

struct TrialPlan {
  TestProblem test;
  double end = test_end_time;
  std::vector<std::int64_t> steps{};
  bool with_stage_error = false;
};

/// Runs each integrator with each number of steps, and adds the trials to the experiment. Errors
/// are measured against a certified method of high order on the same mesh, whose step is halved
/// until that no longer matters.
void add_trials(Experiment& experiment, const std::vector<Integrator>& integrators,
                const TrialPlan& plan);

/// The step sizes in [least, greatest], ascending, at which h times a frequency of the NLS test
/// problem meets the point of the imaginary axis where I − zA is singular. There are none if there
/// is no such point.
///
/// The frequencies are λ − m in a linearly implicit step, and λ − 2m in a collocation step. Here λ
/// is an eigenvalue of iL, and m is the mean of |u|², which is constant since the mass is
/// conserved. The factor 2 arises because in collocation the rate N also responds to the
/// perturbation.
Resonances predict_resonances(const Method& method, const TestProblem& test, double least,
                              double greatest);

/// Step sizes across [least, greatest], ascending, that crowd round each resonance.
std::vector<double> steps_around(const Resonances& resonances, double least, double greatest);

/// On the damped NLS, the backward substep with the weight a multiplies the wave k by
/// g_k = exp(−a h λ_k), where λ_k is its rate of decay. Rounding leaves errors of the relative size
/// ε = 2⁻⁵³, spread over all waves. So the norm grows by √(1 + ε² mean g_k²), and the nonlinearity
/// moves that into long waves before the next substep can damp it.
PredictedGrowth predict_growth(const SplittingMethod& method, const TestProblem& test, double h);

/// Nodes 1/4, 1/3 at 40 steps on finer and finer meshes.
Experiment refine_mesh(TestEquation equation);

/// Five nodes that are Î-stable and not Â-stable, with more and more steps.
Experiment refine_steps(TestEquation equation);

/// Five nodes with √7, for which I − zA is singular on the imaginary axis: at step counts whose
/// steps miss the narrow resonances, and at step sizes that close in on them.
Experiment miss_resonances();
Experiment scan_resonances();

/// Yoshida's splitting of order 4 at 20 steps on finer and finer meshes, for NLS or damped NLS.
Experiment refine_mesh_for_splitting(TestEquation equation);

}  // namespace ahat::detail::cases
