#pragma once

#include "implicit/stage_equations.hpp"

namespace ahat::detail {

// The Jacobian J = ∂G/∂u of a pointwise term, on one tile.
//
// |u|²u has no complex derivative, so J is a real matrix at each point, with a column for each of
// the shape's reals. Column q = component · parts + part has the shape of a state, and for m stages
// its value at stage i is field q · m + i of the tile. The block of one complex component can be
// written as J x = d x + c conj(x). For a real one, d is the diagonal entry and c = 0.

/// The increments of the forward differences that give J.
struct DifferenceScale {
  double state;           ///< the mean |u| over the points, or 1 if that is 0
  double effective_step;  ///< h ρ(A)

  /// With z null, at the start of the step.
  static DifferenceScale of(const StageEquations& equations, const Layout& layout, const Fields* z,
                            double effective_step);

  /// One real length for each stage and component, at the state u + z where G is g.
  void lengths(ConstTile u, ConstTile z, ConstTile g, Tile out) const;
};

/// Sets `jacobian` to J at the stages u + z, where G is g. For a real scalar state, a length that
/// leaves the domain of G is reversed.
void differentiate(const Layout& layout, const TermEvaluator& term, std::size_t tile, ConstTile u,
                   ConstTile z, ConstTile g, Tile lengths, Tile jacobian);

/// Shows `use` the tiles of J at the start of a step. `term` has one stage.
void visit_jacobian(const Layout& layout, const StageEquations& equations, TermEvaluator& term,
                    FunctionRef<void(std::size_t tile, ConstTile jacobian)> use);

/// y ← y + a J x.
void add_product(double a, ConstTile jacobian, ConstTile x, Tile y);

/// Sets the one field d to the mean of J's diagonal over the stages.
void mean_diagonal(ConstTile jacobian, Tile d);

/// The same without growth, so that Re d ≤ 0.
void stable_diagonal(ConstTile jacobian, Tile d);

/// Gershgorin's radii: for each stage and component, the sum of the magnitudes of the entries that
/// couple it to other components.
void coupling_radii(ConstTile jacobian, Tile radii);

/// The rate at which J surely damps or turns a change of each stage and component: |d| − |c| less
/// the radius, or 0. Growth does not count towards |d|.
void stiff_rates(ConstTile jacobian, Tile rates);

}  // namespace ahat::detail
