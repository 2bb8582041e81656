#pragma once

#include <optional>

#include "control/field_scales.hpp"
#include "implicit/collocation_step.hpp"

namespace ahat::detail {

/// Measures the errors of a step as its distances from the reference method's step.
///
/// That method has a higher order and a higher stage order than any with s nodes, so the estimate
/// holds for every choice of nodes and under order reduction. It has its own equations, factors and
/// iteration, and takes from the step only a first guess.
class ErrorEstimator {
 public:
  /// l2 norms.
  struct Local {
    PerField end{};
    PerField path{};  ///< the largest anywhere in the step
    PerField jump{};  ///< what a jump at the blind spot adds to `end`
  };

  ErrorEstimator(CollocationStep& step, const Certificate& certificate, LinearSolver choice,
                 Work& work);

  /// For the step, which has been solved.
  Status estimate(SolveGoal goal);

  const Local& local() const { return local_; }

  /// The reference's end less the step's.
  const Fields& end_error() const { return end_error_; }

  /// The relative error that the two iterations may have put into the estimate.
  double noise() { return step_.stages().solver().error() + reference_.solver().error(); }

  /// The l2 norms of the reference's response to a forcing that is constant over the step.
  PerField response(const Fields& forcing);

  /// Carries the global error e through the step, and adds the step's own: e ← R e + end_error().
  /// R is the reference's step, applied to a disturbance of u of at most the given relative size.
  void propagate(const FieldScales& scales, double disturbance, SolveGoal goal);

  /// The same without a solve, if R magnifies by this factor at most. The norm of e becomes the
  /// bound that follows, and its direction remains a likely one.
  void propagate_bound(double magnification);

  /// The l2 norms of e.
  const PerField& global() const { return global_; }

  void forget_global() { global_ = {}; }

  void serialize(Archive& archive);

 private:
  /// A place in the step, with the weights of the reference's polynomial there.
  struct BlindSpot {
    double fraction;
    int stage;  ///< the nearest
    SmallMatrix value;
    SmallMatrix derivative;
  };

  static std::optional<BlindSpot> find_blind_spot(const Stages& reference,
                                                  const Model::Traits& traits);
  PerField distance_at_nodes();
  PerField error_at_blind_spot();
  PerField response(TileVisitor fill);
  void measure_global();

  CollocationStep& step_;
  const Layout& layout_;
  Stages reference_;
  SmallMatrix to_reference_;  ///< the step's polynomial at the reference's nodes
  std::optional<BlindSpot> blind_spot_;
  int fields_;
  FieldNorms norms_;
  Local local_;
  Fields end_error_;
  PerField global_{};
  Fields global_error_;  ///< means nothing while its norms are 0
  Fields disturbed_;
  Fields linear_;  ///< L times that
  Fields defect_;
};

}  // namespace ahat::detail
