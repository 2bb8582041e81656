#pragma once

#include <complex>
#include <optional>
#include <string>

#include "ahat/detail/archive.hpp"

#include "implicit/stage_equations.hpp"

namespace ahat::detail {

/// An approximate inverse of Newton's matrix B − L − J, in which the stages share one diagonal
/// d ≈ J. It has two steps, V = S R and X = (B − L − D)⁻¹ V:
///
/// - with a direct solver, S = I and D = d, which is exact for a steady linear term;
/// - otherwise S = (B − κ)(B − d)⁻¹ and D = κ, a mean of d.
///
/// Either way (B − L) X = V + D X, so the residual of X is known without a product with L. Only a
/// direct solver that is approximate needs that product, to find the V that X belongs to.
///
/// In a real scalar problem, one stage of a point may lie on the steep side of a kink and the next
/// on the flat side. So S also scales each stage by the ratio of the diagonals of B − L − d and B −
/// L − J.
class Preconditioner {
 public:
  Preconditioner(const Model& model, StageEquations& equations, int stages);

  /// For a step of h from u. Factors are kept while they serve; `iterations` is how many the last
  /// system took with them.
  void update(double h, const Fields& u, const Fields& jacobian, int iterations);

  /// Grants the coming systems the iterations that one of them would cost with the direct solver.
  void renew_budget();

  /// Counts what a system has taken without the direct solver, and turns to that for good once it
  /// would have paid, or at once if the iteration has `stalled`. True if it has turned now.
  bool consider_direct(int iterations, bool stalled);

  /// Adds the iterations of a system that is solved to the cost of these factors.
  void charge(int iterations);

  /// `fill` writes the tiles of R, `between` sees those of V, and `take` receives those of X.
  void apply(TileVisitor fill, FunctionRef<void(std::size_t, ConstTile)> between, TileVisitor take);

  /// y ← y + a D x.
  void add_product(double a, std::size_t tile, ConstTile x, Tile y) const;

  bool costly_to_factor() const;

  void serialize(Archive& archive, const std::string& prefix);

 private:
  void weigh_stages(std::size_t tile, Tile rhs) const;
  double typical_coupling();
  int over_budget(int iterations) const;
  void take_diagonal(const Fields& jacobian);
  double largest_change(double effective_step, const Fields& jacobian) const;
  std::complex<double> typical_diagonal(double effective_step, const Fields& u) const;

  const Layout& layout_;
  StageEquations& equations_;
  DecoupledSolver& solver_;
  bool direct_;
  int budget_ = 0;
  int wasted_iterations_ = 0;  ///< beyond what direct solves would have cost, since h changed
  Fields solution_;            ///< of an approximate solver
  Fields image_;               ///< (B − L) times that
  Fields diagonal_;            ///< d
  const Fields* jacobian_ = nullptr;
  std::optional<double> coupling_;  ///< the mean diagonal entry of −L
  Fields probe_;
  Fields probe_image_;
  std::complex<double> kappa_ = 0;
  double h_ = 0;  ///< for which d or κ was chosen
};

}  // namespace ahat::detail
