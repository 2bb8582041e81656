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
  PerField state;         ///< the mean |u| of each field, or a guess where that is 0
  double effective_step;  ///< h ρ(A)

  /// With z null, at the start of the step.
  static DifferenceScale of(const StageEquations& equations, const Layout& layout, const Fields* z,
                            double effective_step);

  /// The l2 norms of so many stages with these means.
  PerField norms(const StageEquations& equations, int stages) const;

  /// One real length for each stage and component, at the state u + z where G is g.
  void lengths(ConstTile u, ConstTile z, ConstTile g, Tile out) const;
};

/// Sets `jacobian` to J at the stages u + z, where G is g. For a real state, a length that
/// leaves the domain of G is reversed.
void differentiate(const Layout& layout, const TermEvaluator& term, std::size_t tile, ConstTile u,
                   ConstTile z, ConstTile g, Tile lengths, Tile jacobian);

/// Shows `use` the tiles of J at the start of a step. `term` has one stage.
void visit_jacobian(const Layout& layout, const StageEquations& equations, TermEvaluator& term,
                    FunctionRef<void(std::size_t tile, ConstTile jacobian)> use);

/// y ← y + a J x.
void add_product(double a, ConstTile jacobian, ConstTile x, Tile y);

/// Sets the scalar d to the mean over the stages of that part of one block.
void mean_entry(ConstTile jacobian, int row, int column, Tile d);

/// The same for each block of the diagonal.
void mean_diagonal(ConstTile jacobian, Tile d);

/// The same without growth, so that Re d ≤ 0.
void stable_diagonal(ConstTile jacobian, Tile d);

/// Sets a matrix, by rows, to the largest size of each block of J that couples two fields.
void largest_couplings(ConstTile jacobian, double* matrix);

/// The rate at which its own block of J surely damps or turns a change of each stage and component:
/// |d| − |c|, or 0. Growth does not count towards |d|.
void own_rates(ConstTile jacobian, Tile rates);

/// The same less Gershgorin's radius, the sum of the entries that couple it to other components.
void stiff_rates(ConstTile jacobian, Tile rates);

/// Whether the coupling alone could make a real state grow at a fair part of this rate. One stage.
bool couples_strongly(ConstTile jacobian, double rate);

/// Sets `inverse`, laid out as J is, to (rate + damping − J)⁻¹ at the first points. The diagonal
/// `damping` has the shape of the stages, and keeps each pivot from falling below the rate. For one
/// real field it would be max(J, 0).
void invert_without_growth(ConstTile jacobian, std::size_t points, double rate, Tile inverse,
                           Tile damping);

/// How fast a real state might grow at some point of the last stage, by itself or through a
/// coupling, as that damping shows.
double local_growth(ConstTile jacobian, ConstTile damping, double rate);

}  // namespace ahat::detail
