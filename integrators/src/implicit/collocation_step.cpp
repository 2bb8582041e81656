#include "implicit/collocation_step.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "epsilon.hpp"

namespace ahat::detail {
namespace {

const Layout& fitting_in_memory(const Model& model, int stages) {
  const std::size_t points = model.layout().points();
  require_memory(run_memory(static_cast<double>(points), model.shape().reals(), stages),
                 fmt::format("a run with {} stages on {} points", stages, points));
  return model.layout();
}

/// Gauss methods, the only ones of order 2s, keep quadratic invariants.
bool is_symplectic(const Method& method) { return method.order() == 2 * method.stages(); }

/// How far apart two times may be and still be taken for the same, near a step from t to t + h.
double slack(double t, double h) { return 1e-9 * h + 8 * epsilon * (std::abs(t) + h); }

/// How far the end of a step of h from t may be moved along its slope. This covers all the rounding
/// that t += h can have gathered since 0.
double leeway(double t, double h) { return std::min(slack(t, h) + epsilon * t * t / h, 1e-6 * h); }

/// The slope at τ = 1 of the polynomial that is 0 at 0 and Z_j at c_j, as weights of the Z_j.
SmallMatrix end_slope_weights(const std::vector<double>& c) {
  const auto m = static_cast<int>(c.size());
  SmallMatrix weights(1, m);
  for (int j = 0; j < m; ++j) {
    double value = 1 / c[j];
    weights(0, j) = value;
    for (int k = 0; k < m; ++k) {
      if (k == j) continue;
      weights(0, j) = (weights(0, j) * (1 - c[k]) + value) / (c[j] - c[k]);
      value *= (1 - c[k]) / (c[j] - c[k]);
    }
  }
  return weights;
}

}  // namespace

CollocationStep::CollocationStep(std::shared_ptr<const Model> model, const Certificate& certificate,
                                 LinearSolver choice, Work& work)
    : model_(std::move(model)),
      layout_(fitting_in_memory(*model_, certificate.method().stages())),
      keeps_mass_(model_->traits().keeps_mass && is_symplectic(certificate.method())),
      u_(model_->fields(1)),
      linear_(model_->fields(1)),
      end_(model_->fields(1)),
      stages_(*model_, certificate, choice, work),
      predictor_(layout_, stages_.coefficients()),
      shortening_(stages_.increments().count(), stages_.increments().count() + 1),
      end_slope_(end_slope_weights(stages_.coefficients().c)) {}

bool CollocationStep::goes_on(const double* u, double t) const {
  return (phase_ == Phase::accepted || phase_ == Phase::restored) &&
         std::abs(t - (t_ + h_ + extension_)) <= slack(t_, h_) && layout_.equal(u, end_);
}

StepOrigin CollocationStep::begin(const double* u, double t, double h) {
  const double size = may_stretch(t, h - h_) ? h_ : h;
  const double ratio = size / h_;
  StepOrigin origin{.ratio = std::abs(ratio - 1) < 1e-8 ? 1 : ratio};
  const bool unfinished = phase_ == Phase::begun || phase_ == Phase::solved;
  if (goes_on(u, t)) {
    origin.kind = StepOrigin::Kind::next;
    std::swap(u_, end_);
  } else if (unfinished && t == t_ && layout_.equal(u, u_)) {
    origin.kind = StepOrigin::Kind::again;
    const bool usable = phase_ == Phase::solved && ratio <= 1;
    usable ? shorten_polynomial(ratio) : layout_.clear(stages_.increments());
  } else {
    layout_.scatter(u, u_);
    layout_.clear(stages_.increments());
  }
  phase_ = Phase::begun;
  ratio_ = origin.kind == StepOrigin::Kind::next ? ratio : 0;
  t_ = t;
  h_ = size;
  extension_ = h - size;
  return origin;
}

bool CollocationStep::may_stretch(double t, double extension) const {
  return h_ > 0 && !end_slope_.entries().empty() && std::abs(extension) <= leeway(t, h_);
}

void CollocationStep::move_end(double time) {
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile slope = scratch.tile(u_.shape(), 1);
    end_slope_.apply(stages_.increments()[tile], slope);
    add(time / h_, slope, end_[tile]);
  });
}

