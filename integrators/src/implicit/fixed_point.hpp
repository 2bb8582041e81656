#pragma once

#include <complex>
#include <string>
#include <vector>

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
///
/// The iteration is bound by memory, so W takes the place of Z in the caller's fields. Only an
/// iteration that may be the last leaves Z there.
class FixedPoint {
 public:
  FixedPoint(const Model& model, StageEquations& equations, int stages, Work& work);

  /// Improves the guess in z. A failure leaves z without useful values.
  Status solve(Fields& z, std::complex<double> kappa, SolveGoal goal);

  /// The relative error that the last solve is thought to have left.
  double error() const { return error_; }

  void serialize(Archive& archive, const std::string& prefix);

 private:
  /// The 1-norms that an iteration finds in a tile.
  struct Sums {
    double residual = 0;
    double solution = 0;  ///< of its linear solve
  };

  // Two forms of an iteration: the one above, and the same as a correction from the residual with
  // L applied. Only the second is free of the error of the eigenbasis.
  void substitute(Fields& z, bool first, bool holds_increments);
  void refine(Fields& z);

  void evaluate(std::size_t tile, ConstTile z, Tile g) const;
  void hold(std::size_t tile, ConstTile z, Tile w, Tile held) const;
  void advance(std::size_t tile, ConstTile next, Tile w);
  void measure(std::size_t tile, ConstTile next, ConstTile old_w);
  void finish_whole_fields(const Fields& z);

  const Layout& layout_;
  StageEquations& equations_;
  Work& work_;
  std::complex<double> kappa_ = 0;
  bool pointwise_ = true;
  bool may_end_ = false;    ///< whether this iteration leaves Z, and measures in l2
  std::vector<Sums> sums_;  ///< by tile, so that their total does not depend on the threads
  TiledNorm residual_;
  Fields held_;  ///< W, for a term that is not pointwise and so needs all of Z
  int last_iterations_ = 0;
  double error_ = 0;
};

}  // namespace ahat::detail
