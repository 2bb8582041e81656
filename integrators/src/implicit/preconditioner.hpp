#pragma once

#include <complex>
#include <string>

#include "ahat/detail/archive.hpp"

#include "implicit/decoupled_solver.hpp"

namespace ahat::detail {

/// An approximate inverse of Newton's matrix B − L − J, in which the stages share one diagonal
/// d ≈ J. It has two steps, V = S R and X = (B − L − D)⁻¹ V:
///
/// - with a direct solver, S = I and D = d, which is exact for a steady linear term;
/// - otherwise S = (B − κ)(B − d)⁻¹ and D = κ, a mean of d.
///
/// Either way (B − L) X = V + D X, so the residual of X is known without a product with L.
class Preconditioner {
 public:
  Preconditioner(const Model& model, DecoupledSolver& solver);

  /// For a step of h from u. Factors are kept while they serve; `iterations` is how many the last
  /// system took with them.
  void update(double h, const Fields& u, const Fields& jacobian, int iterations);

  /// Turns to the direct solver for good, if there is one that was too costly so far.
  bool turn_direct();

  bool is_direct() const { return direct_; }

  /// `fill` writes the tiles of R, `between` sees those of V, and `take` receives those of X.
  void apply(TileVisitor fill, FunctionRef<void(std::size_t, ConstTile)> between, TileVisitor take);

  /// y ← y + a D x.
  void add_product(double a, std::size_t tile, ConstTile x, Tile y) const;

  bool costly_to_factor() const;

  void exchange(Archive& archive, const std::string& prefix);

 private:
  void take_diagonal(const Fields& jacobian);
  double largest_change(double reach, const Fields& jacobian) const;
  std::complex<double> typical_diagonal(double reach, const Fields& u) const;

  const Layout& layout_;
  DecoupledSolver& solver_;
  bool direct_;
  Fields diagonal_;  ///< d
  std::complex<double> kappa_ = 0;
  double h_ = 0;  ///< for which d or κ was chosen
};

}  // namespace ahat::detail
