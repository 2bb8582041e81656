#pragma once

#include <memory>
#include <optional>

#include "predictor.hpp"
#include "stages.hpp"

namespace ahat::detail {

/// How a step follows the one before it.
struct Sequel {
  enum class Kind { fresh, next, again };
  Kind kind = Kind::fresh;
  double ratio = 1;  ///< of the sizes; exactly 1 if they differ only by rounding
};

/// One step of a collocation method for given pointwise terms, which is all that the two
/// integrators share. It keeps the step's polynomial, to interpolate and to guess the next.
///
/// Clocks round, so steps differ in their last bits and may end in a sliver. Such a
/// difference costs neither the factors nor the history: the step keeps the size of the last, and
/// its end moves along its slope to the time that was asked for.
class CollocationStep {
 public:
  CollocationStep(std::shared_ptr<const Model> model, const Certificate& certificate, Work& work);

  /// Takes u as the state at t, for a step of h.
  Sequel begin(const double* u, double t, double h);

  /// Advances u from t by stretching the last step, if h is such a sliver. Otherwise false.
  bool absorb(double* u, double t, double h);

  /// Solves for the stages and for end().
  std::optional<Failure> solve(StepTerms terms, SolveGoal goal);

  /// Writes end(), from which the next step may then go on.
  void accept(double* u);

  /// Whether a step from u at t would go on from the last.
  bool goes_on(const double* u, double t) const;

  /// Makes the next step start afresh.
  void forget() { status_ = Status::none; }

  /// The relative change of the solution in a step that was solved, for each unit of time.
  double pace() const;

  bool interpolate(double t, double* u) const;

  /// See Engine::exchange. A restored step can be gone on from, but not interpolated.
  void exchange(Archive& archive, const double* u);

  const Model& model() const { return *model_; }
  Stages& stages() { return stages_; }
  const Fields& start() const { return u_; }
  const Fields& end() const { return end_; }
  double time() const { return t_; }

 private:
  enum class Status { none, begun, solved, accepted, restored };

  bool may_stretch(double t, double excess) const;
  void move_end(double time);
  void shorten_polynomial(double ratio);
  void restore_mass();

  std::shared_ptr<const Model> model_;
  const Layout& layout_;
  bool keeps_mass_;
  Status status_ = Status::none;
  double t_ = 0;
  double h_ = 0;
  double excess_ = 0;  ///< of the size that was asked for over h_
  double growth_ = 0;  ///< over the last step, if this one goes on from it
  Fields u_;
  Fields end_;
  Stages stages_;
  Predictor predictor_;
  Mixer shortening_;
  Mixer end_slope_;
};

}  // namespace ahat::detail
