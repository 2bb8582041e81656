#pragma once

#include <optional>
#include <string>

#include "ahat/detail/coefficients.hpp"
#include "ahat/method.hpp"

#include "exact/polynomial.hpp"

namespace ahat::detail {

/// What a Relaxation points to.
struct ExactRelaxation {
  Method method;
  std::string eigenvalues;
  /// The first eigenvalue that is not inside the unit circle, Besse's case aside.
  std::optional<std::string> inadmissible;
  /// Its coefficients are the Nordsieck corrector, and its values at the nodes are θ.
  Polynomial corrector;
  NordsieckCoefficients nordsieck;
};

}  // namespace ahat::detail
