#include "decoupled_solver.hpp"

#include <algorithm>
#include <array>

#include "ahat/detail/simd.hpp"

namespace ahat::detail {
namespace {

/// (a, b) ← (a + ib, a − ib).
void split_pairs(Tile a, Tile b) {
  for_packs(a.size(), [=](auto at) {
    const auto a_re = at(a.re);
    const auto a_im = at(a.im);
    const auto b_re = at(b.re);
    const auto b_im = at(b.im);
    at(a.re) = a_re - b_im;
    at(a.im) = a_im + b_re;
    at(b.re) = a_re + b_im;
    at(b.im) = a_im - b_re;
  });
}

/// The inverse of split_pairs.
void join_pairs(Tile a, Tile b) {
  for_packs(a.size(), [=](auto at) {
    const auto a_re = 0.5 * at(a.re);
    const auto a_im = 0.5 * at(a.im);
    const auto b_re = 0.5 * at(b.re);
    const auto b_im = 0.5 * at(b.im);
    at(a.re) = a_re + b_re;
    at(a.im) = a_im + b_im;
    at(b.re) = a_im - b_im;
    at(b.im) = b_re - a_re;
  });
}

}  // namespace

DecoupledSolver::DecoupledSolver(const Model& model, const StageCoefficients& coefficients,
                                 Work& work)
    : parts_(model.traits().parts),
      stages_(static_cast<int>(coefficients.c.size())),
      basis_(eigenbasis(coefficients)),
      into_(basis_.into),
      shifts_(parts_ == 2 ? stages_ : stages_ - basis_.pairs),
      gains_(shifts_.size()),
      shifted_(model.shifted_solver(static_cast<int>(shifts_.size()))),
      work_(work) {}

double DecoupledSolver::radius() const {
  double radius = 0;
  for (const auto mu : basis_.eigenvalues) radius = std::max(radius, std::abs(mu));
  return radius;
}

void DecoupledSolver::set_step(double h, std::complex<double> kappa) {
  if (h == h_ && kappa == kappa_) return;
  h_ = 0;  // until the factors stand
  const auto& mu = basis_.eigenvalues;
  for (std::size_t k = 0; k < shifts_.size(); ++k) {
    const auto shift = h * (k < mu.size() ? mu[k] : std::conj(mu[k - mu.size()]));
    gains_[k] = 1.0 / (1.0 - shift * kappa);
    shifts_[k] = shift * gains_[k];
  }
  into_.assign_scaled(h, basis_.into);
  shifted_->factor(shifts_);
  h_ = h;
  kappa_ = kappa;
  ++work_.factorisations;
}

void DecoupledSolver::solve(int extra, TileVisitor fill, TileVisitor take) {
  shifted_->solve(
      [&](std::size_t tile, Tile systems) {
        Scratch scratch;
        const Tile slopes = scratch.tile(parts_, stages_ + extra);
        fill(tile, slopes);
        to_systems(slopes, systems);
        for (int k = 0; kappa_ != 0.0 && k < systems.count; ++k) scale(gains_[k], systems.field(k));
      },
      [&](std::size_t tile, Tile systems) {
        Scratch scratch;
        const Tile stages = scratch.tile(parts_, stages_);
        to_stages(systems, stages);
        take(tile, stages);
      });
  ++work_.iterations;
  work_.shifted_solves += static_cast<std::int64_t>(shifts_.size());
}

void DecoupledSolver::low_pass(Fields& x) {
  // Partial fractions. In a real problem each pair's system stands for its conjugate too.
  const std::size_t pairs = parts_ == 1 ? basis_.pairs : 0;
  std::array<std::complex<double>, max_stages> residues{};
  for (std::size_t k = 0; k < shifts_.size(); ++k) {
    residues[k] = k < pairs ? 2 : 1;
    for (std::size_t j = 0; j < shifts_.size(); ++j) {
      if (j != k) residues[k] *= shifts_[k] / (shifts_[k] - shifts_[j]);
      if (j < pairs) residues[k] *= shifts_[k] / (shifts_[k] - std::conj(shifts_[j]));
    }
  }
  const auto like_x = [&](Tile system) {
    return Tile(system.re, parts_ == 2 ? system.im : nullptr, 1);
  };
  shifted_->solve(
      [&](std::size_t tile, Tile systems) {
        clear(systems);
        for (int k = 0; k < systems.count; ++k) copy(x[tile], like_x(systems.field(k)));
      },
      [&](std::size_t tile, Tile systems) {
        clear(x[tile]);
        for (int k = 0; k < systems.count; ++k) {
          scale(residues[k], systems.field(k));
          add(1, like_x(systems.field(k)), x[tile]);
        }
      });
  work_.shifted_solves += static_cast<std::int64_t>(shifts_.size());
}

// For a real problem, the real coordinates are the planes of the systems as they lie. For a complex
// one, each pair's two coordinates are complex, and combine into the systems for μ and conj(μ).

void DecoupledSolver::to_systems(ConstTile slopes, Tile systems) const {
  const int pairs = basis_.pairs;
  if (parts_ == 1) {
    into_.apply(slopes, {systems.re, nullptr, stages_});
    if (systems.count > pairs)
      clear({systems.im + pairs * tile_points, nullptr, systems.count - pairs});
  } else {
    into_.apply(slopes, systems);
    split_pairs(systems.fields(0, pairs), systems.fields(stages_ - pairs, pairs));
  }
}

void DecoupledSolver::to_stages(Tile systems, Tile stages) const {
  const int pairs = basis_.pairs;
  if (parts_ == 1) {
    basis_.out_of.apply({systems.re, nullptr, stages_}, stages);
  } else {
    join_pairs(systems.fields(0, pairs), systems.fields(stages_ - pairs, pairs));
    basis_.out_of.apply(systems, stages);
  }
}

}  // namespace ahat::detail
