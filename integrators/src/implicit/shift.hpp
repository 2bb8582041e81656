#pragma once

#include <complex>
#include <vector>

#include "implicit/stage_equations.hpp"

namespace ahat::detail {

/// A constant κ that fixed-point iteration moves from the pointwise term into L.
struct Shift {
  std::complex<double> kappa = 0;
  double stiffness = 0;  ///< h ρ(A) max |J − κ|
  double growth = 0;     ///< max Re J
};

/// Finds the Shift of a step from the range of J at its start.
class ShiftFinder {
 public:
  explicit ShiftFinder(const Layout& layout) : layout_(layout), ranges_(layout.tiles()) {}

  Shift find(const StageEquations& equations);

 private:
  struct Range {
    double least;
    double most;
  };

  /// Of the real and the imaginary part of d, where J x = d x + c conj(x).
  struct Ranges {
    Range everywhere[2];
    Range occupied[2];  ///< where the state is not negligible
  };

  Range whole(FunctionRef<Range(const Ranges&)> part) const;

  const Layout& layout_;
  std::vector<Ranges> ranges_;
};

}  // namespace ahat::detail
