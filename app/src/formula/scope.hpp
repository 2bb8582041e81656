#pragma once

#include <complex>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formula/graph.hpp"

namespace ahat::app {

using Parameters = std::map<std::string, std::complex<double>, std::less<>>;

/// The arguments of a coefficient, in their order: the state, the coordinates, the time.
struct Signature {
  std::string_view state{};  ///< "u" or "rho"; empty if it is no argument
  int dimension = 0;
  bool time = false;

  std::vector<std::pair<std::string_view, Variable>> arguments() const;
};

/// Whether some formula has a variable of this name.
bool is_variable_name(std::string_view name);

/// pi, i and e. A parameter may take the name of the last.
const Parameters& built_in_constants();

}  // namespace ahat::app
