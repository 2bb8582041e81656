#pragma once

#include <complex>
#include <string>

#include "ahat/detail/archive.hpp"

#include "field_norms.hpp"
#include "implicit/stage_equations.hpp"

namespace ahat::detail {

/// K = ∂G/∂u − J: what the derivative of a term holds beyond its pointwise Jacobian, such as Δ 3u²
/// for lap(u³). It is never formed (Knoll and Keyes, "Jacobian-free Newton–Krylov methods").
///
/// A term that has been prepared for z + δx and is evaluated at z has changed by δ K x. Each member
/// leaves the term prepared for such a moved state.
class NonlocalPart {
 public:
  NonlocalPart(const Model& model, StageEquations& equations, int stages, Work& work);

  /// Hands over the tiles of K x, at the stages z where G is g. `sizes` are the l2 norms of the
  /// fields, none of them 0.
  void multiply(const Fields* z, const Fields& g, const Fields& x, const PerField& sizes,
                TileVisitor take);

  /// Measures the strength of K at the start of the step, for fixed-point iteration with κ. The
  /// bound stands for the contraction rate if it is small, or if no solves are to be made.
  void measure(std::complex<double> kappa, bool may_solve);

  /// For terms that are pointwise.
  void forget() { strength_ = {}; }

  struct Strength {
    double contraction_rate = 0;  ///< of (B − L − κ)⁻¹K
    double bound = 0;             ///< h ρ(A) ‖K‖
  };

  Strength strength() const { return strength_; }

  void serialize(Archive& archive, const std::string& prefix);

 private:
  const Layout& layout_;
  StageEquations& equations_;
  Work& work_;
  FieldNorms norms_;
  Fields moved_;
  Fields start_terms_;  ///< G at Z = 0
  Fields mode_;
  Strength strength_;
};

}  // namespace ahat::detail
