#pragma once

#include <complex>
#include <string>
#include <vector>

#include "ahat/detail/status.hpp"

#include "field_norms.hpp"
#include "implicit/rounding_noise.hpp"
#include "implicit/solve_goal.hpp"
#include "implicit/stage_equations.hpp"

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
  /// The 1-norms that an iteration finds in a field of a tile.
  struct Sums {
    double residual = 0;
    double solution = 0;  ///< of its linear solve
  };

  /// What is known of the sizes of the fields, in one solve.
  struct Sizes {
    PerField l1{};
    PerField l2{};
    PerField least{};    ///< in l2, from the noise of G
    bool grows = false;  ///< whether the increments of some field are larger than its state
  };

  /// Relative to its size, for the field where each is largest.
  struct Progress {
    double residual = 0;  ///< in l1
    double solve_error = 0;
    bool is_finite = true;
  };

  Progress progress(bool refining);
  double relative_error(const Fields& z);

  /// Sets a sum of each field to that of term(part). part(x) selects planes of the field.
  template <class Term>
  void add_up(std::size_t tile, double Sums::*sum, int stages, const Term& term);
  void measure_solution(std::size_t tile, ConstTile x);

  // Two forms of an iteration: the one above, and the same as a correction from the residual with
  // L applied. Only the second is free of the error of the eigenbasis.
  void substitute(Fields& z, bool first, bool holds_increments);
  void refine(Fields& z);

  void evaluate(std::size_t tile, ConstTile z, Tile g) const;
  void hold(std::size_t tile, ConstTile z, Tile w, Tile held) const;
  void advance(std::size_t tile, ConstTile next, Tile w);
  void measure(std::size_t tile, ConstTile next, Tile w);
  void finish_whole_fields(const Fields& z);

  const Layout& layout_;
  StageEquations& equations_;
  Work& work_;
  int fields_;
  std::complex<double> kappa_ = 0;
  bool pointwise_ = true;
  bool may_end_ = false;    ///< whether this iteration leaves Z, and measures in l2
  std::vector<Sums> sums_;  ///< by tile, so that their total does not depend on the threads
  FieldNorms residual_;
  RoundingNoise noise_;
  Sizes sizes_;
  Fields held_;  ///< W, for a term that is not pointwise and so needs all of Z
  int last_iterations_ = 0;
  double error_ = 0;
};

}  // namespace ahat::detail
