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
    for (int c = 0; c < model.shape().components; ++c) {
      const Tile x = noise[tile].component(0, c);
      for (std::size_t j = 0; j < layout.points_in(tile); ++j) {
        const double turns = random_fraction(c, layout.local_range().first + layout.point(tile, j));
        x.re[j] = std::cos(2 * std::numbers::pi * turns);
        x.im[j] = std::sin(2 * std::numbers::pi * turns);
      }
    }
  });
  model.clear_held(noise);
  return noise;
}

}  // namespace

void add_product(ConstTile w, double shift, ConstTile x, Tile y) {
  for_packs(x.size(), [=](auto at) {
    at(y.re) += (at(w.re) - shift) * at(x.re);
    at(y.im) += (at(w.re) - shift) * at(x.im);
  });
}

double State::scale() const { return std::max(mu.abs().maxCoeff(), kinetic); }

Hamiltonian::Hamiltonian(const Model& model, std::span<const double> masses)
    : model_(&model),
      spheres_(model, masses),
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

void Hamiltonian::make_tangent(const State& state, Fields& x) const {
  const PerSphere along = -spheres_.inners(state.u, x);
  const PerSphere around = -spheres_.inners(state.iu, x);
  layout().for_each_tile([&](std::size_t tile) {
    spheres_.add(along, state.u[tile], x[tile]);
    spheres_.add(around, state.iu[tile], x[tile]);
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

void Hamiltonian::add_coupling(const Fields& x, Fields& out) const {
  if (!has_coupling()) return;
  term_->prepare(x, nullptr);
  layout().for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile flow = scratch.like(x[tile]);
    clear(flow);
    term_->add_coupling(tile, x[tile], zero_tile(x.shape(), 1), flow);
    layout().clear_padding(tile, flow);
    add(-1, flow, out[tile]);
  });
}

void Hamiltonian::potential(const Fields& u, Fields& w) const {
  if (frozen_) return layout().copy(*frozen_, w);
  term_->prepare_rate(u, nullptr);
  layout().for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile rate = scratch.like(u[tile]);
    term_->rate(tile, u[tile], zero_tile(u.shape(), 1), rate);
    for_packs(rate.size(), [rate, out = w[tile].re](auto at) { at(out) = -at(rate.re); });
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
    for (int k = 0; k < spheres_.count(); ++k) {
      add_product(spheres_.part(state.potential[tile], k), state.mu[k], spheres_.part(x[tile], k),
                  spheres_.part(out[tile], k));
    }
  });
  add_coupling(x, out);
}

State Hamiltonian::state_at(Fields u) const {
  State state{std::move(u), field(), real_field(), field()};
  evaluate(state);
  return state;
}

void Hamiltonian::evaluate(State& state) const {
  spheres_.normalise(state.u);
  potential(state.u, state.potential);
  apply_kinetic(state.u, state.residual);
  state.kinetic = inner(state.u, state.residual);
  add_coupling(state.u, state.residual);
  layout().for_each_tile([&](std::size_t tile) {
    add_product(state.potential[tile], 0, state.u[tile], state.residual[tile]);
    copy(state.u[tile], state.iu[tile]);
    scale({0, 1}, state.iu[tile]);
  });
  state.mu = spheres_.inners(state.u, state.residual);
  make_tangent(state, state.residual);
}

/// Boundary values add a term that is linear in u to the model's energy. It cancels in this mean.
double Hamiltonian::energy(const Fields& u) const {
  Fields opposite = copy_of(u);
  layout().scale(-1, opposite);
  return (model_->observe("energy", u, 0) + model_->observe("energy", opposite, 0)) /
         (2 * spheres_.total_mass());
}

double Hamiltonian::rounding(const State& state) const {
  Fields image = field();
  const Fields rough = scrambled(state.u);
  apply_kinetic(rough, image);
  add_coupling(rough, image);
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
    for_packs(u[tile].size(), [x = u[tile], phase = noise()[tile], out = result[tile]](auto at) {
      at(out.re) = at(x.re) * at(phase.re) - at(x.im) * at(phase.im);
      at(out.im) = at(x.re) * at(phase.im) + at(x.im) * at(phase.re);
    });
  });
  return result;
}

Response::Response(const Hamiltonian& h, const Fields& u)
    : h_(h), u_(u), moved_(h.field()), ahead_(h.real_field()), behind_(h.real_field()) {}

void Response::add(const Fields& p, double step, Fields& out) {
  const Layout& layout = h_.layout();
  const double length = step / h_.spheres().largest_norm(p);
  for (const int side : {1, -1}) {
    layout.copy(u_, moved_);
    layout.add(side * length, p, moved_);
    h_.potential(moved_, side > 0 ? ahead_ : behind_);
  }
  layout.for_each_tile([&](std::size_t tile) {
    detail::add(-1, behind_[tile], ahead_[tile]);
    scale(1 / (2 * length), ahead_[tile]);
    add_product(ahead_[tile], 0, u_[tile], out[tile]);
  });
}

}  // namespace ahat::detail::ground
