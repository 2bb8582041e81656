#include "implicit/stage_equations.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace ahat::detail {

/// A node outside the step lies outside the window too, and is left there.
double StepStart::time(double c) const {
  const double time = t + c * h;
  return c < 0 || c > 1 ? time : window.nearest(time);
}

StageEquations::StageEquations(const Model& model, const StageCoefficients& coefficients,
                               LinearSolver choice, Work& work)
    : layout_(model.layout()),
      traits_(model.traits()),
      nodes_(coefficients.c),
      explicit_stage_(coefficients.explicit_stage),
      work_(work),
      solver_(model, coefficients, choice, work),
      inverse_(inverse(coefficients)),
      coupling_(coefficients.A),
      norms_(layout_, model.shape().components),
      start_rhs_(model.fields(explicit_stage_ ? 1 : 0)),
      residual_(model.fields(static_cast<int>(nodes_.size()), Use::on_demand)) {}

void StageEquations::set_step(const StepStart& start, StepTerms terms) {
  start_ = start;
  terms_ = terms;
  state_norms_ = field_norms1(layout_, *start.u);
  linear_norms_ = field_norms1(layout_, *start.linear);

  std::array<double, max_stages> times{};
  for (std::size_t i = 0; i < nodes_.size(); ++i) times[i] = start.time(nodes_[i]);
  terms.stages->set_times({times.data(), nodes_.size()});
  if (explicit_stage_) evaluate_rhs(start, 0, start_rhs_);
}

PerField StageEquations::norms_of(const Fields& x) const {
  return x.shape().components == 1 ? PerField{layout_.norm2(x)} : norms_.of(x);
}

PerField StageEquations::sizes() const {
  PerField sizes = norms_of(state());
  for (double& size : sizes) size *= std::sqrt(nodes_.size());
  return sizes;
}

PerField StageEquations::sizes(const Fields& z) const {
  PerField result = sizes();
  const PerField increments = norms_of(z);
  for (int c = 0; c < z.shape().components; ++c) result[c] = std::hypot(result[c], increments[c]);
  return result;
}

void StageEquations::evaluate_rhs(const StepStart& state, double fraction, Fields& rhs) {
  terms_.start->set_times(std::array{state.time(fraction)});
  terms_.start->prepare(*state.u, nullptr);
  layout_.for_each_tile([&](std::size_t tile) {
    terms_.start->evaluate(tile, (*state.u)[tile], zero_tile(rhs.shape(), 1), rhs[tile]);
    terms_.start->add_source(tile, rhs[tile]);
    add(1, (*state.linear)[tile], rhs[tile]);
    layout_.clear_padding(tile, rhs[tile]);
  });
  ++work_.evaluations;
}

/// L acts on Z and on u apart, so that the rounding of u + Z is not multiplied by its norm.
Fields& StageEquations::residual(const Fields& z, double fraction) {
  set_coupling(fraction);
  solver_.apply_linear(z, residual_);
  terms_.stages->prepare(state(), &z);
  layout_.for_each_tile([&](std::size_t tile) {
    const Tile r = residual_[tile];
    Scratch scratch;
    const Tile term = scratch.tile(z.shape(), z.count());
    terms_.stages->evaluate(tile, state()[tile], z[tile], term);
    add_forcing(tile, term);
    add(1, term, r);
    coupling_.apply(z[tile], term);
    add(-1, term, r);
    layout_.clear_padding(tile, r);
  });
  work_.evaluations += z.count();
  return residual_;
}

void StageEquations::apply_linear_part(const Fields& x, Fields& out) {
  solver_.apply_linear(x, out);
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile coupled = scratch.tile(x.shape(), x.count());
    coupling_.apply(x[tile], coupled);
    add(-1, out[tile], coupled);
    copy(coupled, out[tile]);
  });
}

bool StageEquations::solve_directly(Fields& z) {
  if (terms_.direct == nullptr) return false;
  set_coupling(1);
  const auto residual_at_zero = [&](std::size_t tile, Tile r) {
    terms_.stages->evaluate(tile, state()[tile], zero_tile(r.shape(), r.count), r);
    add_forcing(tile, r);
  };
  ++work_.iterations;
  if (terms_.direct->solve(coupling_.entries(), *terms_.gamma, residual_at_zero, z)) return true;
  layout_.clear(z);
  return false;
}

bool StageEquations::crosses_a_pole(const Fields& z) const {
  return traits_.may_have_poles && 0 < layout_.sum([&](std::size_t tile) {
    Scratch scratch;
    const Tile found = scratch.tile(real_scalar, z.count());
    return terms_.stages->find_poles(tile, state()[tile], z[tile], found) ? 1.0 : 0.0;
  });
}

void StageEquations::set_coupling(double fraction) {
  const auto m = static_cast<int>(nodes_.size());
  for (int i = 0; i < m; ++i) {
    for (int j = 0; j < m; ++j) coupling_(i, j) = inverse_(i, j) / (fraction * start_.h);
  }
}

/// rhs ← rhs + L u + f + A⁻¹a0 F(u).
void StageEquations::add_forcing(std::size_t tile, Tile rhs) const {
  form_stages((*start_.linear)[tile], rhs, rhs);
  terms_.stages->add_source(tile, rhs);
  for (int i = 0; explicit_stage_ && i < rhs.count; ++i) {
    add(inverse_(i, rhs.count), start_rhs_[tile], rhs.field(i));
  }
}

}  // namespace ahat::detail
