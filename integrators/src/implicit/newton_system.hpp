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
/// scaling each by its own point's and stage's effective_step/(1 + effective_step |J|), with
/// effective_step = h ρ(A).
class NewtonSystem {
 public:
  NewtonSystem(const Model& model, StageEquations& equations, int stages, Work& work);

  /// For a step of `fraction` times h.
  void set_fraction(double fraction) { fraction_ = fraction; }

  /// Computes the residual at z, and evaluates G and J there.
  Fields& linearise(const Fields& z);

  /// The same after z has moved by the x of solve(), from the residual that this left.
  void linearise_after(const Fields& x, const Fields& z, Fields& residual);

  /// The l2 norm of the scaled residual.
  double norm(const Fields& residual);

  /// Sets x, and replaces R by what is left of it. Ends when that has a norm of `goal` or less, and
  /// fails if it cannot even be halved.
  Status solve(Fields& residual, Fields& x, double goal, int least_iterations);

  double effective_step() const { return fraction_ * equations_.effective_step(); }
  DifferenceScale difference_scale() const { return difference_scale_; }
  const Fields& term_values() const { return term_values_; }
  const Fields& jacobian() const { return jacobian_; }
  const Fields& scales() const { return scales_; }
  Preconditioner& preconditioner() { return preconditioner_; }
  const Preconditioner& preconditioner() const { return preconditioner_; }

  void serialize(Archive& archive, const std::string& prefix);

 private:
  void differentiate_at(const Fields& z, const Fields& residual,
                        FunctionRef<void(std::size_t)> after_g);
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
  Fields term_values_;  ///< G
  Fields jacobian_;
  Fields scales_;
  TiledNorm norm_;
  DifferenceScale difference_scale_{};
  double fraction_ = 1;
  int last_iterations_ = 0;  ///< of the last system
};

}  // namespace ahat::detail
