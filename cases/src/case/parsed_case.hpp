#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "ahat/case.hpp"
#include "ahat/ground_state.hpp"
#include "ahat/integrate.hpp"
#include "ahat/problem.hpp"

#include "case/case_domain.hpp"
#include "case/integrator.hpp"
#include "case/setting.hpp"

namespace ahat::detail::cases {

inline constexpr std::int64_t max_steps = 1'000'000'000'000'000;
inline constexpr std::int64_t max_snapshots = 1'000'000;

/// What a Case holds.
struct CaseSource {
  Settings settings;
  bool allow_unstable = false;
  const Ranks* ranks = &Ranks::alone();
};

/// A copy of the case whose grid is divided among the ranks. They must all run it together.
Case divided_among(const Ranks& ranks, const Case& input);

/// What [equation] and [fields] describe.
template <StateScalar Scalar>
struct CaseProblem {
  Problem<Scalar> problem;
  std::vector<Function<Scalar>> initial;  ///< for each field
  std::vector<Function<Scalar>> exact;    ///< the same, with 0 where none is given
  std::optional<std::string> random_key;  ///< of a formula that draws random numbers
};

using AnyCaseProblem = std::variant<CaseProblem<double>, CaseProblem<Complex>>;

const Model& model_in(const AnyCaseProblem& equation);

/// A case that has been checked, with its grid or mesh, its problem and its integrator.
struct ParsedCase {
  Settings settings;
  CaseDomain space;
  AnyCaseProblem equation;
  std::optional<GroundStateOptions> ground_state;
  Schedule schedule;  ///< may lack steps if it ends at 0
  Integrator integrator;
  std::int64_t snapshots;
  std::int64_t checkpoint_every;  ///< steps; 0 leaves checkpoints to the clock
  bool writes_xdmf;
  Warnings warnings{};  ///< of values that are allowed, but probably not meant
  std::vector<Observable> observables{};
  std::optional<Observable> stop_when{};  ///< positive where time.stop_when holds

  /// The numbers of the fields that have an exact solution.
  std::vector<int> exact_fields() const;

  /// The class that the gate asks about.
  ProblemClass problem_class() const;

  /// "Schrödinger equation on 1023 points, from t = 0 to 2".
  std::string describe() const;
};

/// Throws InputError, naming the file, line, key, value and rule.
ParsedCase parse_case(const Case& input);

/// A case's formulas at the points.
template <StateScalar Scalar>
struct Samples {
  Vector<Scalar> initial;
  std::optional<Vector<Scalar>> exact;  ///< at the end
};

/// Throws InputError if a value is not finite. The exact solution need not be finite at an end that
/// time.stop_when may keep the run from.
template <StateScalar Scalar>
Samples<Scalar> sample(const ParsedCase& spec, const CaseProblem<Scalar>& equation);

/// time.stop_when as integrate() takes it, or nothing. It refers to the case.
template <StateScalar Scalar>
StopCondition<Scalar> stop_condition(const ParsedCase& spec);

/// Replaces u by the ground state, if the case asks for one. Throws IntegrationError, and leaves u
/// alone, if there is none to be found.
template <StateScalar Scalar>
std::optional<GroundState> find_ground_state(const ParsedCase& spec, const Problem<Scalar>& problem,
                                             Vector<Scalar>& u,
                                             const std::function<void(double fraction)>& progress);

}  // namespace ahat::detail::cases
