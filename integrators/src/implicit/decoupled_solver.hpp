#pragma once

#include <complex>
#include <memory>
#include <vector>

#include "ahat/detail/model.hpp"
#include "ahat/summary.hpp"

#include "implicit/coupled_systems.hpp"
#include "implicit/eigenbasis.hpp"

namespace ahat {
enum class LinearSolver;
}

namespace ahat::detail {

/// Solves the stage equations of the linear part, X = hA ((L + D) X + G), for a given G. D is
/// a constant κ, or a value or a matrix at each point. In the eigenbasis of A they fall
/// apart into the systems I − hμ_k (L + D): one for each eigenvalue, or for each conjugate pair if
/// the problem is real.
class DecoupledSolver {
 public:
  /// Throws InputError if the choice of solver is not available.
  DecoupledSolver(const Model& model, const StageCoefficients& coefficients, LinearSolver choice,
                  Work& work);

  /// Factors for D = κ, unless h and κ are what they were.
  void factor(double h, std::complex<double> kappa);

  /// Makes a direct solver, or failing that an approximate one, unless its cost is excessive.
  /// Returns whether there is one now.
  bool obtain_direct_solver();
  bool has_direct_solver() const { return direct_ != nullptr; }

  /// Whether the direct solver's operator is only near L.
  bool is_approximate() const { return model_.linear().direct_cost() == DirectCost::unavailable; }

  /// Factors for D = diag(d), with the direct solver.
  void factor(double h, const Fields& d);

  /// Factors for a matrix D at each point, with systems that the caller keeps.
  void factor(double h, const Fields& D, CoupledSystems& systems);
  bool holds(double h, const CoupledSystems& systems) const {
    return h == h_ && coupled_ == &systems;
  }
  int systems() const { return static_cast<int>(shifts_.size()); }

  /// Whether the factors are those of some d, and of some D, for this h.
  bool holds_diagonal(double h) const { return h == h_ && holds_diagonal_; }
  bool is_factored(double h) const { return h == h_; }

  /// `fill` writes the tiles of G, and `take` receives those of X. After its stages G has `extra`
  /// more fields, at most two: a right-hand side common to all stages, and that of the explicit
  /// stage.
  void solve(int extra, TileVisitor fill, TileVisitor take);

  /// G ← (I − hκA)(I − h d A)⁻¹ G at each point. Before a solve with D = κ, this makes up the
  /// approximate factorisation of Beam and Warming, which is exact where L = 0 or d = κ.
  void solve_pointwise(ConstTile d, Tile rhs) const;

  void apply_linear(const Fields& in, Fields& out) { usual().apply(in, out); }

  /// The relative error that the change of basis leaves in X.
  double error() const { return basis_.error; }

  /// As for a Resolvent, which may iterate. The error is that of the last solve.
  void set_tolerance(double tolerance) { usual().set_tolerance(tolerance); }
  double iteration_error() const { return iteration_error_; }

  /// The spectral radius of A.
  double radius() const { return radius_; }

  /// For D = diag(d), or for D = κ.
  bool costly_to_factor(bool diagonal) const {
    return diagonal || !fast_ ? direct_->costly_to_factor() : fast_->costly_to_factor();
  }

 private:
  Resolvent& usual() { return fast_ ? *fast_ : *direct_; }
  void set_shifts(double h, std::complex<double> kappa);
  void fold_in_scalings();
  Tile as_real_coordinates(Tile systems) const;
  void to_systems(ConstTile rhs, Tile systems) const;
  void to_stages(Tile systems, Tile stages) const;

  const Model& model_;
  Shape shape_;
  int stages_;
  Eigenbasis basis_;
  double radius_ = 0;
  SmallMatrix into_;  ///< h times that of the basis
  std::vector<std::complex<double>> shifts_;
  std::vector<std::complex<double>> scalings_;  ///< 1/(1 − hμ_k κ)
  std::unique_ptr<Resolvent> fast_;             ///< null if the direct solver does all the work
  std::unique_ptr<DirectSolver> direct_;        ///< made at once if that costs little
  double h_ = 0;
  std::complex<double> kappa_ = 0;
  bool holds_diagonal_ = false;
  double iteration_error_ = 0;
  CoupledSystems* coupled_ = nullptr;  ///< if they hold the factors
  Work& work_;
};

}  // namespace ahat::detail
