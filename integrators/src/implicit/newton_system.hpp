#pragma once

#include <memory>
#include <string>

#include "ahat/detail/status.hpp"

#include "implicit/gmres.hpp"
#include "implicit/jacobian.hpp"
#include "implicit/newton_norm.hpp"
#include "implicit/nonlocal_part.hpp"
#include "implicit/preconditioner.hpp"
#include "implicit/stage_equations.hpp"

namespace ahat::detail {

/// The stage equations linearised at some Z: (B − L − J − K) X = R. J is the pointwise Jacobian of
/// G, and K the rest of its derivative.
class NewtonSystem {
 public:
  NewtonSystem(const Model& model, StageEquations& equations, int stages, Work& work);

  /// For a step of `fraction` times h.
  void set_fraction(double fraction) { fraction_ = fraction; }
  double fraction() const { return fraction_; }

  /// Computes the residual at z, and evaluates G and J there.
  Fields& linearise(const Fields& z);

  /// The same after z has moved by the x of solve(), from the residual that this left.
  void linearise_after(const Fields& x, const Fields& z, Fields& residual);

  /// Sets x, and replaces R by what is left of it. Ends when that has a norm of `goal` or less, and
  /// fails if it cannot even be halved.
  Status solve(Fields& residual, Fields& x, double goal, int least_iterations);

  double effective_step() const { return fraction_ * equations_.effective_step(); }
  const DifferenceScale& difference_scale() const { return difference_scale_; }
  const Fields& term_values() const { return term_values_; }
  const Fields& jacobian() const { return jacobian_; }
  NewtonNorm& norm() { return norm_; }
  const NewtonNorm& norm() const { return norm_; }
  NonlocalPart& nonlocal_part() { return nonlocal_; }
  NonlocalPart::Strength nonlocal_strength() const { return nonlocal_.strength(); }
  Preconditioner& preconditioner() { return *preconditioner_; }
  const Preconditioner& preconditioner() const { return *preconditioner_; }

  void serialize(Archive& archive, const std::string& prefix);

 private:
  void differentiate_at(const Fields& z, const Fields& residual,
                        FunctionRef<void(std::size_t)> after_g);
  void update_preconditioner();
  void correct(TileVisitor fill, Fields& residual, Fields& x);
  void multiply(const Fields& in, Fields& out);
  void keep_for_nonlocal(std::size_t tile, ConstTile x);
  void multiply_nonlocal(TileVisitor take);
  bool may_turn_direct() const;

  const Layout& layout_;
  StageEquations& equations_;
  Work& work_;
  Fields term_values_;  ///< G
  Fields jacobian_;
  NewtonNorm norm_;
  std::unique_ptr<Preconditioner> preconditioner_;
  Gmres gmres_;
  NonlocalPart nonlocal_;
  Fields direction_;       ///< that K is to multiply
  Fields nonlocal_image_;  ///< K x, for the x of solve()
  const Fields* z_ = nullptr;
  DifferenceScale difference_scale_{};
  double fraction_ = 1;
  int last_iterations_ = 0;  ///< of the last system
};

}  // namespace ahat::detail
