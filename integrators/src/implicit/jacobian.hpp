#pragma once

#include <complex>

#include "implicit/stage_equations.hpp"

namespace ahat::detail {

// The derivative J of the pointwise term, on one tile. |u|²u has no complex derivative, so J is a
// real 2 × 2 matrix at each point of a complex state: J x = d x + c conj(x). For m stages a tile of
// it has parts · m fields, and field q · m + i is the derivative of stage i by part q.

/// Sets the lengths over which differences are taken.
struct DifferenceScale {
  double state;  ///< the mean |u| over the points, or 1 if that is 0
  double reach;  ///< h ρ(A)

  /// With z null, at the start of the step.
  static DifferenceScale of(const Layout& layout, const StageEquations& equations, const Fields* z,
                            double reach);

  /// One real length for each stage, at the state u + z where the slope is g.
  void lengths(ConstTile u, ConstTile z, ConstTile g, Tile out) const;
};

/// Sets `jacobian` to the derivative at the stages u + z, where the slope is g. A length that
/// leaves the term's domain is reversed.
void differentiate(const Layout& layout, const Term& term, std::size_t tile, ConstTile u,
                   ConstTile z, ConstTile g, Tile lengths, Tile jacobian);

/// Shows `use` the tiles of J at the start of a step. `term` has one stage.
void visit_jacobian(const Layout& layout, const StageEquations& equations, Term& term,
                    FunctionRef<void(std::size_t tile, ConstTile jacobian)> use);

/// y ← y + a J x.
void add_product(double a, ConstTile jacobian, ConstTile x, Tile y);

/// The one field d, as its mean over the stages, and without growth: Re d ≤ 0.
void mean_diagonal(ConstTile jacobian, Tile d);

/// The rate at which J surely damps or turns a change of each stage, as real fields: |d| − |c| or
/// 0, where d counts without growth.
void stiff_rates(ConstTile jacobian, Tile rates);

}  // namespace ahat::detail
