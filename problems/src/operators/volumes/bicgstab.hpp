#pragma once

#include <vector>

#include "ahat/detail/memory.hpp"

#include "operators/volumes/multigrid.hpp"

namespace ahat::detail {

/// A complex number for each cell of a PaddedBox, with the two parts apart.
class BoxArray {
 public:
  explicit BoxArray(const PaddedBox& box) : length_(box.length()), values_(2 * length_) {}

  double* operator[](int part) { return values_.data() + part * length_; }

  /// A tile of the array, with so many parts.
  Tile tile(std::size_t number, int parts) {
    double* const re = (*this)[0] + number * tile_points;
    return {re, parts == 2 ? re + length_ : nullptr, 1};
  }

 private:
  std::size_t length_;
  Buffer values_;
};

/// out = (mass M + τK) x. It fills the ghosts of x, and leaves those of `out`. With one part, τK
/// must be real.
void multiply(const CellMatrices& cells, double mass, Complex tau, int parts, BoxArray& x,
              BoxArray& out);

/// Solves (M + τK) x = M b by van der Vorst's "Bi-CGSTAB", preconditioned from the left by
/// multigrid for M + |τ||K|. If K has one sign and the cycle were exact, the eigenvalues would lie
/// on the segment from 1 to τ/|τ|, however fine the grid.
///
/// It stops on the residual of the system itself, which bounds the error whatever the cycle misses.
class Bicgstab {
 public:
  Bicgstab(const CellMatrices& cells, const MultigridLevels& levels);

  /// Replaces b by x. Returns a bound on its relative error, which is infinite if the iteration has
  /// not met the tolerance. All ranks call it together.
  double solve(Complex tau, double tolerance, BoxArray& x);

 private:
  /// Iterates from the present residual, and returns the cycles that it took. It stops early to
  /// start again, if it breaks down or rounding would soon part z from r.
  int iterate(double tolerance, int most_cycles, BoxArray& x);

  /// image = A direction, and its preconditioned form.
  void apply(BoxArray& direction, BoxArray& preconditioned);
  void precondition(BoxArray& residual, BoxArray& out);

  /// Moves x by `length` times the direction that apply() had last. It updates r, z and error_.
  void advance(Complex length, BoxArray& direction, BoxArray& preconditioned, BoxArray& x);

  /// The sum of conj(a) b over the cells.
  Complex dot(BoxArray& a, BoxArray& b) const;

  const CellMatrices& cells_;
  const Layout& tiles_;
  Multigrid multigrid_;
  Buffer inverse_capacities_;  ///< 0 in the ghosts
  Buffer inside_;              ///< 1 in the cells, and 0 in the ghosts
  Complex tau_;
  int parts_ = 2;
  double error_ = 0;
  BoxArray r_;       ///< the residual
  BoxArray shadow_;  ///< the first one
  BoxArray z_;       ///< the preconditioned one
  BoxArray p_;
  BoxArray v_;
  BoxArray t_;
  BoxArray image_;
};

}  // namespace ahat::detail
