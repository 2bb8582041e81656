#include "implicit/newton_system.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ahat/detail/simd.hpp"

#include "implicit/constants.hpp"

namespace ahat::detail {
namespace {

int cycle_length(const Model& model, int stages) {
  const auto points = static_cast<double>(model.layout().local_range().total);
  const double bytes = sizeof(double) * points * model.shape().reals() * stages;
  return static_cast<int>(std::clamp<double>(SolveConstants::basis_bytes / bytes,
                                             SolveConstants::shortest_cycle,
                                             SolveConstants::longest_cycle));
}

}  // namespace

NewtonSystem::NewtonSystem(const Model& model, StageEquations& equations, int stages, Work& work)
    : layout_(model.layout()),
      equations_(equations),
      work_(work),
      preconditioner_(model, equations, stages),
      gmres_(layout_, model.shape(), stages, cycle_length(model, stages)),
      term_values_(model.fields(stages, Use::on_demand)),
      jacobian_(model.fields(stages * model.shape().reals(), Use::on_demand)),
      scales_(layout_.tiles(), model.shape().as_real(), stages, Use::on_demand),
      norm_(layout_) {}

Fields& NewtonSystem::linearise(const Fields& z) {
  Fields& residual = equations_.residual(z, fraction_);
  differentiate_at(z, residual, [](std::size_t) {});
  return residual;
}

/// R(Z + X) = R − (B − L − J) X + G(Z + X) − G(Z) − J X, and solve() has left the first two terms.
void NewtonSystem::linearise_after(const Fields& x, const Fields& z, Fields& residual) {
  layout_.for_each_tile([&](std::size_t tile) {
    add(-1, term_values_[tile], residual[tile]);
    add_product(-1, jacobian_[tile], x[tile], residual[tile]);
  });
  equations_.terms().stages->prepare(equations_.state(), &z);
  differentiate_at(z, residual,
                   [&](std::size_t tile) { add(1, term_values_[tile], residual[tile]); });
}

/// A real stage is differenced towards where its residual drives it. So at a kink or a jump of G it
/// sees the side that it is about to enter.
void NewtonSystem::differentiate_at(const Fields& z, const Fields& residual,
                                    FunctionRef<void(std::size_t)> after_g) {
  const Fields& u = equations_.state();
  const TermEvaluator& term = *equations_.terms().stages;
  difference_scale_ = DifferenceScale::of(equations_, layout_, &z, effective_step());
  layout_.for_each_tile([&, effective_step = effective_step()](std::size_t tile) {
    term.evaluate(tile, u[tile], z[tile], term_values_[tile]);
    layout_.clear_padding(tile, term_values_[tile]);
    after_g(tile);
    Scratch scratch;
    const Tile lengths = scratch.tile(z.shape().as_real(), z.count());
    difference_scale_.lengths(u[tile], z[tile], term_values_[tile], lengths);
    if (z.parts() == 1) {
      for_packs(lengths.size(), [=, r = residual[tile].re](auto at) {
        at(lengths.re) = at(r) < 0 ? -at(lengths.re) : at(lengths.re);
      });
    }
    differentiate(layout_, term, tile, u[tile], z[tile], term_values_[tile], lengths,
                  jacobian_[tile]);
    const Tile scales = scales_[tile];
    stiff_rates(jacobian_[tile], scales);
    for_packs(scales.size(), [=](auto at) {
      at(scales.re) = effective_step / (1 + effective_step * at(scales.re));
    });
  });
  work_.evaluations += z.count() * (1 + z.shape().reals());
}

double NewtonSystem::norm(const Fields& residual) {
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile scaled = scratch.tile(residual.shape(), residual.count());
    scale_down(tile, residual[tile], scaled);
    norm_.set(tile, scaled);
  });
  return norm_.total();
}

/// The preconditioner alone is often enough. GMRES takes what it leaves, with the preconditioner on
/// the right, so that it minimises the very norm by which the residual is judged.
Status NewtonSystem::solve(Fields& residual, Fields& x, double goal, int least_iterations) {
  const double initial = norm(residual);
  update_preconditioner();
  layout_.clear(x);
  for (last_iterations_ = 0; last_iterations_ < least_iterations; ++last_iterations_) {
    correct([&](std::size_t tile, Tile r) { copy(residual[tile], r); }, residual, x);
  }

  Fields& scaled = gmres_.vector();
  double left = norm(residual);
  while (left > goal && last_iterations_ < SolveConstants::linear_cap) {
    layout_.for_each_tile(
        [&](std::size_t tile) { scale_down(tile, residual[tile], scaled[tile]); });
    const int products =
        gmres_.cycle([&](const Fields& in, Fields& out) { multiply(in, out); }, goal);
    correct([&](std::size_t tile, Tile r) { scale_up(tile, scaled[tile], r); }, residual, x);
    last_iterations_ += products + 1;

    const double before = std::exchange(left, norm(residual));
    const bool stalled = !(left < SolveConstants::slowest_rate * before);
    if (preconditioner_.consider_direct(last_iterations_, stalled)) {
      update_preconditioner();
    } else if (stalled) {
      break;
    }
  }
  preconditioner_.charge(last_iterations_);
  return left <= std::max(goal, initial / 2) ? Status::ok : Status::not_converged;
}

void NewtonSystem::update_preconditioner() {
  preconditioner_.update(fraction_ * equations_.start().h, equations_.state(), jacobian_,
                         last_iterations_);
}

/// Adds to x the preconditioner's answer to what `fill` writes, and takes its image from R.
void NewtonSystem::correct(TileVisitor fill, Fields& residual, Fields& x) {
  preconditioner_.apply(
      fill, [&](std::size_t tile, ConstTile v) { add(-1, v, residual[tile]); },
      [&](std::size_t tile, Tile correction) {
        add(1, correction, x[tile]);
        add_product(1, jacobian_[tile], correction, residual[tile]);
        preconditioner_.add_product(-1, tile, correction, residual[tile]);
      });
}

/// (B − L − J) X = V − (J − D) X, between scaled residuals.
void NewtonSystem::multiply(const Fields& in, Fields& out) {
  preconditioner_.apply([&](std::size_t tile, Tile r) { scale_up(tile, in[tile], r); },
                        [&](std::size_t tile, ConstTile v) { copy(v, out[tile]); },
                        [&](std::size_t tile, Tile x) {
                          add_product(-1, jacobian_[tile], x, out[tile]);
                          preconditioner_.add_product(1, tile, x, out[tile]);
                          scale_down(tile, out[tile], out[tile]);
                        });
}

void NewtonSystem::scale_down(std::size_t tile, ConstTile r, Tile scaled) const {
  for (int p = 0; p < r.parts(); ++p) {
    for_packs(r.size(), [w = scales_[tile].re, r = r.part(p), out = scaled.part(p)](auto at) {
      at(out) = at(w) * at(r);
    });
  }
}

void NewtonSystem::scale_up(std::size_t tile, ConstTile scaled, Tile r) const {
  for (int p = 0; p < r.parts(); ++p) {
    for_packs(r.size(), [w = scales_[tile].re, in = scaled.part(p), r = r.part(p)](auto at) {
      at(r) = at(in) / at(w);
    });
  }
}

void NewtonSystem::serialize(Archive& archive, const std::string& prefix) {
  archive.integer(prefix + "linear_iterations", last_iterations_);
  preconditioner_.serialize(archive, prefix);
}

}  // namespace ahat::detail
