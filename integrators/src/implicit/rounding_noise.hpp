#pragma once

#include "field_norms.hpp"
#include "implicit/stage_equations.hpp"

namespace ahat::detail {

/// Sets x to numbers within 1 of `mean`, which depend only on the points' indices.
void set_noise(const Layout& layout, std::size_t tile, double mean, Tile x);

/// Replaces by 0 what is infinite or NaN.
void keep_finite(Tile x);

/// Finds how far rounding keeps an iteration from converging. A derivative in G magnifies it, and a
/// field that is fed by a difference of larger terms may hold nothing else.
///
/// G is evaluated again with the last bits of the stages changed (Moré and Wild, "Estimating
/// computational noise").
class RoundingNoise {
 public:
  RoundingNoise(const Model& model, StageEquations& equations, int stages, Work& work);

  /// For each field, the size of which its noise is the part `tolerance`. `to_errors` turns a
  /// change of G into that of the stages. The term is left prepared for z.
  PerField least_sizes(const Fields& z, double tolerance, TileVisitor to_errors);

 private:
  const Layout& layout_;
  StageEquations& equations_;
  Work& work_;
  FieldNorms norms_;
  Fields moved_;  ///< the stages, and then G there
};

}  // namespace ahat::detail
