#include "stage_equations.hpp"

#include <array>

#include "ahat/detail/simd.hpp"

#include "jacobian.hpp"
#include "peak_growth.hpp"

namespace ahat::detail {
namespace {

/// z ← next, for packed tiles.
Update replace(ConstTile next, Tile z) {
  return dispatch([&]<int lanes>(Width<lanes>) {
    Pack<lanes> change[2] = {};
    Pack<lanes> size[2] = {};
    for (std::size_t j = 0; j < z.parts() * z.size(); j += 2 * lanes) {
      for (std::size_t k = 0; k < 2; ++k) {
        const At<lanes> at{j + k * lanes};
        change[k] += magnitude(at(next.re) - at(z.re));
        size[k] += magnitude(at(next.re));
        at(z.re) = at(next.re);
      }
    }
    return Update{lane_sum(change[0] + change[1]), lane_sum(size[0] + size[1])};
  });
}

/// y ← y − a x.
void subtract(std::complex<double> a, ConstTile x, Tile y) {
  if (x.parts() == 1) return add(-a.real(), x, y);
  for_packs(x.size(), [=]<int lanes>(At<lanes> at) {
    using Lanes = ComplexPack<lanes>;
    multiply_add(-a, Lanes::load(x.re, x.im, at.offset), Lanes::load(y.re, y.im, at.offset))
        .store(y.re, y.im, at.offset);
  });
}

}  // namespace

StageEquations::StageEquations(const Model& model, const StageCoefficients& coefficients,
                               Work& work, Posing posing)
    : layout_(model.layout()),
      nodes_(coefficients.c),
      explicit_stage_(coefficients.explicit_stage),
      has_slope_(model.traits().has_slope),
      slope_rounding_(model.traits().slope_rounding),
      work_(work),
      decoupled_(model, coefficients, work),
      shift_(layout_),
      inverse_(inverse(coefficients)),
      coupling_(coefficients.A),
      own_linear_(model.fields(posing == Posing::own ? 1 : 0)),
      start_slope_(model.fields(explicit_stage_ ? 1 : 0)),
      stages_(model.fields(static_cast<int>(nodes_.size()), Use::on_demand)),
      residual_(model.fields(stages_.count(), Use::on_demand)),
      updates_(layout_.tiles()) {}

void StageEquations::pose(const Fields& u, double t, double h, StepTerms terms) {
  decoupled_.apply_linear(u, own_linear_);
  u_ = &u;
  linear_ = &own_linear_;
  t_ = t;
  h_ = h;
  state_norm_ = layout_.norm1(u);
  linear_norm_ = layout_.norm1(own_linear_);
  if (has_slope_ && h > 0) shift_.choose(*terms.start, u, t, h, decoupled_.radius());
  kappa_ = shift_.value();
  set_terms(terms);
}

void StageEquations::pose_like(const StageEquations& other, StepTerms terms) {
  u_ = other.u_;
  linear_ = other.linear_;
  t_ = other.t_;
  h_ = other.h_;
  kappa_ = other.kappa_;
  state_norm_ = other.state_norm_;
  linear_norm_ = other.linear_norm_;
  set_terms(terms);
}

void StageEquations::set_terms(StepTerms terms) {
  terms_ = terms;
  std::array<double, max_stages> times{};
  for (std::size_t i = 0; i < nodes_.size(); ++i) times[i] = t_ + nodes_[i] * h_;
  terms.stages->set_times({times.data(), nodes_.size()});
  if (explicit_stage_) evaluate_start_slope(start_slope_);
}

void StageEquations::evaluate_start_slope(Fields& slope) {
  terms_.start->set_times(std::array{t_});
  terms_.start->prepare_slope(*u_, nullptr);
  layout_.for_each_tile([&](std::size_t tile) {
    terms_.start->slope(tile, (*u_)[tile], zero_tile(slope.parts(), 1), slope[tile]);
    terms_.start->add_source(tile, slope[tile]);
    add(1, (*linear_)[tile], slope[tile]);
    layout_.clear_padding(tile, slope[tile]);
  });
  ++work_.evaluations;
}

Update StageEquations::sweep(Fields& z) {
  const int m = z.count();
  decoupled_.set_step(h_, kappa_);
  terms_.stages->prepare_slope(*u_, &z);
  decoupled_.solve(
      explicit_stage_ ? 2 : 1,
      [&](std::size_t tile, Tile slopes) {
        terms_.stages->slope(tile, (*u_)[tile], z[tile], slopes.fields(0, m));
        terms_.stages->add_source(tile, slopes.fields(0, m));
        if (kappa_ != 0.0) subtract(kappa_, z[tile], slopes.fields(0, m));
        copy((*linear_)[tile], slopes.field(m));
        if (explicit_stage_) copy(start_slope_[tile], slopes.field(m + 1));
      },
      [&](std::size_t tile, Tile next) { updates_[tile] = replace(next, z[tile]); });
  work_.evaluations += m;
  return total_update();
}

Update StageEquations::correct(Fields& z) {
  residual(z, 1);
  decoupled_.solve(
      0, [&](std::size_t tile, Tile slopes) { copy(residual_[tile], slopes); },
      [&](std::size_t tile, Tile correction) {
        add(1, correction, z[tile]);
        updates_[tile] = {norm1(correction), norm1(z[tile])};
      });
  return total_update();
}

bool StageEquations::passes_a_pole() const {
  if (terms_.gamma == nullptr || u_->parts() == 2) return false;
  return peak_grows_faster(layout_, *u_, *linear_, *terms_.gamma, 1 / (h_ * decoupled_.radius()));
}

bool StageEquations::solve_directly(Fields& z) {
  if (terms_.direct == nullptr) return false;
  set_coupling(1);
  const auto slopes_at_u = [&](std::size_t tile, Tile r) {
    terms_.stages->slope(tile, (*u_)[tile], zero_tile(r.parts(), r.count), r);
    form_stages((*linear_)[tile], r, r);
    add_forcing(tile, r);
  };
  ++work_.iterations;
  if (terms_.direct->solve(coupling(), *terms_.gamma, slopes_at_u, z)) return true;
  layout_.clear(z);
  return false;
}

void StageEquations::set_coupling(double fraction) {
  const auto m = static_cast<int>(nodes_.size());
  for (int i = 0; i < m; ++i) {
    for (int j = 0; j < m; ++j) coupling_(i, j) = inverse_(i, j) / (fraction * h_);
  }
}

/// slopes ← slopes + f + A⁻¹a0 F(u).
void StageEquations::add_forcing(std::size_t tile, Tile slopes) const {
  terms_.stages->add_source(tile, slopes);
  for (int i = 0; explicit_stage_ && i < slopes.count; ++i) {
    add(inverse_(i, slopes.count), start_slope_[tile], slopes.field(i));
  }
}

Fields& StageEquations::residual(const Fields& z, double fraction) {
  Fields& r = residual_;
  const int m = z.count();
  set_coupling(fraction);
  layout_.for_each_tile(
      [&](std::size_t tile) { form_stages((*u_)[tile], z[tile], stages_[tile]); });
  decoupled_.apply_linear(stages_, r);
  terms_.stages->prepare_slope(*u_, &z);
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile term = scratch.tile(z.parts(), m);
    terms_.stages->slope(tile, (*u_)[tile], z[tile], term);
    add_forcing(tile, term);
    add(1, term, r[tile]);
    coupling_.apply(z[tile], term);
    add(-1, term, r[tile]);
    layout_.clear_padding(tile, r[tile]);
  });
  work_.evaluations += m;
  return r;
}

void StageEquations::linearise(const Fields& z, Fields& jacobian) {
  terms_.stages->prepare_slope(*u_, &z);
  difference_jacobian(layout_, *terms_.stages, *u_, z, jacobian);
  work_.evaluations += z.count() * (1 + z.parts());
}

Update StageEquations::total_update() const {
  return {layout_.sum([&](std::size_t tile) { return updates_[tile].change; }),
          layout_.sum([&](std::size_t tile) { return updates_[tile].size; })};
}

}  // namespace ahat::detail
