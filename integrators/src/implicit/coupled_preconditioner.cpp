#include "implicit/coupled_preconditioner.hpp"

#include <algorithm>
#include <cmath>

#include "ahat/detail/simd.hpp"

#include "implicit/constants.hpp"
#include "implicit/jacobian.hpp"

namespace ahat::detail {
namespace {

/// |re| + |im|.
template <int lanes>
Pack<lanes> entry_size(At<lanes> at, const ConstTile& x) {
  return x.im != nullptr ? magnitude(at(x.re)) + magnitude(at(x.im)) : magnitude(at(x.re));
}

}  // namespace

CoupledPreconditioner::CoupledPreconditioner(const Model& model, StageEquations& equations,
                                             const Fields& jacobian, const NewtonNorm& norm,
                                             int stages)
    : Preconditioner(model, equations, stages, true),
      model_(model),
      jacobian_(jacobian),
      norm_(norm),
      starts_direct_(solver_.has_direct_solver()),
      matrix_(model.fields(model.shape().components, Use::on_demand)),
      diagonal_(model.fields(1, Use::on_demand)) {}

void CoupledPreconditioner::update(double h, int iterations) {
  renew_budget();
  if (h != h_) wasted_iterations_ = 0;
  if (is_stale(h, iterations)) {
    // Each costly elimination must be paid for anew, by iterations that it would have saved.
    if (systems_ != nullptr && systems_ == elimination_.get() && costly_to_factor()) {
      direct_ = false;
      wasted_iterations_ = 0;
    }
    h_ = h;
    units_ = norm_.sizes();
    layout_.for_each_tile([&](std::size_t tile) { form_matrix(tile, matrix_[tile]); });
    choose_systems();
  } else if (systems_ != nullptr ? solver_.holds(h, *systems_) : solver_.holds_diagonal(h)) {
    return;
  }
  factor();
}

void CoupledPreconditioner::form_matrix(std::size_t tile, Tile matrix) const {
  const PerField weights = reciprocals(units_);
  const ConstTile damping = norm_.damping()[tile];
  for (int row = 0; row < matrix.components; ++row) {
    for (int column = 0; column < matrix.components; ++column) {
      const Tile entry = matrix.component(column, row);
      mean_entry(jacobian_[tile], row, column, entry);
      if (row != column)
        scale(std::min(weights[row] * units_[column], SolveConstants::widest_ratio), entry);
    }
    for (int k = 0; k < damping.count * damping.parts(); ++k) {
      add(-1.0 / (damping.count * damping.parts()),
          damping.real_fields(k / damping.count).component(k % damping.count, row),
          matrix.real_fields(0).component(row, row));
    }
  }
}

/// Cheap factors are renewed for any change that costs iterations.
bool CoupledPreconditioner::is_stale(double h, int iterations) const {
  using Constants = SolveConstants;
  if (h != h_) return true;
  for (int c = 0; c < matrix_.count(); ++c) {
    const auto [least, most] = std::minmax(units_[c], norm_.sizes()[c]);
    if (most > Constants::stale_units * least) return true;
  }
  const double change = layout_.largest([&, rate = 1 / (h * solver_.radius())](std::size_t tile) {
    Scratch scratch;
    const Tile now = scratch.like(matrix_[tile]);
    form_matrix(tile, now);
    return largest_pack(now.size(), [=, then = matrix_[tile]](auto at) {
      auto distance = magnitude(at(now.re) - at(then.re));
      if (now.parts() == 2) distance += magnitude(at(now.im) - at(then.im));
      return distance / (rate - larger(-entry_size(at, now), -entry_size(at, then)));
    });
  });
  const bool is_slow = iterations > Constants::stale_iterations;
  if (costly_to_factor())
    return change > (is_slow ? Constants::stale_change : Constants::gross_change);
  return change > (iterations > 2 ? Constants::forcing : Constants::stale_change);
}

/// Whether each row of I − hρ(A)J is dominated by its diagonal entry.
bool CoupledPreconditioner::is_weakly_coupled() const {
  const int m = matrix_.count();
  const double rate = 1 / (h_ * solver_.radius());
  return SolveConstants::weak_coupling >= layout_.largest([&](std::size_t tile) {
    return largest_pack(tile_points, [=, J = matrix_[tile]]<int lanes>(At<lanes> at) {
      Pack<lanes> most{};
      for (int row = 0; row < m; ++row) {
        Pack<lanes> others{};
        for (int column = 0; column < m; ++column) {
          if (column != row) others += entry_size(at, J.component(column, row));
        }
        most = larger(most, others / (rate + entry_size(at, J.component(row, row))));
      }
      return most;
    });
  });
}

bool CoupledPreconditioner::eliminates_within(double cost) {
  if (!sought_elimination_) elimination_ = CoupledElimination::make(model_, solver_.systems());
  sought_elimination_ = true;
  return elimination_ && elimination_->cost() <= cost;
}

bool CoupledPreconditioner::obtain_direct_solver(double iterations) {
  if (systems_ == nullptr || systems_ != product_.get()) return false;
  return (is_weakly_coupled() && solver_.obtain_direct_solver()) || eliminates_within(iterations);
}

void CoupledPreconditioner::choose_systems() {
  const bool may_factor = direct_ || starts_direct_;
  // A box starts direct only if the user wants no transforms, which the product would take.
  const bool must_factor =
      direct_ || (starts_direct_ && model_.linear().direct_cost() > DirectCost::low);
  if (may_factor && is_weakly_coupled() && solver_.obtain_direct_solver()) {
    systems_ = nullptr;
  } else if (may_factor &&
             eliminates_within(must_factor ? HUGE_VAL : SolveConstants::factorisation_cost)) {
    systems_ = elimination_.get();
  } else {
    if (!product_) product_ = std::make_unique<CoupledProduct>(model_, solver_.systems());
    systems_ = product_.get();
  }
}

void CoupledPreconditioner::factor() {
  if (systems_ != nullptr) return solver_.factor(h_, matrix_, *systems_);
  layout_.for_each_tile([&](std::size_t tile) {
    const Tile d = diagonal_[tile];
    for (int c = 0; c < d.components; ++c) copy(matrix_[tile].component(c, c), d.component(0, c));
    for_packs(d.width(), [=](auto at) { at(d.re) = -positive_part(-at(d.re)); });
  });
  solver_.factor(h_, diagonal_);
}

/// x ← (1/θ − J̄) x, for real fields.
void CoupledPreconditioner::multiply_by_mean(std::size_t tile, Tile x) const {
  Scratch scratch;
  const Tile old = scratch.like(x.field(0));
  for (int i = 0; i < x.count; ++i) {
    copy(x.field(i), old);
    scale(1 / (h_ * solver_.radius()), x.field(i));
    detail::add_product(-1, matrix_[tile], old, x.field(i));
  }
}

/// A field that is 0 and has nothing to drive it has no unit, and so stays exactly 0.
///
/// One stage of a point may lie on the steep side of a kink and the next on the flat side. So the
/// residual of stage i is first multiplied by (1/θ − J̄)(1/θ − J_i)⁻¹.
void CoupledPreconditioner::apply(TileVisitor fill, Observer between, TileVisitor take) {
  const PerField weights = reciprocals(units_);
  const bool weighs_stages = matrix_.parts() == 1 && equations_.traits().may_be_sharp;
  solver_.solve(
      0,
      [&](std::size_t tile, Tile r) {
        fill(tile, r);
        if (weighs_stages) norm_.to_errors(tile, r, r);
        scale_fields(weights, r);
        if (weighs_stages) multiply_by_mean(tile, r);
      },
      [&](std::size_t tile, Tile x) {
        scale_fields(units_, x);
        copy(x, solution_[tile]);
      });
  multiply_out(between, take);
}

bool CoupledPreconditioner::costly_to_factor() const {
  return systems_ != nullptr ? systems_->costly_to_factor()
                             : solver_.costly_to_factor(solver_.has_direct_solver());
}

void CoupledPreconditioner::serialize(Archive& archive, const std::string& prefix) {
  bool has_direct_solver = solver_.has_direct_solver();
  archive.integer(prefix + "coupled_separate", has_direct_solver);
  archive.integer(prefix + "coupled_direct", direct_);
  archive.number(prefix + "coupled_step", h_);
  archive.integer(prefix + "coupled_excess", wasted_iterations_);
  if (has_direct_solver) solver_.obtain_direct_solver();
  if (!(h_ > 0)) return;
  for (int c = 0; c < matrix_.count(); ++c) {
    archive.number(prefix + "coupled_unit_" + std::to_string(c), units_[c]);
  }
  archive.fields(prefix + "coupled_matrix", layout_, matrix_);
  if (archive.loading()) choose_systems();
}

}  // namespace ahat::detail
