#include "ground_state/preconditioner.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>

#include "ground_state/constants.hpp"

namespace ahat::detail::ground {
namespace {

/// P is rebuilt once α + D has changed by this factor at some point.
constexpr double allowed_drift = 2;

/// A box's factors are costly, so they are made and renewed only after this many iterations. By
/// then the state has its final shape, and from there the count does not depend on the mesh.
constexpr int iterations_between_factors = 10;

/// α is at least this fraction of D's mean. Without kinetic energy it would otherwise tend to 0.
constexpr double least_alpha = 1e-3;

/// The factors only precondition, so an approximate solver may stand in for a direct one.
DirectCost cost_of_factors(const Model& model) {
  const DirectCost cost = model.linear().direct_cost();
  if (cost != DirectCost::unavailable) return cost;
  return model.space().dimension() == 1 ? DirectCost::low : DirectCost::high;
}

}  // namespace

Preconditioner::Preconditioner(const Model& model)
    : model_(model),
      layout_(model.layout()),
      cost_(cost_of_factors(model)),
      diagonal_(layout_.tiles(), model.shape().as_real(), 1),
      wanted_(layout_.tiles(), model.shape().as_real(), 1),
      work_(model.fields(1)) {
  if ((cost_ == DirectCost::none || cost_ == DirectCost::low) && try_direct_solver()) return;
  kinetic_ = model.linear().resolvent(1);
  weights_ = Fields(layout_.tiles(), model.shape().as_real(), 2);
}

bool Preconditioner::try_direct_solver() {
  try {
    const LinearOperator& L = model_.linear();
    direct_ =
        L.direct_cost() == DirectCost::unavailable ? L.approximate_solver(1) : L.direct_solver(1);
  } catch (const InputError&) {  // its factors do not fit in memory
  }
  if (!direct_) {
    cost_ = DirectCost::unavailable;
    return false;
  }
  kinetic_ = nullptr;
  weights_ = {};
  alpha_ = 0;
  return true;
}

bool Preconditioner::adapt(const Hamiltonian& h, const State& state) {
  ++iterations_;
  if (cost_ == DirectCost::high) {
    const bool due = iterations_ > iterations_between_factors;
    if (due && !direct_) try_direct_solver();
    if (!due && direct_) return false;
  }
  const double alpha = measure(h, state);
  if (!is_stale(alpha)) return false;
  factor(alpha, h.grid_energy());
  if (direct_) iterations_ = 0;
  return true;
}

/// D = (W − μ)₊ + (2ρ ∂W/∂ρ)₊. The mean of (μ − W)₊ is at least that of T.
double Preconditioner::measure(const Hamiltonian& h, const State& state) {
  h.response(state, work_, wanted_);
  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile below = scratch.like(wanted_[tile]);
    const double* w = state.potential[tile].re;
    double* d = wanted_[tile].re;
    for (int c = 0; c < h.components(); ++c) {
      const double mu = state.mu[h.spheres().of_field(c)];
      for (std::size_t j = c * tile_points; j < (c + 1) * tile_points; ++j) {
        d[j] = std::max(0.0, w[j] - mu) + std::max(0.0, d[j]);
        below.re[j] = std::max(0.0, mu - w[j]);
      }
    }
    layout_.clear_padding(tile, wanted_[tile]);
    clear(work_[tile]);
    add_product(below, 0, state.u[tile], work_[tile]);
  });
  const double rest = std::max(state.kinetic, h.inner(state.u, work_));

  layout_.for_each_tile([&](std::size_t tile) {
    clear(work_[tile]);
    add_product(wanted_[tile], 0, state.u[tile], work_[tile]);
  });
  // In the combined form, α must also stand for D wherever the state lives.
  const double mean = std::abs(h.inner(state.u, work_)) * (direct_ ? least_alpha : 1);
  return std::max(rest + mean, few_roundings * h.grid_energy() + least_energy);
}

bool Preconditioner::is_stale(double alpha) const {
  if (alpha_ == 0) return true;
  return 0 < layout_.largest([&](std::size_t tile) {
    bool stale = false;
    for (int c = 0; c < model_.shape().components; ++c) {
      const double* now = wanted_[tile].component(0, c).re;
      const double* then = diagonal_[tile].component(0, c).re;
      for (std::size_t j = 0; j < layout_.points_in(tile); ++j) {
        const double a = alpha + now[j];
        const double b = alpha_ + then[j];
        stale |= std::max(a, b) > allowed_drift * std::min(a, b);
      }
    }
    return stale ? 1.0 : 0.0;
  });
}

void Preconditioner::factor(double alpha, double grid_energy) {
  alpha_ = alpha;
  std::swap(diagonal_, wanted_);
  const std::array<std::complex<double>, 1> sigma{1 / alpha};
  if (direct_) {
    layout_.for_each_tile([&](std::size_t tile) {
      clear(work_[tile]);
      add(-1, diagonal_[tile], work_[tile].real_fields(0));
    });
    direct_->factor_with(sigma, work_);
  } else {
    kinetic_->factor(sigma);
    set_weights(grid_energy);
  }
}

/// The product S (α + T)⁻¹ S is far too small for short waves where D is large. So P also has the
/// term (1 − S²)/(α + D + T), with T at its largest, which makes it exact deep in a wall.
///
/// That leaves a condition number of about √(T/α). Without D it is max D/α, which does not grow as
/// the grid is refined, even if D jumps. So D is left out once that is the smaller.
void Preconditioner::set_weights(double grid_energy) {
  const double highest = layout_.largest([&](std::size_t tile) {
    return *std::max_element(diagonal_[tile].re, diagonal_[tile].re + diagonal_[tile].size());
  });
  const bool kinetic_alone = highest < std::sqrt(alpha_ * grid_energy);
  layout_.for_each_tile([&](std::size_t tile) {
    double* outer = weights_[tile].field(0).re;
    double* local = weights_[tile].field(1).re;
    for (std::size_t j = 0; j < diagonal_[tile].size(); ++j) {
      const double d = kinetic_alone ? 0 : diagonal_[tile].re[j];
      outer[j] = 1 / std::sqrt(alpha_ + d);
      local[j] = d / (alpha_ + d) / (alpha_ + d + 2 * grid_energy);
    }
  });
}

void Preconditioner::apply(const Fields& r, Fields& z) {
  if (direct_) {
    direct_->solve([&](std::size_t tile, Tile right) { copy(r[tile], right); },
                   [&](std::size_t tile, Tile x) {
                     scale(1 / alpha_, x);
                     copy(x, z[tile]);
                   });
    return;
  }
  kinetic_->solve(
      [&](std::size_t tile, Tile right) {
        clear(right);
        add_product(weights_[tile].field(0), 0, r[tile], right);
      },
      [&](std::size_t tile, Tile x) {
        clear(z[tile]);
        add_product(weights_[tile].field(0), 0, x, z[tile]);
        add_product(weights_[tile].field(1), 0, r[tile], z[tile]);
      });
}

}  // namespace ahat::detail::ground
