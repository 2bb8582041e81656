#include "walls/flux_solve.hpp"

#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>
#include <limits>

#include <Eigen/LU>

#include "walls/by_tile.hpp"

namespace ahat::detail {
namespace {

/// √ε. It is the relative step of a difference, and so the relative error of Newton's correction.
/// After a correction that is this small, only rounding is left.
constexpr double root_epsilon = 0x1p-26;

/// A difference is at least √ε times this part of the residual, whose rounding then spoils the
/// Jacobian by no more than this.
constexpr double fourth_root_epsilon = 0x1p-13;

/// Far from the solution, Newton's method gains the factor 3/4 on a fourth power. So many
/// iterations then cover twelve decades.
constexpr int most_iterations = 100;

/// So many halvings take a step of 10¹⁴ times the value down to its rounding.
constexpr int most_halvings = 100;

/// A search that gains little may have left a steep part of q. After so many, it is at a least
/// residual that is not 0.
constexpr int most_weak_searches = 4;

using Places = std::bitset<tile_points>;

class FluxSolve {
 public:
  FluxSolve(std::span<const FluxOfField> fluxes, std::size_t tile, std::size_t points,
            ConstTile without_flux, ConstTile resistance, Tile p)
      : fluxes_(fluxes),
        tile_(tile),
        points_(points),
        unknowns_(static_cast<int>(fluxes.size()) * p.parts()),
        without_flux_(without_flux),
        resistance_(resistance),
        p_(p),
        w_(scratch_.like(p)),
        residual_(scratch_.like(p)),
        step_(scratch_.like(p)),
        trial_(scratch_.like(p)),
        trial_w_(scratch_.like(p)),
        trial_residual_(scratch_.like(p)) {}

  void run() {
    Places open = ~Places() >> (tile_points - points_);
    clear(p_);
    evaluate(p_, w_, residual_);
    for (int iteration = 0; iteration < most_iterations && open.any(); ++iteration) {
      find_steps(open);
      for_each(open, [&](std::size_t j) {
        if (!is_step_below(root_epsilon, j)) return;
        for (int k = 0; k < unknowns_; ++k) unknown(p_, k)[j] += unknown(step_, k)[j];
        open.reset(j);
      });
      search_lines(open);
    }
    for_each(open, [&](std::size_t j) { fail(j); });
  }

 private:
  template <class Use>
  void for_each(Places places, const Use& use) const {
    for (std::size_t j = 0; j < points_; ++j) {
      if (places[j]) use(j);
    }
  }

  /// The plane of the kth real unknown.
  double* unknown(const Tile& x, int k) const {
    return x.component(0, fluxes_[k / x.parts()].field).part(k % x.parts());
  }

  /// The size of the change of w that a change of p makes, and the size of w.
  double change_of_w(const Tile& change, int c, std::size_t j) const {
    return std::abs(value_at(resistance_.component(0, c), j) * value_at(change.component(0, c), j));
  }
  double size_of_w(int c, std::size_t j) const {
    return std::abs(value_at(without_flux_.component(0, c), j)) + change_of_w(p_, c, j);
  }

  bool is_step_below(double part, std::size_t j) const {
    return std::ranges::all_of(fluxes_, [&](const FluxOfField& flux) {
      return change_of_w(step_, flux.field, j) <= part * size_of_w(flux.field, j);
    });
  }

  void fail(std::size_t j) const {
    for (int k = 0; k < unknowns_; ++k)
      unknown(p_, k)[j] = std::numeric_limits<double>::quiet_NaN();
  }

  /// residual = q(w) − p.
  void evaluate(const Tile& p, const Tile& w, const Tile& residual) const {
    copy(without_flux_, w);
    for (const auto& [c, q] : fluxes_) {
      for (std::size_t j = 0; j < points_; ++j) {
        add_at(w.component(0, c), j,
               value_at(resistance_.component(0, c), j) * value_at(p.component(0, c), j));
      }
    }
    const StageValues state(w);
    for (const auto& [c, q] : fluxes_) {
      (*q)(tile_, state, residual.component(0, c));
      add(-1, p.component(0, c), residual.component(0, c));
    }
  }

  /// Newton's corrections, with a Jacobian from differences.
  void find_steps(const Places& open) const {
    constexpr int most = 2 * max_components;
    Scratch scratch;
    const Tile jacobians = scratch.tile(real_scalar, unknowns_ * unknowns_);
    for (int k = 0; k < unknowns_; ++k) {
      const int c = fluxes_[k / p_.parts()].field;
      copy(p_, trial_);
      for_each(open, [&](std::size_t j) {
        const double resistance = std::abs(value_at(resistance_.component(0, c), j));
        const double size = size_of_w(c, j) + fourth_root_epsilon * change_of_w(residual_, c, j);
        unknown(trial_, k)[j] +=
            resistance * size > 0 ? root_epsilon * size / resistance : root_epsilon;
      });
      evaluate(trial_, trial_w_, trial_residual_);
      for (int row = 0; row < unknowns_; ++row) {
        for_each(open, [&](std::size_t j) {
          jacobians.field(row * unknowns_ + k).re[j] =
              (unknown(residual_, row)[j] - unknown(trial_residual_, row)[j]) /
              (unknown(trial_, k)[j] - unknown(p_, k)[j]);
        });
      }
    }
    for_each(open, [&](std::size_t j) {
      Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, most, most> J(unknowns_, unknowns_);
      Eigen::Matrix<double, Eigen::Dynamic, 1, 0, most, 1> x(unknowns_);
      for (int row = 0; row < unknowns_; ++row) {
        x[row] = unknown(residual_, row)[j];
        for (int k = 0; k < unknowns_; ++k) J(row, k) = jacobians.field(row * unknowns_ + k).re[j];
      }
      x = unknowns_ == 1 ? (x / J(0, 0)).eval() : J.partialPivLu().solve(x).eval();
      for (int k = 0; k < unknowns_; ++k) unknown(step_, k)[j] = x[k];
    });
  }

