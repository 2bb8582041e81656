#include "control/error_estimator.hpp"

#include <algorithm>
#include <cmath>

#include "ahat/detail/reference_method.hpp"
#include "ahat/detail/simd.hpp"

#include "control/constants.hpp"

namespace ahat::detail {
namespace {

/// Sets the first field to the largest magnitude of any, at each point, and returns it.
Tile envelope(Tile x) {
  for (int p = 0; p < x.parts(); ++p) {
    for (int i = 0; i < x.count; ++i) {
      for_packs(x.width(), [most = x.part(p), next = x.field(i).part(p)](auto at) {
        at(most) = larger(magnitude(at(most)), magnitude(at(next)));
      });
    }
  }
  return x.field(0);
}

}  // namespace

ErrorEstimator::ErrorEstimator(CollocationStep& step, const Certificate& certificate,
                               LinearSolver choice, Work& work)
    : step_(step),
      layout_(step.model().layout()),
      reference_(step.model(), reference_method(certificate, step.model()), choice, work),
      to_reference_(reference_.increments().count(), step.stages().increments().count() + 1),
      blind_spot_(find_blind_spot(reference_, step.model().traits())),
      norm_(layout_),
      end_error_(step.model().fields(1)),
      global_error_(step.model().fields(1, Use::on_demand)),
      disturbed_(step.model().fields(1, Use::on_demand)),
      linear_(step.model().fields(1, Use::on_demand)),
      defect_(step.model().fields(1, Use::on_demand)) {
  for (int i = 0; i < reference_.increments().count(); ++i) {
    step.stages().set_weights(to_reference_, i, reference_.coefficients().c[i]);
  }
}

Status ErrorEstimator::estimate(SolveGoal goal) {
  Stages& stages = step_.stages();
  layout_.for_each_tile([&](std::size_t tile) {
    stages.combine(to_reference_, tile, reference_.increments()[tile]);
  });
  const Status status = reference_.solve(stages.equations().start(), reference_.true_terms(), goal);
  if (status != Status::ok) return status;

  layout_.for_each_tile([&](std::size_t tile) {
    reference_.end_increment(tile, end_error_[tile]);
    add(1, step_.start()[tile], end_error_[tile]);
    add(-1, step_.end()[tile], end_error_[tile]);
  });
  local_.end = layout_.norm2(end_error_);
  local_.path = std::max(local_.end, distance_at_nodes());
  const double unseen = error_at_blind_spot();
  const bool jumps = unseen > ControlConstants::jump_evidence * local_.path;
  local_.jump = jumps ? unseen : 0;
  local_.path = std::max(local_.path, unseen);
  return std::isfinite(local_.end + local_.path) ? Status::ok : Status::not_finite;
}

double ErrorEstimator::distance_at_nodes() {
  const Fields& z = reference_.increments();
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile distances = scratch.tile(z.shape(), z.count());
    step_.stages().combine(to_reference_, tile, distances);
    add(-1, z[tile], distances);
    norm_.set(tile, envelope(distances));
  });
  return norm_.total();
}

/// A jump of the data can escape both methods in two places. One is just after the start, if
/// neither has a node there. The other is the middle, if both are symmetric and neither has a node
/// there: their weights then add up to 1/2 on each side of it.
std::optional<ErrorEstimator::BlindSpot> ErrorEstimator::find_blind_spot(
    const Stages& reference, const Model::Traits& traits) {
  const auto m = static_cast<int>(reference.coefficients().c.size());
  const bool has_start = reference.coefficients().explicit_stage;
  const bool may_jump = traits.may_be_sharp || traits.time_dependence != TimeDependence::none;
  if (has_start && (m % 2 == 0 || !may_jump)) return {};
  BlindSpot spot{has_start ? 0.5 : 0, has_start ? m / 2 : 0, {1, m + 1}, {1, m + 1}};
  // The value interpolates those at the nodes. The polynomial itself also has the slope F(u) at the
  // start, which makes it swing between the nodes where a term is stiff.
  const std::vector<double>& c = reference.coefficients().c;
  for (int j = 0; j < m; ++j) {
    spot.value(0, j) = spot.fraction / c[j];
    for (int k = 0; k < m; ++k) {
      if (k != j) spot.value(0, j) *= (spot.fraction - c[k]) / (c[j] - c[k]);
    }
  }
  reference.set_derivative_weights(spot.derivative, 0, spot.fraction);
  return spot;
}

/// The jump shows in the defect of the reference's polynomial there, which is what RADAU5 estimates
/// at the start. The error is the stages' response to that defect at the nearest node.
double ErrorEstimator::error_at_blind_spot() {
  if (!blind_spot_) return 0;
  const BlindSpot& spot = *blind_spot_;
  StageEquations& equations = reference_.equations();
  StepStart there = equations.start();
  const double h = there.h;
  if (spot.fraction > 0) {
    layout_.for_each_tile([&](std::size_t tile) {
      reference_.combine(spot.value, tile, disturbed_[tile]);
      add(1, step_.start()[tile], disturbed_[tile]);
    });
    equations.solver().apply_linear(disturbed_, linear_);
    there.u = &disturbed_;
    there.linear = &linear_;
  }
  equations.evaluate_rhs(there, spot.fraction, defect_);
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile derivative = scratch.tile(defect_.shape(), 1);
    reference_.combine(spot.derivative, tile, derivative);
    add(-1 / h, derivative, defect_[tile]);
  });
  const double unless_stiff =
      h * reference_.coefficients().A.back()[spot.stage] * layout_.norm2(defect_);
  if (unless_stiff <= local_.path) return unless_stiff;

  reference_.solver().precondition(
      [&](std::size_t tile, Tile rhs) {
        clear(rhs);
        copy(defect_[tile], rhs.field(spot.stage));
      },
      [&](std::size_t tile, Tile response) { norm_.set(tile, envelope(response)); });
  return norm_.total();
}

/// An error that has grown large is scaled down for the step, so that it stays a tangent: a front
/// that is a little late then has a large error while it passes, and a small one afterwards.
void ErrorEstimator::propagate(double disturbance, SolveGoal goal) {
  if (global_ == 0) {
    layout_.copy(end_error_, global_error_);
    global_ = local_.end;
    return;
  }
  if (!std::isfinite(global_)) return;

  const double scale = std::min(1.0, disturbance / global_);
  layout_.copy(step_.start(), disturbed_);
  layout_.add(scale, global_error_, disturbed_);
  reference_.equations().solver().apply_linear(disturbed_, linear_);
  StepStart start = reference_.equations().start();
  start.u = &disturbed_;
  start.linear = &linear_;
  // If the disturbed step cannot be solved, as at a kink of the term, the error stays as it is.
  const bool solved = reference_.solve(start, reference_.true_terms(), goal) == Status::ok;
  layout_.for_each_tile([&](std::size_t tile) {
    const Tile error = global_error_[tile];
    if (solved) {
      reference_.end_increment(tile, error);
      add(1, disturbed_[tile], error);
      add(-1, step_.end()[tile], error);
      add(-1, end_error_[tile], error);
      detail::scale(1 / scale, error);
    }
    add(1, end_error_[tile], error);
  });
  global_ = layout_.norm2(global_error_);
  if (std::isnan(global_)) global_ = HUGE_VAL;
}

void ErrorEstimator::serialize(Archive& archive) {
  reference_.solver().serialize(archive, "reference_");
  archive.number("global_error_norm", global_);
  if (global_ > 0) archive.fields("global_error", layout_, global_error_);
}

}  // namespace ahat::detail
