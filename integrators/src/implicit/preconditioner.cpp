#include "implicit/preconditioner.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "ahat/detail/simd.hpp"

#include "implicit/constants.hpp"
#include "implicit/jacobian.hpp"

namespace ahat::detail {

Preconditioner::Preconditioner(const Model& model, StageEquations& equations, int stages)
    : layout_(model.layout()),
      equations_(equations),
      solver_(equations.solver()),
      direct_(solver_.has_direct_solver()),
      solution_(model.fields(solver_.is_approximate() ? stages : 0, Use::on_demand)),
      image_(model.fields(solution_.count(), Use::on_demand)),
      diagonal_(model.fields(1, Use::on_demand)),
      probe_(model.fields(1, Use::on_demand)),
      probe_image_(model.fields(1, Use::on_demand)) {}

void Preconditioner::renew_budget() {
  budget_ = solver_.is_approximate() ? SolveConstants::approximate_system_cost
                                     : SolveConstants::direct_system_cost;
}

int Preconditioner::over_budget(int iterations) const { return std::max(0, iterations - budget_); }

void Preconditioner::charge(int iterations) {
  wasted_iterations_ =
      std::min(wasted_iterations_ + over_budget(iterations), SolveConstants::linear_cap);
  budget_ = std::max(0, budget_ - iterations);
}

bool Preconditioner::consider_direct(int iterations, bool stalled) {
  const bool pays =
      wasted_iterations_ + over_budget(iterations) > SolveConstants::factorisation_cost;
  if (direct_ || !(pays || stalled) || !solver_.obtain_direct_solver()) return false;
  h_ = 0;
  return direct_ = true;
}

bool Preconditioner::costly_to_factor() const { return solver_.costly_to_factor(direct_); }

void Preconditioner::update(double h, const Fields& u, const Fields& jacobian, int iterations) {
  jacobian_ = &jacobian;
  if (!coupling_ && u.shape() == real_scalar) coupling_ = typical_coupling();
  const double effective_step = h * solver_.radius();
  const bool may_refactor = !costly_to_factor() || iterations > SolveConstants::stale_iterations;
  if (direct_) {
    const bool stale = h != h_ || (may_refactor && largest_change(effective_step, jacobian) >
                                                       SolveConstants::stale_change);
    if (stale) take_diagonal(jacobian);
    if (stale || !solver_.holds_diagonal(h)) solver_.factor(h, diagonal_);
  } else {
    // One direct solve would have done the work of all the systems that have the same matrix.
    if (solver_.is_approximate() ||
        largest_change(effective_step, jacobian) > SolveConstants::forcing) {
      renew_budget();
    }
    take_diagonal(jacobian);
    if (h != h_ || iterations > SolveConstants::stale_iterations) {
      const std::complex<double> kappa = typical_diagonal(effective_step, u);
      const double change =
          effective_step * std::abs(kappa - kappa_) / (1 + effective_step * std::abs(kappa_));
      if (h != h_ || change > SolveConstants::stale_change) kappa_ = kappa;
    }
    solver_.factor(h, kappa_);
  }
  if (h != h_) wasted_iterations_ = 0;
  h_ = h;
}

void Preconditioner::take_diagonal(const Fields& jacobian) {
  layout_.for_each_tile(
      [&](std::size_t tile) { stable_diagonal(jacobian[tile], diagonal_[tile]); });
}

/// Of 1 − effective_step · d, relative to the smaller of its two values.
double Preconditioner::largest_change(double effective_step, const Fields& jacobian) const {
  return layout_.largest([&](std::size_t tile) {
    Scratch scratch;
    const Tile now = scratch.tile(diagonal_.shape(), 1);
    stable_diagonal(jacobian[tile], now);
    return largest_pack(now.width(), [=, then = diagonal_[tile]](auto at) {
      const auto size = [&](ConstTile d) {
        return 1 + effective_step *
                       (d.im ? magnitude(at(d.re)) + magnitude(at(d.im)) : magnitude(at(d.re)));
      };
      return larger(size(now) / size(then), size(then) / size(now)) - 1;
    });
  });
}

/// A mean of d on a logarithmic scale, weighted by |u|². An arithmetic one would follow a single
/// hard wall, and leave L out of the preconditioner everywhere else.
std::complex<double> Preconditioner::typical_diagonal(double effective_step,
                                                      const Fields& u) const {
  const double size = layout_.norm2(u);
  const auto weight = [&](ConstTile x, std::size_t j) {
    if (!std::isnormal(size)) return 1 / equations_.unknowns();
    return std::norm(std::complex(x.re[j], x.parts() == 2 ? x.im[j] : 0) / size);
  };
  const auto mean = [&](int p) {
    const double sum = layout_.sum([&](std::size_t tile) {
      double part = 0;
      for (std::size_t j = 0; j < u[tile].width(); ++j) {
        const double d = diagonal_[tile].part(p)[j];
        if (d != 0) part += weight(u[tile], j) * std::asinh(effective_step * d);
      }
      return part;
    });
    return std::sinh(sum) / effective_step;
  };
  return {mean(0), u.parts() == 2 ? mean(1) : 0};
}

/// Hutchinson's estimate of the trace, from signs that depend only on the points' indices.
double Preconditioner::typical_coupling() {
  layout_.for_each_tile([&](std::size_t tile) {
    for (std::size_t j = 0; j < layout_.points_in(tile); ++j) {
      const std::uint64_t index = layout_.local_range().first + layout_.point(tile, j);
      probe_[tile].re[j] = std::popcount(index * 0x9e3779b97f4a7c15) % 2 == 0 ? 1 : -1;
    }
  });
  solver_.apply_linear(probe_, probe_image_);
  return std::max(0.0, -layout_.dot(probe_, probe_image_) / layout_.dot(probe_, probe_));
}

void Preconditioner::weigh_stages(std::size_t tile, Tile rhs) const {
  if (!coupling_) return;
  const double rest = 1 / (h_ * solver_.radius()) + *coupling_;
  for (int i = 0; i < rhs.count; ++i) {
    for_packs(tile_points, [rest, d = diagonal_[tile].re, J = (*jacobian_)[tile].field(i).re,
                            r = rhs.field(i).re](auto at) {
      at(r) *= (rest - at(d)) / (rest + positive_part(-at(J)));
    });
  }
}

void Preconditioner::apply(TileVisitor fill, FunctionRef<void(std::size_t, ConstTile)> between,
                           TileVisitor take) {
  const auto weighed = [&](std::size_t tile, Tile rhs) {
    fill(tile, rhs);
    weigh_stages(tile, rhs);
  };
  if (direct_ && solver_.is_approximate()) {
    solver_.solve(0, weighed, [&](std::size_t tile, Tile x) { copy(x, solution_[tile]); });
    equations_.apply_linear_part(solution_, image_);
    layout_.for_each_tile([&](std::size_t tile) {
      add_product(-1, tile, solution_[tile], image_[tile]);
      between(tile, image_[tile]);
      take(tile, solution_[tile]);
    });
    return;
  }
  solver_.solve(
      0,
      [&](std::size_t tile, Tile rhs) {
        weighed(tile, rhs);
        if (!direct_) solver_.solve_pointwise(diagonal_[tile], rhs);
        between(tile, rhs);
      },
      take);
}

void Preconditioner::add_product(double a, std::size_t tile, ConstTile x, Tile y) const {
  if (!direct_) return add_multiple(a * kappa_, x, y);
  for (int i = 0; i < x.count; ++i) {
    for_packs(x.width(), [a, d = diagonal_[tile], x = x.field(i), y = y.field(i)](auto at) {
      at(y.re) += a * at(d.re) * at(x.re);
      if (x.im == nullptr) return;
      at(y.re) -= a * at(d.im) * at(x.im);
      at(y.im) += a * (at(d.re) * at(x.im) + at(d.im) * at(x.re));
    });
  }
}

void Preconditioner::serialize(Archive& archive, const std::string& prefix) {
  // The checkpoint may come from a single rank, which had a direct solver.
  bool direct = direct_;
  archive.integer(prefix + "preconditioner_direct", direct);
  archive.number(prefix + "preconditioner_step", h_);
  archive.integer(prefix + "preconditioner_excess", wasted_iterations_);
  archive.complex(prefix + "preconditioner_kappa", kappa_);
  if (direct && h_ > 0) archive.fields(prefix + "preconditioner_diagonal", layout_, diagonal_);
  if (direct && solver_.obtain_direct_solver()) direct_ = true;
  if (direct != direct_) h_ = 0;
}

}  // namespace ahat::detail
