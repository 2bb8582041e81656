#include "control/error_estimator.hpp"

#include <algorithm>
#include <cmath>

#include "ahat/detail/reference_method.hpp"
#include "ahat/detail/simd.hpp"

namespace ahat::detail {
namespace {

/// The slope at 0 of the polynomial that is 0 at 0 and Z_j at c_j, as weights of the Z_j.
Mixer start_slope_weights(const std::vector<double>& c) {
  const auto m = static_cast<int>(c.size());
  Mixer weights(1, m);
  for (int j = 0; j < m; ++j) {
    weights(0, j) = 1 / c[j];
    for (int k = 0; k < m; ++k) {
      if (k != j) weights(0, j) *= c[k] / (c[k] - c[j]);
    }
  }
  return weights;
}

/// Sets the first field to the largest magnitude of any, at each point, and returns it.
Tile envelope(Tile x) {
  for (int p = 0; p < x.parts(); ++p) {
    for (int i = 0; i < x.count; ++i) {
      for_packs(tile_points, [most = x.part(p), next = x.field(i).part(p)](auto at) {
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
      start_slope_(start_slope_weights(reference_.coefficients().c)),
      norm_(layout_),
      end_error_(step.model().fields(1)),
      global_error_(step.model().fields(1, Use::on_demand)),
      disturbed_(step.model().fields(1, Use::on_demand)),
      work_(step.model().fields(1, Use::on_demand)) {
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
  local_.path = std::max(local_.path, error_before_first_node());
  return std::isfinite(local_.end + local_.path) ? Status::ok : Status::not_finite;
}

double ErrorEstimator::distance_at_nodes() {
  const Fields& z = reference_.increments();
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile distances = scratch.tile(z.parts(), z.count());
    step_.stages().combine(to_reference_, tile, distances);
    add(-1, z[tile], distances);
    norm_.set(tile, envelope(distances));
  });
  return norm_.total();
}

/// Without a node at 0, a term that switches just after the start would escape both methods. It
/// shows in the defect of the reference's polynomial there, which is what RADAU5 estimates. The
/// error is the stages' response to that defect at the first node.
double ErrorEstimator::error_before_first_node() {
  StageEquations& equations = reference_.equations();
  if (equations.has_explicit_stage()) return 0;
  const double h = equations.start().h;
  Fields& defect = work_;
  equations.evaluate_start_slope(defect);
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile slope = scratch.tile(defect.parts(), 1);
    start_slope_.apply(reference_.increments()[tile], slope);
    add(-1 / h, slope, defect[tile]);
  });
  const double unless_stiff =
      h * reference_.coefficients().A.back().front() * layout_.norm2(defect);
  if (unless_stiff <= local_.path) return unless_stiff;

  reference_.solver().precondition(
      [&](std::size_t tile, Tile slopes) {
        clear(slopes);
        copy(defect[tile], slopes.field(0));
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
  reference_.equations().solver().apply_linear(disturbed_, work_);
  StepStart start = reference_.equations().start();
  start.u = &disturbed_;
  start.linear = &work_;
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

void ErrorEstimator::exchange(Archive& archive) {
  reference_.solver().exchange(archive, "reference_");
  archive.number("global_error_norm", global_);
  if (global_ > 0) archive.fields("global_error", layout_, global_error_);
}

}  // namespace ahat::detail
