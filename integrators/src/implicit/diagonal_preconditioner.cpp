#include "implicit/diagonal_preconditioner.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "ahat/detail/simd.hpp"

#include "implicit/constants.hpp"
#include "implicit/jacobian.hpp"

namespace ahat::detail {

DiagonalPreconditioner::DiagonalPreconditioner(const Model& model, StageEquations& equations,
                                               const Fields& jacobian, int stages)
    : Preconditioner(model, equations, stages, equations.solver().is_approximate()),
      jacobian_(jacobian),
      diagonal_(model.fields(1, Use::on_demand)),
      probe_(model.fields(1, Use::on_demand)),
      probe_image_(model.fields(1, Use::on_demand)) {
  direct_ = solver_.has_direct_solver();
}

bool DiagonalPreconditioner::costly_to_factor() const { return solver_.costly_to_factor(direct_); }

void DiagonalPreconditioner::update(double h, int iterations) {
  const Fields& u = equations_.state();
  if (!coupling_ && u.shape() == real_scalar) coupling_ = typical_coupling();
  const double effective_step = h * solver_.radius();
  const bool may_refactor = !costly_to_factor() || iterations > SolveConstants::stale_iterations;
  if (direct_) {
    const bool stale =
        h != h_ || (may_refactor && largest_change(effective_step) > SolveConstants::stale_change);
    if (stale) take_diagonal();
    if (stale || !solver_.holds_diagonal(h)) solver_.factor(h, diagonal_);
  } else {
    // One direct solve would have done the work of all the systems that have the same matrix.
    if (solver_.is_approximate() || largest_change(effective_step) > SolveConstants::forcing) {
      renew_budget();
    }
    take_diagonal();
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

void DiagonalPreconditioner::take_diagonal() {
  layout_.for_each_tile(
      [&](std::size_t tile) { stable_diagonal(jacobian_[tile], diagonal_[tile]); });
}

/// Of 1 − effective_step · d, relative to the smaller of its two values.
double DiagonalPreconditioner::largest_change(double effective_step) const {
  return layout_.largest([&](std::size_t tile) {
    Scratch scratch;
    const Tile now = scratch.tile(diagonal_.shape(), 1);
    stable_diagonal(jacobian_[tile], now);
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
std::complex<double> DiagonalPreconditioner::typical_diagonal(double effective_step,
                                                              const Fields& u) const {
  const double size = layout_.norm2(u);
  const auto weight = [&](ConstTile x, std::size_t j) {
    if (!std::isnormal(size)) return 1 / equations_.points();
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
double DiagonalPreconditioner::typical_coupling() {
  layout_.for_each_tile([&](std::size_t tile) {
    for (std::size_t j = 0; j < layout_.points_in(tile); ++j) {
      const std::uint64_t index = layout_.local_range().first + layout_.point(tile, j);
      probe_[tile].re[j] = std::popcount(index * 0x9e3779b97f4a7c15) % 2 == 0 ? 1 : -1;
    }
  });
  solver_.apply_linear(probe_, probe_image_);
  return std::max(0.0, -layout_.dot(probe_, probe_image_) / layout_.dot(probe_, probe_));
}

void DiagonalPreconditioner::weigh_stages(std::size_t tile, Tile rhs) const {
  if (!coupling_) return;
  const double rest = 1 / (h_ * solver_.radius()) + *coupling_;
  for (int i = 0; i < rhs.count; ++i) {
    for_packs(tile_points,
              [rest, d = diagonal_[tile].re, J = jacobian_[tile].field(i).re, r = rhs.field(i).re](
                  auto at) { at(r) *= (rest - at(d)) / (rest + positive_part(-at(J))); });
  }
}

void DiagonalPreconditioner::apply(TileVisitor fill, Observer between, TileVisitor take) {
  const auto weighed = [&](std::size_t tile, Tile rhs) {
    fill(tile, rhs);
    weigh_stages(tile, rhs);
  };
  if (direct_ && solver_.is_approximate()) {
    solver_.solve(0, weighed, [&](std::size_t tile, Tile x) { copy(x, solution_[tile]); });
    return multiply_out(between, take);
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

void DiagonalPreconditioner::add_product(double a, std::size_t tile, ConstTile x, Tile y) const {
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

void DiagonalPreconditioner::serialize(Archive& archive, const std::string& prefix) {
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
