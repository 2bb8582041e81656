#pragma once

#include <complex>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "ahat/ahat.hpp"

#include "support/errors.hpp"

namespace ahat::testing {

struct Found : GroundState {
  Vector<Complex> u;
};

/// For a search that leaves no doubt. There is a guess for each field.
inline Found lowest(const Problem<Complex>& problem, const std::vector<std::string>& guesses,
                    const GroundStateOptions& options = {}) {
  std::vector<Function<Complex>> functions;
  functions.reserve(guesses.size());
  for (const std::string& guess : guesses) functions.emplace_back(Formula(guess));
  Vector<Complex> u = problem.sample_fields(functions);
  const GroundState state = ground_state(problem, u, options);
  EXPECT_THAT(state.warnings, ::testing::IsEmpty());
  return {state, u};
}

/// Expects that in real time each field only turns its phase, at the rate of its own μ.
inline void expect_stationary(const Problem<Complex>& problem, const Found& found) {
  constexpr double end = 0.02;
  Vector<Complex> u = found.u;
  Collocation stepper(problem, radau(4));
  integrate(stepper, u, {.end = end, .steps = 2});
  const Index points = u.size() / problem.fields();
  for (int c = 0; c < problem.fields(); ++c) {
    const Complex turn = std::polar(1.0, -found.chemical_potentials.at(c) * end);
    EXPECT_LT(
        relative_error(u.segment(c * points, points), turn * found.u.segment(c * points, points)),
        1e-9)
        << c;
  }
}

inline Grid line_of(Index points) { return Grid::periodic({-12, 12}, points, Scheme::spectral); }

inline const std::string bell = "exp(-x^2)";

}  // namespace ahat::testing
