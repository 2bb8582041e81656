#include "splitting/composition.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "ahat/detail/splitting_choice.hpp"

namespace ahat::detail {

namespace {

/// The flow of L takes a real state as a complex one.
Tile state_in(Tile x, Shape shape) { return shape.parts == 1 ? x.real_fields(0) : x; }

}  // namespace

double joint_norm(const PerField& norms) {
  double joint = 0;
  for (const double norm : norms) joint = norm == 0 ? joint : std::hypot(joint, norm);
  return joint;
}

PerField infinite_distances() {
  PerField distances;
  distances.fill(HUGE_VAL);
  return distances;
}

Composition::Composition(const Model& model)
    : model_(model),
      exponential_(model.linear().exponential()),
      pointwise_(model),
      norms_(model.layout(), model.shape().components) {
  require_splittable(model);
}

Status Composition::advance(const Certificate& method, StepInterval interval, int steps,
                            const Fields& from, Fields& to, Work& work) {
  const std::vector<double>& a = method.splitting().value().a();
  const std::vector<double>& b = method.splitting().value().b();
  const double h = interval.h / steps;
  const auto set_time = [&](double steps_done) {
    const TimeWindow& window = interval.window;
    pointwise_.set_time(
        std::max(std::min(interval.t + steps_done * h, window.latest), window.earliest));
  };
  const Shape shape = model_.shape();
  const bool is_pointwise = model_.traits().is_pointwise;
  const auto start_from = [&](const Fields& u, double pointwise_tau, double linear_tau) {
    exponential_->start(
        [&](std::size_t tile, Tile x) {
          if (shape.parts == 1) clear(x.real_fields(1));
          copy(u[tile], state_in(x, shape));
          pointwise_.follow(tile, pointwise_tau, state_in(x, shape));
        },
        linear_tau);
  };

  pointwise_.begin(from);
  set_time(0);
  if (!is_pointwise) pointwise_.prepare(from);
  start_from(from, b.front() * h, a.front() * h);

  // The last pointwise substep of each step joins the first of the next.
  double position = a.front();
  for (std::size_t n = 1; n < steps * a.size(); ++n) {
    const std::size_t k = n % a.size();
    const double tau = (k == 0 ? b.back() + b.front() : b[k]) * h;
    set_time(position);
    if (is_pointwise) {
      exponential_->advance(
          [&](std::size_t tile, Tile x) { pointwise_.follow(tile, tau, state_in(x, shape)); },
          a[k] * h);
    } else {
      pause(to);
      start_from(to, tau, a[k] * h);
    }
    position += a[k];
  }

  set_time(steps);
  const auto end_with = [&](std::size_t tile, Tile u) {
    pointwise_.follow(tile, b.back() * h, u);
    if (u.re != to[tile].re) copy(u, to[tile]);
    model_.layout().clear_padding(tile, to[tile]);
    norms_.set(tile, to[tile]);
  };
  if (is_pointwise) {
    exponential_->finish([&](std::size_t tile, Tile x) { end_with(tile, state_in(x, shape)); });
  } else {
    pause(to);
    model_.layout().for_each_tile([&](std::size_t tile) { end_with(tile, to[tile]); });
  }
  work.substeps += steps * std::ssize(a);
  work.evaluations += steps * std::ssize(a) + 1;

  last_norms_ = norms_.total();
  if (!std::isfinite(pointwise_.stiffness())) return Status::not_converged;
  return std::isfinite(joint_norm(last_norms_)) ? Status::ok : Status::not_finite;
}

/// Ends the chain of flows in u, since a term that is not pointwise must see the whole state.
void Composition::pause(Fields& u) {
  exponential_->finish([&](std::size_t tile, Tile x) {
    copy(state_in(x, u.shape()), u[tile]);
    model_.layout().clear_padding(tile, u[tile]);
  });
  pointwise_.prepare(u);
}

}  // namespace ahat::detail
