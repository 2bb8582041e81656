#include "implicit/newton_system.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ahat/detail/simd.hpp"

#include "implicit/constants.hpp"
#include "implicit/coupled_preconditioner.hpp"
#include "implicit/diagonal_preconditioner.hpp"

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
      term_values_(model.fields(stages, Use::on_demand)),
      jacobian_(model.fields(stages * model.shape().reals(), Use::on_demand)),
      norm_(model, equations, jacobian_, stages),
      gmres_(layout_, model.shape(), stages, cycle_length(model, stages)),
      nonlocal_(model, equations, stages, work),
      direction_(model.fields(model.traits().is_pointwise ? 0 : stages, Use::on_demand)),
      nonlocal_image_(model.fields(direction_.count(), Use::on_demand)) {
  if (model.shape().components == 1) {
    preconditioner_ = std::make_unique<DiagonalPreconditioner>(model, equations, jacobian_, stages);
  } else {
    preconditioner_ =
        std::make_unique<CoupledPreconditioner>(model, equations, jacobian_, norm_, stages);
  }
}

Fields& NewtonSystem::linearise(const Fields& z) {
  Fields& residual = equations_.residual(z, fraction_);
  differentiate_at(z, residual, [](std::size_t) {});
  return residual;
}

/// R(Z + X) = R − (B − L − J − K) X + G(Z + X) − G(Z) − (J + K) X, and solve() has left the first
/// two terms.
void NewtonSystem::linearise_after(const Fields& x, const Fields& z, Fields& residual) {
  layout_.for_each_tile([&](std::size_t tile) {
    add(-1, term_values_[tile], residual[tile]);
    add_product(-1, jacobian_[tile], x[tile], residual[tile]);
    if (!equations_.is_pointwise()) add(-1, nonlocal_image_[tile], residual[tile]);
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
  z_ = &z;
  norm_.set_effective_step(effective_step());
  layout_.for_each_tile([&](std::size_t tile) {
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
    norm_.update(tile);
  });
  work_.evaluations += z.count() * (1 + z.shape().reals());
}

/// The preconditioner alone is often enough. GMRES takes what it leaves, with the preconditioner on
/// the right, so that it minimises the very norm by which the residual is judged.
Status NewtonSystem::solve(Fields& residual, Fields& x, double goal, int least_iterations) {
  const double initial = norm_.of_residual(residual);
  update_preconditioner();
  layout_.clear(x);
  if (!equations_.is_pointwise()) layout_.clear(nonlocal_image_);
  for (last_iterations_ = 0; last_iterations_ < least_iterations; ++last_iterations_) {
    correct([&](std::size_t tile, Tile r) { copy(residual[tile], r); }, residual, x);
  }

  Fields& scaled = gmres_.vector();
  double left = norm_.of_residual(residual);
  while (left > goal && last_iterations_ < SolveConstants::linear_cap) {
    layout_.for_each_tile(
        [&](std::size_t tile) { norm_.scale_down(tile, residual[tile], scaled[tile]); });
    const int products =
        gmres_.cycle([&](const Fields& in, Fields& out) { multiply(in, out); }, goal);
    correct([&](std::size_t tile, Tile r) { norm_.scale_up(tile, scaled[tile], r); }, residual, x);
    last_iterations_ += products + 1;

    const double before = std::exchange(left, norm_.of_residual(residual));
    const bool stalled = !(left < SolveConstants::slowest_rate * before);
    if (may_turn_direct() && preconditioner_->consider_direct(last_iterations_, stalled)) {
      update_preconditioner();
    } else if (stalled) {
      break;
    }
  }
  preconditioner_->charge(last_iterations_);
  if (!equations_.is_pointwise()) equations_.terms().stages->prepare(equations_.state(), z_);
  return left <= std::max(goal, initial / 2) ? Status::ok : Status::not_converged;
}

void NewtonSystem::update_preconditioner() {
  preconditioner_->update(fraction_ * equations_.start().h, last_iterations_);
}

/// Factors hold only J, and so cannot save the iterations that K costs.
bool NewtonSystem::may_turn_direct() const {
  return equations_.is_pointwise() ||
         effective_step() * max_norm(layout_, jacobian_) > SolveConstants::fixed_point_contraction;
}

/// Adds to x the preconditioner's answer to what `fill` writes, and takes its image from R.
void NewtonSystem::correct(TileVisitor fill, Fields& residual, Fields& x) {
  preconditioner_->apply(
      fill, [&](std::size_t tile, ConstTile v) { add(-1, v, residual[tile]); },
      [&](std::size_t tile, Tile correction) {
        add(1, correction, x[tile]);
        add_product(1, jacobian_[tile], correction, residual[tile]);
        preconditioner_->add_product(-1, tile, correction, residual[tile]);
        keep_for_nonlocal(tile, correction);
      });
  multiply_nonlocal([&](std::size_t tile, Tile image) {
    add(1, image, residual[tile]);
    add(1, image, nonlocal_image_[tile]);
  });
}

/// (B − L − J − K) X = V − (J − D) X − K X, between scaled residuals.
void NewtonSystem::multiply(const Fields& in, Fields& out) {
  preconditioner_->apply([&](std::size_t tile, Tile r) { norm_.scale_up(tile, in[tile], r); },
                         [&](std::size_t tile, ConstTile v) { copy(v, out[tile]); },
                         [&](std::size_t tile, Tile x) {
                           add_product(-1, jacobian_[tile], x, out[tile]);
                           preconditioner_->add_product(1, tile, x, out[tile]);
                           norm_.scale_down(tile, out[tile], out[tile]);
                           keep_for_nonlocal(tile, x);
                         });
  multiply_nonlocal([&](std::size_t tile, Tile image) {
    norm_.scale_down(tile, image, image);
    add(-1, image, out[tile]);
  });
}

void NewtonSystem::keep_for_nonlocal(std::size_t tile, ConstTile x) {
  if (!equations_.is_pointwise()) copy(x, direction_[tile]);
}

void NewtonSystem::multiply_nonlocal(TileVisitor take) {
  if (equations_.is_pointwise()) return;
  PerField sizes = difference_scale_.norms(equations_, direction_.count());
  for (int c = 0; c < max_components; ++c) sizes[c] = std::max(sizes[c], norm_.sizes()[c]);
  nonlocal_.multiply(z_, term_values_, direction_, sizes, take);
}

void NewtonSystem::serialize(Archive& archive, const std::string& prefix) {
  archive.integer(prefix + "linear_iterations", last_iterations_);
  preconditioner_->serialize(archive, prefix);
  nonlocal_.serialize(archive, prefix);
}

}  // namespace ahat::detail
