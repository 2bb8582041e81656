#pragma once

#include <span>

#include "functions/bound_function.hpp"

namespace ahat::detail {

/// The flux q of one field through a wall, as a function of the values w of all fields there.
struct FluxOfField {
  int field;
  const FunctionEvaluator* q;  ///< with one stage
};

/// A cell's centre lies behind the wall, so the value on the wall depends on the flux p itself:
///
///     p = q(w),  w = without_flux + resistance · p.
///
/// This solves that at the first `points` places of a tile, with Newton's method and a line search
/// that does not cross a pole of q. Where a single real q jumps over the solution, p is the flux
/// that keeps w at the jump. Where it finds no solution, p is NaN.
///
/// The three tiles are single fields with all components. `resistance` is null if it is 0.
void solve_for_flux(std::span<const FluxOfField> fluxes, std::size_t tile, std::size_t points,
                    ConstTile without_flux, const ConstTile* resistance, Tile p);

}  // namespace ahat::detail