bool CollocationStep::absorb(double* u, double t, double h) {
  if (!may_stretch(t, extension_ + h) || !goes_on(u, t)) return false;
  extension_ += h;
  move_end(h);
  layout_.gather(end_, u);
  return true;
}

void CollocationStep::shorten_polynomial(double ratio) {
  Fields& z = stages_.increments();
  for (int i = 0; i < z.count(); ++i) {
    stages_.set_weights(shortening_, i, ratio * stages_.coefficients().c[i]);
  }
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile guess = scratch.tile(z.shape(), z.count());
    stages_.combine(shortening_, tile, guess);
    copy(guess, z[tile]);
  });
}

void CollocationStep::predict() {
  if (ratio_ > 0) predictor_.extrapolate(u_, stages_.increments(), ratio_);
}

StepStart CollocationStep::make_start(TimeWindow window) {
  stages_.equations().solver().apply_linear(u_, linear_);
  return {&u_, &linear_, t_, h_, window};
}

Status CollocationStep::solve(StepTerms terms, TimeWindow window, SolveGoal goal) {
  return stages_.solve(make_start(window), terms, goal);
}

void CollocationStep::look_ahead(const double* u, double t, double h, TimeWindow window) {
  forget();
  layout_.scatter(u, u_);
  t_ = t;
  h_ = h;
  stages_.equations().set_step(make_start(window), stages_.true_terms());
}

Status CollocationStep::update() {
  const double size = layout_.sum([&](std::size_t tile) {
    stages_.end_increment(tile, end_[tile]);
    add(1, u_[tile], end_[tile]);
    return norm1(end_[tile]);
  });
  if (!std::isfinite(size)) return Status::not_finite;
  phase_ = Phase::solved;
  return Status::ok;
}

std::optional<double> CollocationStep::restore_mass() {
  if (!keeps_mass_) return {};
  const double ratio = model_->space().inner(end_, end_) / model_->space().inner(u_, u_);
  if (!std::isnormal(ratio)) return {};
  layout_.scale(1 / std::sqrt(ratio), end_);
  return ratio - 1;
}

void CollocationStep::accept(double* u) {
  if (extension_ != 0) move_end(extension_);
  layout_.gather(end_, u);
  phase_ = Phase::accepted;
}

void CollocationStep::serialize(Archive& archive, const double* u) {
  archive.number("last_step_start", t_);
  archive.number("last_step_size", h_);
  archive.number("last_step_excess", extension_);
  archive.fields("increment", layout_, stages_.increments());
  stages_.solver().serialize(archive, "");
  if (!archive.loading()) return;
  layout_.scatter(u, end_);
  phase_ = h_ > 0 ? Phase::restored : Phase::none;
}

bool CollocationStep::covers(double t) const {
  const double half = (h_ + extension_) / 2;
  return phase_ == Phase::accepted && std::abs(t - t_ - half) <= half + slack(t_, h_);
}

bool CollocationStep::lies_inside(double t) const {
  return covers(t) && t < t_ + h_ + extension_ - slack(t_, h_);
}

bool CollocationStep::interpolate(double t, double* u) const {
  if (!covers(t)) return false;
  SmallMatrix weights(1, static_cast<int>(stages_.coefficients().c.size()) + 1);
  // A step may be shorter than the rounding of t.
  stages_.set_weights(weights, 0, std::clamp((t - t_) / h_, 0.0, 1 + extension_ / h_));
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile value = scratch.tile(u_.shape(), 1);
    stages_.combine(weights, tile, value);
    add(1, u_[tile], value);
    layout_.gather(tile, value, u);
  });
  return true;
}

}  // namespace ahat::detail
