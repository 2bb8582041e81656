#pragma once

#include "field_norms.hpp"
#include "implicit/stage_equations.hpp"

namespace ahat::detail {

/// Measures a residual of Newton's method by the error that it means.
///
/// With θ = h ρ(A), a residual R at a stiff point means an error of only R/|J|. So that of one
/// field is scaled by its own point's and stage's θ/(1 + θ|J|). That of several fields is
/// multiplied by (1/θ − J)⁻¹, with the growth taken out of J: a fast reaction then leaves its slow
/// direction the full weight θ. Each of them is also divided by its own size.
class NewtonNorm {
 public:
  /// The l2 norms of a correction.
  struct Length {
    double all;
    double established;  ///< without the fields that were nearly 0 at the start of the step
  };

  NewtonNorm(const Model& model, const StageEquations& equations, const Fields& jacobian,
             int stages);

  /// After a new J or θ, each tile must be updated.
  void set_effective_step(double theta) { theta_ = theta; }
  void update(std::size_t tile);

  /// Takes the sizes from the stages, and from the floors.
  void resize(const Fields& z);
  void set_floors(const PerField& floors) { floors_ = floors; }

  /// The norm of a residual. Any of several fields that it would move by more than its size gets
  /// that as its size.
  double weigh(const Fields& residual);

  /// The same with the sizes as they are.
  double of_residual(const Fields& residual) { return combine(errors_of(residual)); }

  Length of_correction(const Fields& x);

  /// The norm of errors whose fields have these l2 norms.
  double combine(const PerField& errors) const;

  /// That of the stages themselves.
  double size() const { return several_ ? 1 : sizes_[0]; }

  /// The l2 norm of each field, and the factor that it has in the norm.
  const PerField& sizes() const { return sizes_; }
  const PerField& weights() const { return weights_; }

  /// errors = the scaled residual, not yet divided by the sizes. They may be the same tile.
  void to_errors(std::size_t tile, ConstTile residual, Tile errors) const;

  /// Between a residual and the vector whose l2 norm is its norm.
  void scale_down(std::size_t tile, ConstTile residual, Tile scaled) const;
  void scale_up(std::size_t tile, ConstTile scaled, Tile residual) const;

  /// θ/(1 + θ|J|), of each real field by itself.
  const Fields& scales() const { return scales_; }

  /// What was taken from the diagonal of J, for several fields.
  const Fields& damping() const { return damping_; }

  /// See local_growth(). For real fields.
  double largest_growth() const;

 private:
  PerField errors_of(const Fields& residual);
  void update_weights();

  const Layout& layout_;
  const StageEquations& equations_;
  const Fields& jacobian_;
  bool several_;
  double theta_ = 0;
  Fields scales_;
  Fields inverse_;  ///< laid out as J is
  Fields damping_;
  FieldNorms norms_;
  PerField floors_{};
  PerField sizes_{};
  PerField weights_{1};
  PerField established_{};  ///< the sizes, or 0
};

}  // namespace ahat::detail
