#pragma once

#include <complex>

#include "ahat/detail/status.hpp"

#include "implicit/solve_goal.hpp"
#include "implicit/stage_equations.hpp"
#include "norms.hpp"

namespace ahat::detail {

/// Fixed-point iteration for the stages, with W(Z) = G(u + Z) − κZ held at its last value:
///
///     (B − L − κ) Z_new = L u + f + A⁻¹a0 F(u) + W(Z_old).
///
/// The residual of Z_new is then W(Z_new) − W(Z_old), which costs no product with L. The gate has
/// bounded (I − hAL)⁻¹, so a small residual means a small error, whatever κ is.
class FixedPoint {
 public:
  FixedPoint(const Model& model, StageEquations& equations, int stages, Work& work);

  /// Improves the guess in z.
  Status solve(Fields& z, std::complex<double> kappa, SolveGoal goal);

  /// The relative error that the last solve is thought to have left.
  double error() const { return error_; }

 private:
  void substitute(Fields& z, bool first);
  void refine(Fields& z);
  void evaluate(std::size_t tile, ConstTile z, Tile w) const;
  void measure(std::size_t tile, ConstTile z);
  void measure_whole_fields(const Fields& z);
  void update_residual(std::size_t tile, ConstTile z);

  const Layout& layout_;
  StageEquations& equations_;
  Work& work_;
  std::complex<double> kappa_ = 0;
  Fields held_;  ///< W
  TiledNorm residual_;
  TiledNorm increments_;
  TiledNorm correction_;
  double error_ = 0;
};

}  // namespace ahat::detail
