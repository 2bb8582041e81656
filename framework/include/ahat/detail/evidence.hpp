#pragma once

#include <complex>
#include <optional>
#include <string>
#include <vector>

#include "ahat/detail/root_count.hpp"
#include "ahat/stability.hpp"

// The steps behind the verdicts as plain data, for a proof that people can read.

namespace ahat::detail {

struct Number {
  std::string exact;    ///< "-1/2+sqrt(7)/14"
  std::string decimal;  ///< to six digits, also beyond the range of a double
};

/// Lowest power first; empty for zero.
using Coefficients = std::vector<Number>;
using Roots = std::vector<std::complex<double>>;

struct Evidence {
  Coefficients node_polynomial;  ///< π; empty for a Tableau
  Coefficients characteristic;   ///< χ_A
  Coefficients Q;                ///< det(I − zA)
  Coefficients p;                ///< R = p/q in lowest terms
  Coefficients q;
  Coefficients cancelled;             ///< Q/q
  Coefficients E;                     ///< |q(iy)|² − |p(iy)|², in powers of y²
  std::optional<Number> at_infinity;  ///< R(∞); empty if R is unbounded

  RootCount singularity_count;
  RootCount pole_count;
  Roots singularities;  ///< the roots of Q, with multiplicity
  Roots poles;          ///< those of q

  /// At infinity (I − zA)⁻¹ and z bᵀ(I − zA)⁻¹ behave like |z| to these powers.
  int resolvent_growth = 0;
  int weight_growth = 0;

  /// The test of Dujardin and Lacroix-Violet: I-stable, and χ_A has no root with Re ≤ 0.
  bool sufficient_test = false;
  /// The largest rounding of a decimal or double in the input; 0 if it is all exact.
  double rounding = 0;
  /// The notions that hold for the input, but not for the exact method that it looks like.
  std::vector<Notion> holding_by_rounding;
};

Evidence evidence_of(const Stability& stability);

/// The roots of p, with multiplicity.
Roots zeros_of(const Stability& stability);

/// Samples at z = iy for y > 0, dense enough to show every peak.
struct AxisProfile {
  std::vector<double> y;
  std::vector<double> resolvent;  ///< ‖(I − zA)⁻¹‖₂
  std::vector<double> weights;    ///< ‖z bᵀ(I − zA)⁻¹‖₂
  std::vector<double> modulus;    ///< |R|
};

AxisProfile axis_profile(const Stability& stability);

/// "-0.04367+6.981i", "7.055i", "2".
std::string to_string(std::complex<double> z, int digits = 5);

}  // namespace ahat::detail
