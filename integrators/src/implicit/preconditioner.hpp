#pragma once

#include <string>

#include "ahat/detail/archive.hpp"

#include "implicit/stage_equations.hpp"

namespace ahat::detail {

/// An approximate inverse of Newton's matrix B − L − J. For a residual R it gives X, and with it
/// V = (B − L − D) X for some pointwise D of its own. So the residual of X is known.
///
/// It starts with what is cheap to set up, and turns to factors once those would have paid.
class Preconditioner {
 public:
  using Observer = FunctionRef<void(std::size_t, ConstTile)>;

  virtual ~Preconditioner() = default;

  /// For a step of h, and J as it stands. Factors are kept while they serve; `iterations` is how
  /// many the last system took with them.
  virtual void update(double h, int iterations) = 0;

  /// Grants the coming systems the iterations that one of them would cost with the direct solver.
  void renew_budget();

  /// Counts what a system has taken without the direct solver, and turns to that for good once it
  /// would have paid, or at once if the iteration has `stalled`. True if it has turned now.
  bool consider_direct(int iterations, bool stalled);

  /// Adds the iterations of a system that is solved to the cost of these factors.
  void charge(int iterations);

  /// `fill` writes the tiles of R, `between` sees those of V, and `take` receives those of X.
  virtual void apply(TileVisitor fill, Observer between, TileVisitor take) = 0;

  /// y ← y + a D x.
  virtual void add_product(double a, std::size_t tile, ConstTile x, Tile y) const = 0;

  virtual bool costly_to_factor() const = 0;

  virtual void serialize(Archive& archive, const std::string& prefix) = 0;

 protected:
  /// `multiplies` says whether it will call multiply_out().
  Preconditioner(const Model& model, StageEquations& equations, int stages, bool multiplies);

  /// Makes a direct solver, if there is one that is worth so many iterations.
  virtual bool obtain_direct_solver(double iterations) = 0;

  /// Ends apply() for the X in solution_, where only a product with L can tell V.
  void multiply_out(Observer between, TileVisitor take);

  const Layout& layout_;
  StageEquations& equations_;
  DecoupledSolver& solver_;
  bool direct_ = false;
  double h_ = 0;               ///< for which the factors were chosen
  int wasted_iterations_ = 0;  ///< beyond what direct solves would have cost, since h changed
  Fields solution_;

 private:
  int over_budget(int iterations) const;

  int budget_ = 0;
  Fields image_;  ///< (B − L) times solution_
};

}  // namespace ahat::detail
