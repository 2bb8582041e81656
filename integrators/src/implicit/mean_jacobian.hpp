#pragma once

#include <complex>
#include <vector>

#include "implicit/stage_equations.hpp"

namespace ahat::detail {

/// A constant κ ≈ J. Fixed-point iteration solves with L + κ and iterates on G − κu, which
/// contracts faster than G does.
struct MeanJacobian {
  std::complex<double> kappa = 0;
  double contraction_rate = 0;  ///< h ρ(A) max |J − κ|
  double growth = 0;            ///< the largest real part of J's diagonal
};

/// Finds the MeanJacobian of a step, as the middle of the range of J's diagonal at its start.
class MeanJacobianFinder {
 public:
  explicit MeanJacobianFinder(const Layout& layout) : layout_(layout), ranges_(layout.tiles()) {}

  MeanJacobian find(const StageEquations& equations);

 private:
  struct Range {
    double least;
    double most;
  };

  /// Of the real and the imaginary part of the diagonal, on one tile.
  struct Ranges {
    Range everywhere[2];
    Range occupied[2];  ///< where the state is not negligible
    double coupling;    ///< the largest of Gershgorin's radii
  };

  void measure(std::size_t tile, ConstTile jacobian, ConstTile u, double negligible);
  Range whole(FunctionRef<Range(const Ranges&)> part) const;

  const Layout& layout_;
  std::vector<Ranges> ranges_;
};

}  // namespace ahat::detail
