#pragma once

#include <memory>
#include <optional>

#include "implicit/predictor.hpp"
#include "implicit/stages.hpp"

namespace ahat::detail {

/// How a step follows the one before it.
struct StepOrigin {
  enum class Kind { fresh, next, again };
  Kind kind = Kind::fresh;
  double ratio = 1;  ///< of the sizes; exactly 1 if they differ only by rounding
};

/// One step of a collocation method for given pointwise terms, which is all that the two
/// integrators share. It keeps the step's polynomial, to interpolate and to guess the next.
///
/// A caller's t += h rounds, so its steps differ in their last bits, and a run may end with a step
/// of a few rounding errors. New factors for those would be wasted. So the step keeps the size of
/// the last one, and its end moves along its slope to the time that was asked for.
class CollocationStep {
 public:
  CollocationStep(std::shared_ptr<const Model> model, const Certificate& certificate,
                  LinearSolver choice, Work& work);

  /// Takes u as the state at t, for a step of h.
  StepOrigin begin(const double* u, double t, double h);

  /// Advances u from t by stretching the last step, if h is only a rounding error.
  /// Otherwise it returns false.
  bool absorb(double* u, double t, double h);

  /// Guesses the stages from the last step, if this one goes on from it.
  void predict();

  /// Solves for the stages, with the data taken within the window.
  Status solve(StepTerms terms, TimeWindow window, SolveGoal goal);

  /// Forms end() from the stages.
  Status update();

  /// The method and the equation may keep the mass, but an iteration that stops early does not.
  /// This takes out the part of its error that lies along u, and returns the relative change of
  /// mass that it undid; or nothing, if the mass is not to be kept.
  std::optional<double> restore_mass();

  /// Writes end(), from which the next step may then go on.
  void accept(double* u);

  /// Whether a step from u at t would go on from the last.
  bool goes_on(const double* u, double t) const;

  /// Makes the next step start afresh.
  void forget() { phase_ = Phase::none; }

  /// Sets up the equations of a fresh step with the true terms, and solves nothing.
  void look_ahead(const double* u, double t, double h, TimeWindow window);

  /// Whether t lies in the last step that was accepted, and whether it lies between its ends.
  bool covers(double t) const;
  bool lies_inside(double t) const;

  bool interpolate(double t, double* u) const;

  /// See Engine::serialize. A restored step can be gone on from, but not interpolated.
  void serialize(Archive& archive, const double* u);

  const Model& model() const { return *model_; }
  Stages& stages() { return stages_; }
  const Fields& start() const { return u_; }
  const Fields& end() const { return end_; }
  double time() const { return t_; }
  double size() const { return h_; }

 private:
  enum class Phase { none, begun, solved, accepted, restored };

  bool may_stretch(double t, double extension) const;
  void move_end(double time);
  void shorten_polynomial(double ratio);
  StepStart make_start(TimeWindow window);

  std::shared_ptr<const Model> model_;
  const Layout& layout_;
  bool keeps_mass_;
  Phase phase_ = Phase::none;
  double t_ = 0;
  double h_ = 0;
  double extension_ = 0;  ///< the size that was asked for, less h_
  double ratio_ = 0;      ///< of h_ to the last step, if this one goes on from it
  Fields u_;
  Fields linear_;  ///< L u
  Fields end_;
  Stages stages_;
  Predictor predictor_;
  SmallMatrix shortening_;
  SmallMatrix end_slope_;
};

}  // namespace ahat::detail
