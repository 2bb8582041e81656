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
  explicit MeanJacobianFinder(const Model& model)
      : layout_(model.layout()),
        fields_(model.shape().components),
        ranges_(layout_.tiles()),
        couplings_(layout_.tiles() * fields_ * fields_) {}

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
  };

  void measure(std::size_t tile, ConstTile jacobian, const StageEquations& equations);
  double coupling_radius() const;
  Range whole(FunctionRef<Range(const Ranges&)> part) const;

  const Layout& layout_;
  int fields_;
  std::vector<Ranges> ranges_;
  std::vector<double> couplings_;  ///< the largest_couplings() of each tile
};

}  // namespace ahat::detail
