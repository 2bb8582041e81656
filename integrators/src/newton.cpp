#include "newton.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ahat::detail {
namespace {

constexpr int most_attempts = 60;
constexpr double waypoint_tolerance = 1e-3;

/// The second step keeps the first one's Jacobian. If it is a quarter as long or less, the
/// Kantorovich condition holds as far as can be seen, and no other solution is near.
constexpr double first_contraction = 0.25;
constexpr double slowest_contraction = 0.5;

/// Of each linear solve. Newton's method gains about as much from a step.
constexpr double linear_accuracy = 1e-4;

/// Below this relative size, a correction that does not shrink is rounding.
constexpr double rounding_level = 1e-9;

}  // namespace

Newton::Newton(const Model& model, int stages, Work& work)
    : layout_(model.layout()),
      direct_(model.coupled_solver(stages)),
      jacobian_(model.fields(stages * model.traits().parts, Use::on_demand)),
      reached_(model.fields(stages, Use::on_demand)),
      work_(work) {
  if (!direct_) krylov_.emplace(model, stages);
}

std::optional<Failure> Newton::iterate(StageEquations& equations, Fields& z, double tolerance,
                                       double fraction) {
  double change = 0;
  double rate = 1;
  for (int k = 0;; ++k) {
    Fields& correction = equations.residual(z, fraction);
    if (!std::isfinite(layout_.norm1(correction))) return Failure::blow_up;
    if (k != 1 && rate > 0.01) factor(equations, z, fraction);
    ++work_.newton_steps;
    const bool solved = direct_
                            ? direct_->solve(correction, linear_accuracy)
                            : krylov_->solve(equations.decoupled(), correction, linear_accuracy);
    if (!solved) return Failure::solver_failed;
    layout_.add(1, correction, z);

    const double before = std::exchange(change, layout_.norm1(correction));
    const double size = equations.state_size() + layout_.norm1(z);
    if (!std::isfinite(size)) return Failure::solver_failed;
    if (k > 0) rate = change / before;
    if (std::clamp(2 * rate, linear_accuracy, 1.0) * change <= tolerance * size) return {};
    if (k > 0 && rate > (k == 1 ? first_contraction : slowest_contraction)) {
      if (change <= rounding_level * size) return {};
      return Failure::solver_failed;
    }
  }
}

std::optional<Failure> Newton::follow(StageEquations& equations, Fields& z, double tolerance) {
  double reached = 0;
  double fraction = 1;
  std::optional<Failure> failure;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    reached > 0 ? layout_.copy(reached_, z) : layout_.clear(z);
    failure = iterate(equations, z, fraction == 1 ? tolerance : waypoint_tolerance, fraction);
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

void Newton::factor(StageEquations& equations, const Fields& z, double fraction) {
  equations.linearise(z, jacobian_);
  if (direct_) {
    direct_->factor(equations.coupling(), jacobian_);
  } else {
    krylov_->factor(equations.decoupled(), fraction * equations.step(), equations.state(),
                    jacobian_);
  }
}

double Newton::largest_derivative() const {
  return layout_.largest([&](std::size_t tile) {
    const ConstTile entries = jacobian_[tile];
    const auto [least, most] =
        std::minmax_element(entries.re, entries.re + entries.parts() * entries.size());
    return std::max(-*least, *most);
  });
}

}  // namespace ahat::detail
