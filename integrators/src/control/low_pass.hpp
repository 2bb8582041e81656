#pragma once

#include <array>
#include <complex>
#include <memory>

#include "field_norms.hpp"
#include "implicit/stage_equations.hpp"

namespace ahat::detail {

/// Finds the part of a step's error that adds up over a run.
///
/// A mode of frequency ω errs in a step by a part φ(hω) of its amplitude, and in N steps by
/// min(Nφ, 2): once it has decayed or its phase is lost, it can get no worse. So errors add up only
/// below the frequency at which Nφ = 2, and above it count for less as φ grows. That is a low-pass
/// filter of the method's order. Without it, the unresolved modes of rough data would have to be
/// followed however small they are.
class LowPass {
 public:
  /// For a collocation method of the given order.
  LowPass(const Model& model, int order, Work& work);

  /// The l2 norms of what passes of the error of the step that `equations` hold, in a run of so
  /// many steps.
  PerField norms(const Fields& error, const StageEquations& equations, TermEvaluator& start_term,
                 double steps);

 private:
  static constexpr int poles = 4;

  void filter_pointwise(const StageEquations& equations, TermEvaluator& term, const Fields& error,
                        double cutoff);
  bool mostly_passes(const PerField& sizes, double cutoff);
  void factor(double cutoff);
  void filter();

  const Layout& layout_;
  int order_;
  int passes_;
  int systems_;  ///< in a real problem each stands for its conjugate too
  Work& work_;
  std::unique_ptr<Resolvent> solver_;
  std::array<std::complex<double>, poles> residues_;
  double cutoff_ = 0;
  FieldNorms norms_;
  Fields filtered_;
  Fields image_;  ///< L times that
};

}  // namespace ahat::detail
