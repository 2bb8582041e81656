#pragma once

#include <memory>
#include <optional>

#include "ahat/stepper.hpp"

#include "predictor.hpp"
#include "stage_equations.hpp"
#include "stage_solver.hpp"

namespace ahat::detail {

/// One step of a collocation method for given pointwise terms, which is all that the two
/// integrators share. It keeps the step's polynomial, to interpolate and to guess the next.
class CollocationStep {
 public:
  CollocationStep(std::shared_ptr<const Model> model, const Certificate& certificate,
                  const StepperOptions& options, Work& work);

  /// Takes u as the state at t. If it is where the last step ended, returns the ratio of h to that
  /// step's size.
  std::optional<double> begin(const double* u, double t, double h);

  /// Solves for the stages and, unless that fails, writes the state at t + h.
  std::optional<Failure> finish(StepTerms terms, double* u);

  bool interpolate(double t, double* u) const;

  const Model& model() const { return *model_; }
  const StageCoefficients& coefficients() const { return coefficients_; }
  const Fields& state() const { return u_; }
  const Fields& increments() const { return z_; }

 private:
  /// out = u + Σ_i weights_i Z_i + start_weight · h F(u).
  void combine(const Mixer& weights, double start_weight, std::size_t tile, Tile out) const;

  std::shared_ptr<const Model> model_;
  StageCoefficients coefficients_;
  Mixer end_weights_;
  double tolerance_;

  double t_ = 0;
  double h_ = 0;
  bool finished_ = false;
  Fields u_;
  Fields z_;
  Fields end_;

  StageEquations equations_;
  StageSolver solver_;
  Predictor predictor_;
};

}  // namespace ahat::detail
