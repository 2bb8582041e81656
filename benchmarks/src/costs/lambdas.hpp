#pragma once

#include <string>
#include <vector>

#include "costs/trial.hpp"

namespace ahat::benchmarks {

/// A case with formulas, and its problem as a user would write it in C++.
struct Twins {
  std::string label;
  Trial formulas;
  AnyProblem (*lambdas)();
};

std::vector<Twins> twins();

}  // namespace ahat::benchmarks
