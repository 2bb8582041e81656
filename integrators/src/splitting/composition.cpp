#include "splitting/composition.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "ahat/detail/splitting_choice.hpp"

namespace ahat::detail {

Composition::Composition(const Model& model)
    : model_(model),
      exponential_(model.linear().exponential()),
      pointwise_(model),
      norms_(model.layout()) {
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
  // The flow of L takes a real state as a complex one.
  const bool is_real = model_.shape().parts == 1;
  const auto state_in = [&](Tile x) { return is_real ? x.real_fields(0) : x; };

  pointwise_.begin(from);
  set_time(0);
  exponential_->start(
      [&](std::size_t tile, Tile x) {
        if (is_real) clear(x.real_fields(1));
        copy(from[tile], state_in(x));
        pointwise_.follow(tile, b.front() * h, state_in(x));
      },
      a.front() * h);

  // The last pointwise substep of each step joins the first of the next.
  double position = a.front();
  for (std::size_t n = 1; n < steps * a.size(); ++n) {
    const std::size_t k = n % a.size();
    const double tau = (k == 0 ? b.back() + b.front() : b[k]) * h;
    set_time(position);
    exponential_->advance(
        [&](std::size_t tile, Tile x) { pointwise_.follow(tile, tau, state_in(x)); }, a[k] * h);
    position += a[k];
  }

  set_time(steps);
  exponential_->finish([&](std::size_t tile, Tile x) {
    pointwise_.follow(tile, b.back() * h, state_in(x));
    copy(state_in(x), to[tile]);
    model_.layout().clear_padding(tile, to[tile]);
    norms_.set(tile, to[tile]);
  });
  work.substeps += steps * std::ssize(a);
  work.evaluations += steps * std::ssize(a) + 1;

  norm_ = norms_.total();
  if (!std::isfinite(pointwise_.stiffness())) return Status::not_converged;
  return std::isfinite(norm_) ? Status::ok : Status::not_finite;
}

double Composition::distance(const Fields& a, const Fields& b) {
  model_.layout().for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile difference = scratch.like(a[tile]);
    copy(a[tile], difference);
    add(-1, b[tile], difference);
    norms_.set(tile, difference);
  });
  return norms_.total();
}

}  // namespace ahat::detail
