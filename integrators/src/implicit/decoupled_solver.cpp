#include "implicit/decoupled_solver.hpp"

#include <algorithm>

#include "ahat/detail/simd.hpp"
#include "ahat/stepper.hpp"

#include "implicit/constants.hpp"

namespace ahat::detail {
namespace {

/// (a_k, b_k) ← (gains_k (a_k + i b_k), scalings′_k (a_k − i b_k)).
void split_pairs(Tile a, Tile b, const std::complex<double>* scalings,
                 const std::complex<double>* conjugate_scalings) {
  dispatch([&]<int lanes>(Width<lanes> width) {
    using Lanes = ComplexPack<lanes>;
    for (int k = 0; k < a.count; ++k) {
      for_packs(width, a.width(),
                [x = a.field(k), y = b.field(k), plus = scalings[k],
                 minus = conjugate_scalings[k]](auto at) {
                  const Lanes sum{at(x.re) - at(y.im), at(x.im) + at(y.re)};
                  const Lanes difference{at(x.re) + at(y.im), at(x.im) - at(y.re)};
                  (plus * sum).store(x.re, x.im, at.offset);
                  (minus * difference).store(y.re, y.im, at.offset);
                });
    }
  });
}

/// The inverse of split_pairs with scalings of 1.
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
                                 LinearSolver choice, Work& work)
    : model_(model),
      shape_(model.shape()),
      stages_(static_cast<int>(coefficients.c.size())),
      basis_(eigenbasis(coefficients)),
      into_(basis_.into),
      shifts_(shape_.parts == 2 ? stages_ : stages_ - basis_.pairs),
      scalings_(shifts_.size()),
      work_(work) {
  for (const auto mu : basis_.eigenvalues) radius_ = std::max(radius_, std::abs(mu));
  const DirectCost cost = model.linear().direct_cost();
  if (choice == LinearSolver::sparse && cost == DirectCost::unavailable) {
    throw InputError("solver",
                     "the sparse solver needs a mesh or a grid with differences (fd2 or fd4), a "
                     "single rank, and no symbol");
  }
  if (choice != LinearSolver::sparse && cost != DirectCost::none) {
    fast_ = model.linear().resolvent(systems());
  }
  if (!fast_ || cost == DirectCost::low) direct_ = model.linear().direct_solver(systems());
  set_tolerance(SolveConstants::inner_tolerance);
}

void DecoupledSolver::factor(double h, std::complex<double> kappa) {
  if (h == h_ && kappa == kappa_ && !holds_diagonal_ && coupled_ == nullptr) return;
  set_shifts(h, kappa);
  usual().factor(shifts_);
  h_ = h;
}

bool DecoupledSolver::obtain_direct_solver() {
  if (!direct_ && model_.linear().direct_cost() != DirectCost::excessive) {
    direct_ = is_approximate() ? model_.linear().approximate_solver(systems())
                               : model_.linear().direct_solver(systems());
  }
  return has_direct_solver();
}

void DecoupledSolver::factor(double h, const Fields& d) {
  set_shifts(h, 0);
  direct_->factor_with(shifts_, d);
  holds_diagonal_ = true;
  h_ = h;
}

void DecoupledSolver::factor(double h, const Fields& D, CoupledSystems& systems) {
  set_shifts(h, 0);
  systems.factor(shifts_, D);
  coupled_ = &systems;
  h_ = h;
}

/// I − σ (L + κ) = (I − s σ L)/s with the scaling s = 1/(1 − σκ), so the operator need not know of
/// κ.
void DecoupledSolver::set_shifts(double h, std::complex<double> kappa) {
  h_ = 0;  // until the factors stand
  kappa_ = kappa;
  holds_diagonal_ = false;
  coupled_ = nullptr;
  const auto& mu = basis_.eigenvalues;
  for (std::size_t k = 0; k < shifts_.size(); ++k) {
    const auto shift = h * (k < mu.size() ? mu[k] : std::conj(mu[k - mu.size()]));
    scalings_[k] = 1.0 / (1.0 - shift * kappa);
    shifts_[k] = shift * scalings_[k];
  }
  into_.assign_scaled(h, basis_.into);
  if (shape_.parts == 1) fold_in_scalings();
  ++work_.factorisations;
}

/// With a real κ, the scalings only turn and stretch the real coordinates.
void DecoupledSolver::fold_in_scalings() {
  for (int k = 0; k < systems(); ++k) {
    const bool paired = k < basis_.pairs;
    for (int j = 0; j < stages_ + 2; ++j) {
      const auto entry =
          scalings_[k] * std::complex(into_(k, j), paired ? into_(systems() + k, j) : 0);
      into_(k, j) = entry.real();
      if (paired) into_(systems() + k, j) = entry.imag();
    }
  }
}

void DecoupledSolver::solve(int extra, TileVisitor fill, TileVisitor take) {
  const auto fill_systems = [&](std::size_t tile, Tile systems) {
    Scratch scratch;
    const Tile rhs = scratch.tile(shape_, stages_ + extra);
    fill(tile, rhs);
    to_systems(rhs, systems);
  };
  const auto take_systems = [&](std::size_t tile, Tile systems) {
    Scratch scratch;
    const Tile stages = scratch.tile(shape_, stages_);
    to_stages(systems, stages);
    take(tile, stages);
  };
  if (coupled_ != nullptr) {
    coupled_->solve(fill_systems, take_systems);
    iteration_error_ = 0;  // They only precondition, and the caller multiplies X out.
  } else {
    Resolvent& solver = holds_diagonal_ ? *direct_ : usual();
    solver.solve(fill_systems, take_systems);
    iteration_error_ = solver.error();
  }
  ++work_.iterations;
  work_.shifted_solves += static_cast<std::int64_t>(shifts_.size());
}

/// to_systems() has multiplied system k by its shift σ, and 1 − hμd = (1 − σ (d − κ))/s.
void DecoupledSolver::solve_pointwise(ConstTile d, Tile rhs) const {
  Scratch scratch;
  const Tile systems = scratch.tile(shape_.as_complex(), static_cast<int>(shifts_.size()));
  to_systems(rhs, systems);
  const double* const d_im = shape_.parts == 2 ? d.im : zero_tile(shape_, 1).re;
  for (int k = 0; k < systems.count; ++k) {
    const Tile x = systems.field(k);
    const std::complex<double> sigma = shifts_[k];
    for_packs(x.width(),
              [=, at_zero = 1.0 + sigma * kappa_, undo = 1.0 / sigma]<int lanes>(At<lanes> at) {
                using Lanes = ComplexPack<lanes>;
                const Lanes product = sigma * Lanes{at(d.re), at(d_im)};
                const auto re = at_zero.real() - product.re;
                const auto im = at_zero.imag() - product.im;
                const auto unit = 1 / (re * re + im * im);
                const Lanes y = undo * Lanes::load(x.re, x.im, at.offset);
                Lanes{unit * (y.re * re + y.im * im), unit * (y.im * re - y.re * im)}.store(
                    x.re, x.im, at.offset);
              });
  }
  to_stages(systems, rhs);
}

// For a real problem, the real coordinates are the planes of the systems as they lie. For a complex
// one, each pair's two coordinates are complex, and combine into the systems for μ and conj(μ).

Tile DecoupledSolver::as_real_coordinates(Tile systems) const {
  return {systems.re, nullptr, stages_, systems.components};
}

void DecoupledSolver::to_systems(ConstTile rhs, Tile systems) const {
  const int pairs = basis_.pairs;
  if (shape_.parts == 1) {
    into_.apply(rhs, as_real_coordinates(systems));
    clear(systems.real_fields(1).fields(pairs, systems.count - pairs));
  } else {
    into_.apply(rhs, systems);
    const int conjugates = stages_ - pairs;
    split_pairs(systems.fields(0, pairs), systems.fields(conjugates, pairs), scalings_.data(),
                scalings_.data() + conjugates);
    for (int k = pairs; kappa_ != 0.0 && k < conjugates; ++k) scale(scalings_[k], systems.field(k));
  }
}

void DecoupledSolver::to_stages(Tile systems, Tile stages) const {
  const int pairs = basis_.pairs;
  if (shape_.parts == 1) {
    basis_.out_of.apply(as_real_coordinates(systems), stages);
  } else {
    join_pairs(systems.fields(0, pairs), systems.fields(stages_ - pairs, pairs));
    basis_.out_of.apply(systems, stages);
  }
}

}  // namespace ahat::detail
