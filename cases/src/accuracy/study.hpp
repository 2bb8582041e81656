#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ahat/run.hpp"

#include "run/outcome.hpp"

namespace ahat::detail::cases {

/// What, other than the time step, may be setting an error.
enum class Limit { none, space, reference, rounding };

/// A relative l2 error at the end, and the order that it shows against the run before.
struct Measurement {
  double error = 0;
  std::optional<double> order{};
  Limit limit = Limit::none;
};

/// A run that failed has no measurements.
struct StudyRun {
  std::int64_t steps = 0;
  Outcome outcome{};
  std::optional<Measurement> against_exact{};
  std::optional<Measurement> against_reference{};
};

/// A ReferenceSolution on the same grid, so that the distance from it is the error in time alone.
struct Reference {
  std::string method;
  std::int64_t steps = 0;
  double tolerance = 0;
  double accuracy = 0;  ///< its distance from the same, less refined
  std::vector<std::string> warnings{};
  std::optional<double> spatial_error{};  ///< its distance from the exact solution
};

struct Study {
  double end = 0;
  bool has_exact = false;
  std::vector<StudyRun> runs{};
  std::optional<Reference> reference{};
  std::optional<Outcome> failed_reference{};  ///< in its place, if it could not be computed
  std::vector<std::string> warnings{};        ///< of the ground state and of the runs

  /// Against the exact solution if there is one.
  const std::optional<Measurement>& main_measurement(const StudyRun& run) const {
    return has_exact ? run.against_exact : run.against_reference;
  }
};

template <StateScalar Scalar>
struct StudyPlan {
  Problem<Scalar> problem;
  Vector<Scalar> initial;
  double end = 0;
  Integrator integrator;
  std::vector<std::int64_t> steps;        ///< at least one count, all positive and distinct
  std::optional<Vector<Scalar>> exact{};  ///< at the end
  ProgressCallback progress{};
  std::vector<double> stops{};
  std::vector<int> exact_fields{};  ///< those for which `exact` counts, if not all
};

/// Runs the integrator with each number of steps, going on past any that fails, and then refines a
/// reference until it is far more accurate than they are, or can get no better.
template <StateScalar Scalar>
Study study_convergence(const StudyPlan<Scalar>& plan);

/// An estimate of the bytes that a study takes, as for reference_memory().
double study_memory(double points, double own_points, int doubles_per_point,
                    const Integrator& integrator, std::size_t runs);

}  // namespace ahat::detail::cases
