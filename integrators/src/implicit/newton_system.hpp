#pragma once

#include <string>

#include "ahat/detail/status.hpp"

#include "implicit/gmres.hpp"
#include "implicit/jacobian.hpp"
#include "implicit/preconditioner.hpp"
#include "implicit/stage_equations.hpp"
#include "norms.hpp"

namespace ahat::detail {

/// The stage equations linearised at some Z: (B − L − J) X = R.
///
/// A residual R at a stiff point means an error of only R/|J|. So residuals are measured after
/// scaling each by its own point's and stage's reach/(1 + reach |J|), with reach = h ρ(A).
class NewtonSystem {
 public:
  NewtonSystem(const Model& model, StageEquations& equations, int stages, Work& work);

  /// Starts the solve of a step of `fraction` times h.
  void begin(double fraction);

  /// Evaluates G and J at z. If `residual` is given, G is added to it.
  void linearise(const Fields& z, Fields* residual = nullptr);

  /// The l2 norm of the scaled residual.
  double norm(const Fields& residual);

  /// Sets x, and replaces R by what is left of it. Ends when that has a norm of `goal` or less, and
  /// fails if it cannot even be halved.
  Status solve(Fields& residual, Fields& x, double goal, int least_iterations);

  double reach() const { return fraction_ * equations_.reach(); }
  DifferenceScale difference_scale() const { return difference_scale_; }
  const Fields& slopes() const { return slopes_; }
  const Fields& jacobian() const { return jacobian_; }
  const Fields& scales() const { return scales_; }
  Preconditioner& preconditioner() { return preconditioner_; }
  const Preconditioner& preconditioner() const { return preconditioner_; }

  void exchange(Archive& archive, const std::string& prefix);

 private:
  void update_preconditioner();
  void correct(TileVisitor fill, Fields& residual, Fields& x);
  void multiply(const Fields& in, Fields& out);
  void scale_down(std::size_t tile, ConstTile r, Tile scaled) const;
  void scale_up(std::size_t tile, ConstTile scaled, Tile r) const;

  const Layout& layout_;
  StageEquations& equations_;
  Work& work_;
  Preconditioner preconditioner_;
  Gmres gmres_;
  Fields slopes_;  ///< G
  Fields jacobian_;
  Fields scales_;
  TiledNorm norm_;
  DifferenceScale difference_scale_{};
  double fraction_ = 1;
  int step_iterations_ = 0;  ///< since begin()
  int last_iterations_ = 0;  ///< of the last system
};

}  // namespace ahat::detail