  /// Re Σ conj(a) b over the fields, each relative to its present size.
  double product(const Tile& a, const Tile& b, std::size_t j) const {
    double sum = 0;
    for (const auto& [c, q] : fluxes_) {
      const double size = size_of_w(c, j) + change_of_w(residual_, c, j) + change_of_w(step_, c, j);
      if (size == 0) continue;
      const Complex scale = value_at(resistance_.component(0, c), j) / size;
      sum += (std::conj(scale * value_at(a.component(0, c), j)) * scale *
              value_at(b.component(0, c), j))
                 .real();
    }
    return sum;
  }

  /// Marks the places at which a pole lies between w and the trial's w.
  void find_poles(const Tile& found) const {
    clear(found);
    if (p_.parts() == 2) return;
    Scratch scratch;
    const Tile change = scratch.like(w_);
    copy(trial_w_, change);
    add(-1, w_, change);
    for (const auto& [c, q] : fluxes_) q->find_poles(tile_, -1, w_, change, found);
  }

  /// Halves each step until it halves the square of the residual. Meanwhile it takes the steps that
  /// lower the residual without turning it round, and so it bisects where there is a jump.
  void search_lines(Places& open) {
    Scratch scratch;
    const Tile poles = scratch.tile(real_scalar, 1);
    const Tile first_residual = scratch.like(p_);
    copy(residual_, first_residual);
    Places searching = open;
    Places is_weak = open;
    Places has_turned;
    for (int halving = 0; halving < most_halvings && searching.any(); ++halving) {
      copy(p_, trial_);
      for_each(searching, [&](std::size_t j) {
        for (int k = 0; k < unknowns_; ++k) unknown(trial_, k)[j] += unknown(step_, k)[j];
      });
      evaluate(trial_, trial_w_, trial_residual_);
      find_poles(poles);
      for_each(searching, [&](std::size_t j) {
        const double square =
            poles.re[j] == 0 ? product(trial_residual_, trial_residual_, j) : HUGE_VAL;
        const bool is_enough = square <= product(first_residual, first_residual, j) / 2;
        const bool turns = product(trial_residual_, residual_, j) < 0;
        if (is_enough || (!turns && square < product(residual_, residual_, j))) accept(j);
        if (turns && poles.re[j] == 0) has_turned[j] = true;
        is_weak[j] = !is_enough;
        const double least = has_turned[j] ? std::numeric_limits<double>::epsilon() : root_epsilon;
        searching[j] = !is_enough && !is_step_below(least, j);
        for (int k = 0; k < unknowns_; ++k) unknown(step_, k)[j] /= 2;
      });
    }
    for_each(is_weak, [&](std::size_t j) {
      const bool is_at_jump = unknowns_ == 1 && has_turned[j] && !searching[j];
      const bool has_failed =
          !is_at_jump && (searching[j] || ++weak_searches_[j] == most_weak_searches);
      if (has_failed) fail(j);
      open[j] = !is_at_jump && !has_failed;
    });
  }

  void accept(std::size_t j) const {
    for (int k = 0; k < unknowns_; ++k) {
      unknown(p_, k)[j] = unknown(trial_, k)[j];
      unknown(w_, k)[j] = unknown(trial_w_, k)[j];
      unknown(residual_, k)[j] = unknown(trial_residual_, k)[j];
    }
  }

  std::span<const FluxOfField> fluxes_;
  std::size_t tile_;
  std::size_t points_;
  int unknowns_;
  ConstTile without_flux_;
  ConstTile resistance_;
  Scratch scratch_;
  Tile p_;
  Tile w_;
  Tile residual_;
  Tile step_;
  Tile trial_;
  Tile trial_w_;
  Tile trial_residual_;
  std::array<int, tile_points> weak_searches_{};
};

}  // namespace

void solve_for_flux(std::span<const FluxOfField> fluxes, std::size_t tile, std::size_t points,
                    ConstTile without_flux, const ConstTile* resistance, Tile p) {
  if (resistance != nullptr)
    return FluxSolve(fluxes, tile, points, without_flux, *resistance, p).run();
  const StageValues state(without_flux);
  for (const auto& [c, q] : fluxes) (*q)(tile, state, p.component(0, c));
}

}  // namespace ahat::detail
