#include "control/error_estimator.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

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
      fields_(step.model().shape().components),
      norms_(layout_, fields_),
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
  local_.end = norms_.of(end_error_);
  local_.path = distance_at_nodes();
  for (int c = 0; c < fields_; ++c) local_.path[c] = std::max(local_.end[c], local_.path[c]);
  const PerField unseen = error_at_blind_spot();
  for (int c = 0; c < fields_; ++c) {
    local_.jump[c] = unseen[c] > ControlConstants::jump_evidence * local_.path[c] ? unseen[c] : 0;
    local_.path[c] = std::max(local_.path[c], unseen[c]);
    if (!std::isfinite(local_.end[c] + local_.path[c])) return Status::not_finite;
  }
  return Status::ok;
}

PerField ErrorEstimator::distance_at_nodes() {
  const Fields& z = reference_.increments();
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile distances = scratch.tile(z.shape(), z.count());
    step_.stages().combine(to_reference_, tile, distances);
    add(-1, z[tile], distances);
    norms_.set(tile, envelope(distances));
  });
  return norms_.total();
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
PerField ErrorEstimator::error_at_blind_spot() {
  if (!blind_spot_) return {};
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
  PerField unless_stiff = norms_.of(defect_);
  for (double& norm : unless_stiff) norm *= h * reference_.coefficients().A.back()[spot.stage];
  if (std::ranges::equal(unless_stiff, local_.path, std::less_equal())) return unless_stiff;
  return response([&](std::size_t tile, Tile rhs) {
    clear(rhs);
    copy(defect_[tile], rhs.field(spot.stage));
  });
}

PerField ErrorEstimator::response(const Fields& forcing) {
  return response([&](std::size_t tile, Tile rhs) {
    for (int i = 0; i < rhs.count; ++i) copy(forcing[tile], rhs.field(i));
  });
}

PerField ErrorEstimator::response(TileVisitor fill) {
  reference_.solver().precondition(
      fill, [&](std::size_t tile, Tile stages) { norms_.set(tile, envelope(stages)); });
  return norms_.total();
}

/// An error that has grown large is scaled down for the step, so that it stays a tangent: a front
/// that is a little late then has a large error while it passes, and a small one afterwards.
void ErrorEstimator::propagate(const FieldScales& scales, double disturbance, SolveGoal goal) {
  const double largest = std::ranges::max(global_);
  if (largest == 0) {
    layout_.copy(end_error_, global_error_);
    global_ = local_.end;
    return;
  }
  if (!std::isfinite(largest)) return;

  const double scale = std::min(1.0, disturbance / scales.relative(global_));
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
  measure_global();
}

void ErrorEstimator::propagate_bound(double magnification) {
  PerField bound{};
  for (int c = 0; c < fields_; ++c) bound[c] = magnification * global_[c] + local_.end[c];
  const bool is_first = std::ranges::max(global_) == 0;
  is_first ? layout_.clear(global_error_) : layout_.scale(magnification, global_error_);
  layout_.add(1, end_error_, global_error_);
  const PerField sum = norms_.of(global_error_);
  layout_.for_each_tile([&](std::size_t tile) {
    for (int c = 0; c < fields_; ++c) {
      if (sum[c] > 0) scale(bound[c] / sum[c], global_error_[tile].component(0, c));
    }
  });
  measure_global();
}

void ErrorEstimator::measure_global() {
  global_ = norms_.of(global_error_);
  std::ranges::replace_if(
      global_, [](double norm) { return std::isnan(norm); }, HUGE_VAL);
}

void ErrorEstimator::serialize(Archive& archive) {
  reference_.solver().serialize(archive, "reference_");
  double largest = std::ranges::max(global_);
  archive.number("global_error_norm", largest);
  if (!(largest > 0)) return forget_global();
  archive.fields("global_error", layout_, global_error_);
  measure_global();
}

}  // namespace ahat::detail
