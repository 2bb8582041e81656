#pragma once

#include <cmath>
#include <string>
#include <variant>
#include <vector>

#include "ahat/problem.hpp"

namespace ahat::benchmarks {

using AnyProblem = std::variant<Problem<double>, Problem<Complex>>;

/// A case that runs within this process, under the clock of `ahat run`.
struct Trial {
  std::string name;  ///< of a file in cases/, without its extension
  std::vector<std::string> overrides{};
  int threads = 1;
  AnyProblem (*lambdas)() = nullptr;  ///< makes a problem to stand in for the case's own

  Trial with(const std::vector<std::string>& more) const;

  /// In so many equal steps of splitting.
  Trial split(int steps) const;

  AnyProblem problem() const;
};

/// The least times of several runs, in seconds.
struct Timing {
  double whole = HUGE_VAL;  ///< making the stepper, and all steps
  double step = HUGE_VAL;   ///< the mean after the first step, which allocates and factors
  double iterations_per_step = 0;
  double substeps_per_step = 0;
  Index points = 0;
  int stages = 0;
  std::vector<double> state{};  ///< at the end; real and imaginary parts interleaved

  double iteration_per_point_and_stage() const {
    return step / (iterations_per_step * static_cast<double>(points * stages));
  }
};

/// The trials take turns, so that a noisy moment slows them all.
std::vector<Timing> time_in_turns(const std::vector<Trial>& trials, int repeats);

}  // namespace ahat::benchmarks
