#include "newton.hpp"

#include <algorithm>
#include <cmath>

namespace ahat::detail {
namespace {

constexpr int most_attempts = 60;
constexpr double slowest_contraction = 0.5;
constexpr double waypoint_tolerance = 1e-3;

/// Below this relative size, a correction that does not shrink is rounding.
constexpr double rounding_level = 1e-9;

}  // namespace

Newton::Newton(const Model& model, int stages, Work& work)
    : layout_(model.layout()),
      solver_(model.coupled_solver(stages)),
      jacobian_(model.fields(stages * model.traits().parts, Use::on_demand)),
      correction_(model.fields(stages, Use::on_demand)),
      reached_(model.fields(stages, Use::on_demand)),
      work_(work) {}

std::optional<Failure> Newton::solve(StageEquations& equations, Fields& z, double tolerance) {
  layout_.clear(reached_);
  double reached = 0;
  double fraction = 1;
  std::optional<Failure> failure;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    layout_.copy(reached_, z);
    failure = iterate(equations, z, fraction, fraction == 1 ? tolerance : waypoint_tolerance);
    if (!failure && fraction == 1) return {};
    if (!failure) {
      const double stride = reached > 0 ? std::pow(fraction / reached, 1.5) : 4;
      layout_.copy(z, reached_);
      reached = fraction;
      fraction = std::min(1.0, stride * reached);
    } else {
      fraction = reached > 0 ? std::sqrt(reached * fraction) : fraction / 8;
      if (fraction < 1.01 * reached || fraction < 1e-15) break;  // the solution turns back here
    }
  }
  return failure.value_or(Failure::solver_failed);
}

std::optional<Failure> Newton::iterate(StageEquations& equations, Fields& z, double fraction,
                                       double tolerance) {
  double last_change = INFINITY;
  double rate = 1;
  for (int k = 0;; ++k) {
    equations.residual(z, fraction, correction_);
    if (!std::isfinite(layout_.norm1(correction_))) return Failure::blow_up;
    if (k == 0 || rate > 0.01) {
      equations.linearise(z, jacobian_);
      solver_->factor(equations.coupling(), jacobian_);
    }
    ++work_.newton_steps;
    if (!solver_->solve(correction_, 1e-3)) return Failure::solver_failed;
    layout_.add(1, correction_, z);

    const double change = layout_.norm1(correction_) / (equations.state_size() + layout_.norm1(z));
    if (k > 0) rate = layout_.norm1(correction_) / last_change;
    last_change = layout_.norm1(correction_);
    if (last_change == 0 || std::min(2 * rate, 1.0) * change <= tolerance) return {};
    if (k > 0 && !(rate <= slowest_contraction)) {
      if (change <= rounding_level) return {};
      return Failure::solver_failed;
    }
  }
}

}  // namespace ahat::detail
