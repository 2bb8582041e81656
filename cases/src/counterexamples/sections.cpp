#include "counterexamples/sections.hpp"

#include <array>
#include <cmath>
#include <complex>

#include <fmt/format.h>

#include "ahat/stability.hpp"

namespace ahat::detail::cases {
namespace {

/// Where I − zA is singular, for a suspect that fails ASI.
std::complex<double> singular_point(const Experiment& experiment) {
  return Stability(nodes(experiment.suspect)).witness(Notion::asi).value().z.value();
}

ReportSection mesh_section() {
  const std::vector experiments{refine_mesh(TestEquation::heat), refine_mesh(TestEquation::nls)};
  return {
      "A finer mesh blows up",
      "These nodes lack A- and I-stability: |R(z)| > 1 far out on both axes. A coarse mesh has no "
      "eigenvalue out there, and the method looks as good as any. A finer mesh has, and each step "
      "multiplies its shortest waves. The certified neighbour stays accurate on every mesh. Where "
      "collocation fails, those waves have grown until the iteration for its stages no longer "
      "converges.",
      experiments,
      refinement_figure("counterexample-mesh",
                        "Error against the number of mesh points, at one step size.", experiments)};
}

ReportSection damping_section() {
  const std::vector experiments{refine_steps(TestEquation::nls),
                                refine_steps(TestEquation::damped_nls),
                                refine_steps(TestEquation::heat)};
  const std::complex<double> pole = singular_point(experiments.front());
  return {
      "Weak damping breaks an Î-stable method",
      fmt::format(
          "These nodes are Î-stable, and the gate passes them for NLS. But R has poles at "
          "−{:.4f} ± {:.2f}i, at an angle of {:.4f} from the imaginary axis. Damping turns the "
          "spectrum by {:.4f}, right past them. Plain heat has its spectrum on the negative "
          "real axis, where |R| ≤ 1, so it converges although the gate refuses it: the gate "
          "vouches for a whole class of problems, and does not predict each run.",
          std::abs(pole.real()), std::abs(pole.imag()),
          std::atan(std::abs(pole.real() / pole.imag())), std::atan(test_damping / test_kinetic)),
      experiments,
      refinement_figure(
          "counterexample-damping",
          "Error against the number of steps, for the five nodes 1/4, 1/3, 1/2, 2/3, 3/4. The "
          "gate passes them on the left only. On NLS, collocation levels off near 1e-9, the "
          "size of the short waves that come from cutting sech x off at the ends.",
          experiments)};
}

ReportSection resonance_section() {
  const std::vector experiments{scan_resonances(), miss_resonances()};
  return {"An A-stable method resonates",
          fmt::format(
              "These nodes are A-stable, with |R| = 1 on the imaginary axis. But I − zA is "
              "singular at z₀ = ±{:.3f}i, so the stages are unbounded where h times a frequency "
              "meets |z₀|. The frequencies are the eigenvalues λ of iL, less 2m in a collocation "
              "step and less m in a linearly implicit one, where m is the mean of |u|². A linearly "
              "implicit run starts with a collocation step, and so has both kinds. R itself has no "
              "pole at z₀, and only the nonlinearity carries a stage's error into the solution. "
              "The resonances are narrow: steps that miss them, as in the second table, converge.",
              std::abs(singular_point(experiments.front()))),
          experiments, resonance_figure(experiments.front())};
}

ReportSection splitting_section() {
  const std::vector experiments{refine_mesh_for_splitting(TestEquation::nls),
                                refine_mesh_for_splitting(TestEquation::damped_nls)};
  return {
      "A backward substep blows up under damping",
      "This splitting method has order 4, so one of its substeps of L goes backward. Without "
      "damping that is an isometry like the others. With damping it multiplies the shortest wave "
      "by a factor g, whose logarithm grows with the square of the number of points. Nothing shows "
      "until g lifts the rounding errors to the size of the solution. Then the nonlinearity moves "
      "them into long waves, which the next substep cannot damp. The predicted growth is that of "
      "errors of 2⁻⁵³ spread over all waves. Strang's method goes only forward, and is as accurate "
      "on every mesh. These runs start from exp(ix − x²/4).",
      experiments, splitting_figure(experiments[0], experiments[1])};
}

}  // namespace

Sections counterexample_sections(const std::function<void(double)>& progress) {
  constexpr std::array makers{mesh_section, damping_section, resonance_section, splitting_section};
  Sections sections;
  for (const auto make : makers) {
    if (progress) progress(static_cast<double>(sections.size()) / makers.size());
    sections.push_back(make());
  }
  return sections;
}

}  // namespace ahat::detail::cases
