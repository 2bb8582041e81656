#pragma once

#include <complex>
#include <cstddef>
#include <span>

#include "ahat/detail/fields.hpp"
#include "ahat/detail/function_ref.hpp"

namespace ahat::detail {

/// Receives one packed tile of a solve. It may overwrite the tile, which lasts only for the call.
using TileVisitor = FunctionRef<void(std::size_t tile, Tile values)>;

/// The linear part L, with the work space of one stepper. Neither member allocates, reads the
/// padding of what it is given, or leaves anything but zero in the padding of what it returns.
class ShiftedSolver {
 public:
  virtual ~ShiftedSolver() = default;

  /// out = L in, for each field of `in`.
  virtual void apply(const Fields& in, Fields& out) = 0;

  /// Prepares the systems I − σ_k L.
  virtual void factor(std::span<const std::complex<double>> shifts) = 0;

  /// Whether factor() costs as much as many solves, so that it pays to keep a step size longer.
  virtual bool costly_to_factor() const { return false; }

  /// Solves (I − σ_k L) x_k = r_k for all k, in complex fields even if L is real. `fill` writes
  /// each tile of r, and after that `take` receives each tile of x, so the caller's work on a tile
  /// joins the solver's while the tile is in cache. The solver picks the order and the threads.
  virtual void solve(TileVisitor fill, TileVisitor take) = 0;
};

/// A ShiftedSolver that factors its systems, and so can take a pointwise term into them. Its
/// rounding errors are local: where the solution is tiny, so are they.
class DirectSolver : public ShiftedSolver {
 public:
  /// Prepares the systems I − σ_k (L + diag d), in the place of those of factor(). The one field d
  /// has the parts of a state, and Re d ≤ 0. apply() still gives L alone.
  virtual void factor_with(std::span<const std::complex<double>> shifts, const Fields& d) = 0;
};

/// What a DirectSolver costs, beside the operator's ordinary ShiftedSolver.
enum class DirectCost {
  unavailable,  ///< there is none: on spectral grids, on several ranks, for a user's operator
  none,         ///< the ordinary solver is the direct one, as on a mesh
  low,          ///< it is made at once, and factors in the time of a few solves, as on a line
  high,         ///< it factors in the time of very many solves, as on a box
  excessive,    ///< its factors are so large that only the user may ask for it
};

/// The one system of a linearly implicit step, Σ_j B_ij X_j − (L + γ_i) X_i = R_i, solved directly.
class LinearStageSolver {
 public:
  virtual ~LinearStageSolver() = default;

  /// `fill` writes the tiles of R. False, with x spoilt, if the elimination was not stable.
  virtual bool solve(std::span<const double> B, const Fields& gamma, TileVisitor fill,
                     Fields& x) = 0;
};

}  // namespace ahat::detail
