#pragma once

#include <memory>

#include "ahat/detail/model.hpp"
#include "ahat/summary.hpp"

#include "eigenbasis.hpp"

namespace ahat::detail {

/// Solves the stage equations of the linear part, X = hA ((L + κ) X + G), for given slopes G
/// and a constant κ. In the eigenbasis of A they fall apart into the systems I − hμ_k (L + κ): one
/// for each eigenvalue, or for each conjugate pair if the problem is real.
class DecoupledSolver {
 public:
  DecoupledSolver(const Model& model, const StageCoefficients& coefficients, Work& work);

  /// Factors the shifted systems, unless h and κ are what they were.
  void set_step(double h, std::complex<double> kappa = 0);

  /// `fill` writes the tiles of G, and `take` receives those of X. After its stages G has `extra`
  /// more fields, at most two: a slope common to all stages, and that of the explicit stage.
  void solve(int extra, TileVisitor fill, TileVisitor take);

  /// x ← x/det(I − hLA), for one field. This keeps the modes that a step resolves, and
  /// fades out the others.
  void low_pass(Fields& x);

  void apply_linear(const Fields& in, Fields& out) { shifted_->apply(in, out); }

  /// The relative error that the change of basis leaves in X.
  double error() const { return basis_.error; }

  /// The spectral radius of A.
  double radius() const;

  bool costly_to_factor() const { return shifted_->costly_to_factor(); }

 private:
  void fold_in_gains();
  void to_systems(ConstTile slopes, Tile systems) const;
  void to_stages(Tile systems, Tile stages) const;

  int parts_;
  int stages_;
  Eigenbasis basis_;
  Mixer into_;  ///< h times that of the basis
  std::vector<std::complex<double>> shifts_;
  std::vector<std::complex<double>> gains_;  ///< 1/(1 − hμ_k κ)
  std::unique_ptr<ShiftedSolver> shifted_;
  double h_ = 0;
  std::complex<double> kappa_ = 0;
  Work& work_;
};

}  // namespace ahat::detail
