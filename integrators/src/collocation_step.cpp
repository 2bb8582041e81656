#include "collocation_step.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include <fmt/core.h>

namespace ahat::detail {
namespace {

double checked_tolerance(const StepperOptions& options) {
  const double tolerance = options.solve_tolerance;
  if (tolerance >= 0 && tolerance < 1) return tolerance;
  throw InputError("solve_tolerance",
                   fmt::format("solve_tolerance = {}: must be at least 0 and below 1", tolerance));
}

const Model& fitting_in_memory(const Model& model, int stages) {
  const std::size_t points = model.layout().points();
  require_memory(run_memory(static_cast<double>(points), model.traits().parts, stages),
                 fmt::format("a run with {} stages on {} points", stages, points));
  return model;
}

/// How far apart two times may be and still be taken for the same, near a step from t to t + h.
double slack(double t, double h) {
  return 1e-9 * h + 8 * std::numeric_limits<double>::epsilon() * (std::abs(t) + h);
}

}  // namespace

CollocationStep::CollocationStep(std::shared_ptr<const Model> model, const Certificate& certificate,
                                 const StepperOptions& options, Work& work)
    : model_(std::move(model)),
      coefficients_(stage_coefficients(certificate)),
      end_weights_({coefficients_.d}),
      tolerance_(checked_tolerance(options)),
      u_(fitting_in_memory(*model_, certificate.method().stages()).fields(1)),
      z_(model_->fields(static_cast<int>(coefficients_.c.size()))),
      end_(model_->fields(1)),
      equations_(*model_, coefficients_, work),
      solver_(*model_, z_.count(), work),
      predictor_(model_->layout(), coefficients_) {}

std::optional<double> CollocationStep::begin(const double* u, double t, double h) {
  const Layout& layout = model_->layout();
  const bool goes_on = std::exchange(finished_, false) &&
                       std::abs(t - (t_ + h_)) <= slack(t_, h_) && layout.equal(u, end_);
  const double ratio = h / std::exchange(h_, h);
  t_ = t;
  if (!goes_on) {
    layout.scatter(u, u_);
    layout.clear(z_);
    return {};
  }
  std::swap(u_, end_);
  predictor_.extrapolate(z_, ratio);
  return ratio;
}

std::optional<Failure> CollocationStep::finish(StepTerms terms, double* u) {
  equations_.pose(u_, t_, h_, terms);
  if (const auto failure = solver_.solve(equations_, z_, tolerance_)) return failure;

  // Never h bᵀF, which would multiply the solver's error by the stiffness.
  model_->layout().for_each_tile(
      [&](std::size_t tile) { combine(end_weights_, coefficients_.d0, tile, end_[tile]); });
  if (!std::isfinite(model_->layout().norm1(end_))) return Failure::blow_up;
  model_->layout().gather(end_, u);
  finished_ = true;
  return {};
}

bool CollocationStep::interpolate(double t, double* u) const {
  if (!finished_ || !(std::abs(t - t_ - h_ / 2) <= h_ / 2 + slack(t_, h_))) return false;

  // Lagrange's basis on 0 and the nodes. With an explicit stage, 0 is a double knot.
  const double tau = (t - t_) / h_;
  const std::vector<double>& c = coefficients_.c;
  Mixer weights(1, z_.count());
  double start_weight = tau;
  for (int i = 0; i < z_.count(); ++i) {
    start_weight *= 1 - tau / c[i];
    weights(0, i) = std::pow(tau / c[i], coefficients_.explicit_stage ? 2 : 1);
    for (int j = 0; j < z_.count(); ++j) {
      if (j != i) weights(0, i) *= (tau - c[j]) / (c[i] - c[j]);
    }
  }
  model_->layout().for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile value = scratch.tile(u_.parts(), 1);
    combine(weights, start_weight, tile, value);
    model_->layout().gather(tile, value, u);
  });
  return true;
}

void CollocationStep::combine(const Mixer& weights, double start_weight, std::size_t tile,
                              Tile out) const {
  weights.apply(z_[tile], out);
  if (coefficients_.explicit_stage) add(start_weight * h_, equations_.start_slope()[tile], out);
  add(1, u_[tile], out);
}

}  // namespace ahat::detail
