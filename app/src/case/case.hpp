#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <variant>

#include "ahat/ground_state.hpp"
#include "ahat/integrate.hpp"
#include "ahat/problem.hpp"

#include "case/options.hpp"
#include "case/scheme.hpp"
#include "case/setting.hpp"
#include "case/space.hpp"

namespace ahat::app {

inline constexpr std::int64_t max_steps = 1'000'000'000'000'000;
inline constexpr std::int64_t max_snapshots = 1'000'000;

/// What [equation] describes.
template <StateScalar Scalar>
struct Equation {
  Problem<Scalar> problem;
  Function<Scalar> initial;
  std::optional<Function<Scalar>> exact;
};

using AnyEquation = std::variant<Equation<double>, Equation<Complex>>;

/// A case file, checked and ready to run.
struct Case {
  Settings settings;
  Space space;
  AnyEquation equation;
  std::optional<GroundStateOptions> ground_state;
  Schedule schedule;  ///< may lack steps if it ends at 0
  Scheme scheme;
  std::int64_t snapshots;
  std::int64_t checkpoint_every;  ///< steps; 0 leaves checkpoints to the clock

  std::string name() const { return settings.file.stem().string(); }
  ProblemClass problem_class() const;

  /// "Schrödinger equation on 1023 points, from t = 0 to 2".
  std::string describe() const;
};

/// Throws InputError, naming the file, line, key, value and rule.
Case read_case(const CaseOptions& options);

/// A case's formulas at the points.
template <StateScalar Scalar>
struct Samples {
  Vector<Scalar> initial;
  std::optional<Vector<Scalar>> exact;  ///< at the end
};

/// Throws InputError if a value is not finite.
template <StateScalar Scalar>
Samples<Scalar> sample(const Case& spec, const Equation<Scalar>& equation);

/// Replaces u by the ground state, if the case asks for one. Throws IntegrationError, and leaves u
/// alone, if there is none to be found.
template <StateScalar Scalar>
std::optional<GroundState> settle(const Case& spec, const Problem<Scalar>& problem,
                                  Vector<Scalar>& u,
                                  const std::function<void(double fraction)>& progress);

}  // namespace ahat::app
