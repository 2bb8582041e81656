#include "ground_state/hamiltonian.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <utility>

#include "ahat/detail/random.hpp"
#include "ahat/detail/simd.hpp"

#include "ground_state/constants.hpp"

namespace ahat::detail::ground {
namespace {

Fields random_phases(const Model& model) {
  const Layout& layout = model.layout();
  Fields noise = model.fields(1);
  layout.for_each_tile([&](std::size_t tile) {
    for (std::size_t j = 0; j < layout.points_in(tile); ++j) {
      const double turns = random_fraction(0, layout.local_range().first + layout.point(tile, j));
      noise[tile].re[j] = std::cos(2 * std::numbers::pi * turns);
      noise[tile].im[j] = std::sin(2 * std::numbers::pi * turns);
    }
  });
  return noise;
}

}  // namespace

void add_product(ConstTile w, double shift, ConstTile x, Tile y) {
  for_packs(tile_points, [=](auto at) {
    at(y.re) += (at(w.re) - shift) * at(x.re);
    at(y.im) += (at(w.re) - shift) * at(x.im);
  });
}

double State::scale() const { return std::max(std::abs(mu), kinetic); }

Hamiltonian::Hamiltonian(const Model& model, double mass)
    : model_(&model),
      mass_(mass),
      operator_(model.linear().resolvent(0)),
      term_(model.term().evaluator(1)),
      noise_(std::make_shared<Fields>(random_phases(model))) {
  term_->set_times(std::array{0.0});
  Fields image = field();
  apply_kinetic(noise(), image);
  grid_energy_ = norm(image) / norm(noise());
}

Hamiltonian Hamiltonian::frozen_at(const Fields& u) const {
  Fields w = real_field();
  potential(u, w);
  Hamiltonian linear = *this;
  linear.frozen_ = std::make_shared<Fields>(std::move(w));
  return linear;
}

Fields Hamiltonian::copy_of(const Fields& x) const {
  Fields copy(x.tiles(), x.shape(), x.count());
  layout().copy(x, copy);
  return copy;
}

double Hamiltonian::norm(const Fields& x) const { return std::sqrt(inner(x, x)); }

void Hamiltonian::normalise(Fields& x) const { layout().scale(1 / norm(x), x); }

void Hamiltonian::make_tangent(const State& state, Fields& x) const {
  const double along = inner(state.u, x);
  const double around = inner(state.iu, x);
  layout().for_each_tile([&](std::size_t tile) {
    add(-along, state.u[tile], x[tile]);
    add(-around, state.iu[tile], x[tile]);
  });
}

void Hamiltonian::apply_kinetic(const Fields& x, Fields& out) const {
  operator_->apply(x, out);
  layout().scale(-1, out);
}

double Hamiltonian::mean_kinetic(const Fields& x) const {
  Fields image = field();
  operator_->apply(x, image);
  return -inner(x, image);
}

void Hamiltonian::potential(const Fields& u, Fields& w) const {
  if (frozen_) return layout().copy(*frozen_, w);
  term_->prepare_rate(u, nullptr);
  layout().for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile rate = scratch.tile(complex_scalar, 1);
    term_->rate(tile, u[tile], zero_tile(complex_scalar, 1), rate);
    for_packs(tile_points, [rate, out = w[tile].re](auto at) { at(out) = -at(rate.re); });
    layout().clear_padding(tile, w[tile]);
  });
}

void Hamiltonian::response(const State& state, Fields& work, Fields& out) const {
  layout().copy(state.u, work);
  layout().scale(1 + difference_step, work);
  potential(work, out);
  layout().add(-1, state.potential, out);
  layout().scale(1 / difference_step, out);
}

void Hamiltonian::apply_shifted(const State& state, const Fields& x, Fields& out) const {
  operator_->apply(x, out);
  layout().for_each_tile([&](std::size_t tile) {
    scale(-1, out[tile]);
    add_product(state.potential[tile], state.mu, x[tile], out[tile]);
  });
}

State Hamiltonian::state_at(Fields u) const {
  State state{std::move(u), field(), real_field(), field()};
  evaluate(state);
  return state;
}

void Hamiltonian::evaluate(State& state) const {
  normalise(state.u);
  potential(state.u, state.potential);
  apply_kinetic(state.u, state.residual);
  state.kinetic = inner(state.u, state.residual);
  layout().for_each_tile([&](std::size_t tile) {
    add_product(state.potential[tile], 0, state.u[tile], state.residual[tile]);
    copy(state.u[tile], state.iu[tile]);
    scale({0, 1}, state.iu[tile]);
  });
  state.mu = inner(state.u, state.residual);
  make_tangent(state, state.residual);
}

/// Boundary values add a term that is linear in u to the model's energy. It cancels in this mean.
double Hamiltonian::energy(const Fields& u) const {
  Fields opposite = copy_of(u);
  layout().scale(-1, opposite);
  return (model_->observe("energy", u, 0) + model_->observe("energy", opposite, 0)) / (2 * mass_);
}

double Hamiltonian::rounding(const State& state) const {
  Fields image = field();
  apply_kinetic(scrambled(state.u), image);
  const double kinetic = norm(image);
  layout().for_each_tile([&](std::size_t tile) {
    clear(image[tile]);
    add_product(state.potential[tile], 0, state.u[tile], image[tile]);
  });
  return few_roundings * (kinetic + norm(image)) + least_energy;
}

Fields Hamiltonian::scrambled(const Fields& u) const {
  Fields result = field();
  layout().for_each_tile([&](std::size_t tile) {
    for_packs(tile_points, [x = u[tile], phase = noise()[tile], out = result[tile]](auto at) {
      at(out.re) = at(x.re) * at(phase.re) - at(x.im) * at(phase.im);
      at(out.im) = at(x.re) * at(phase.im) + at(x.im) * at(phase.re);
    });
  });
  return result;
}

}  // namespace ahat::detail::ground
