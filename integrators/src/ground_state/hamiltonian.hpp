#pragma once

#include <memory>

#include "ahat/detail/model.hpp"

namespace ahat::detail::ground {

/// A state of the given mass, and what H gives there. Energies are those of a unit of mass.
struct State {
  Fields u;
  Fields iu;         ///< the direction in which only the phase changes
  Fields potential;  ///< W(u)
  Fields residual;   ///< H(u) u − μ u
  double mu = 0;
  double kinetic = 0;  ///< the mean of T

  /// The scale of μ: max(|μ|, ⟨T⟩), which stays positive where the parts of μ cancel.
  double scale() const;
};

/// H(u) = T + W(u) at time 0, on the sphere of states with one mass. T is the kinetic operator, and
/// the real field W holds the potential and the nonlinearity. Copies share their work space.
class Hamiltonian {
 public:
  /// `model` is the equation u' = −H(u) u.
  Hamiltonian(const Model& model, double mass);

  /// The linear operator H(u).
  Hamiltonian frozen_at(const Fields& u) const;

  const Model& model() const { return *model_; }
  const Layout& layout() const { return model_->layout(); }
  Fields field() const { return model_->fields(1); }
  Fields real_field() const { return {layout().tiles(), real_scalar, 1}; }
  Fields copy_of(const Fields& x) const;

  /// Numbers of modulus 1, whose random phases depend only on the indices of the points.
  const Fields& noise() const { return *noise_; }

  // In units of the mass, so that a state has the norm 1.
  double inner(const Fields& a, const Fields& b) const {
    return model_->space().inner(a, b) / mass_;
  }
  double norm(const Fields& x) const;
  void normalise(Fields& x) const;

  /// Removes the parts of x along u and iu.
  void make_tangent(const State& state, Fields& x) const;

  void apply_kinetic(const Fields& x, Fields& out) const;
  double mean_kinetic(const Fields& x) const;  ///< ⟨x, T x⟩
  void potential(const Fields& u, Fields& w) const;

  /// The change of W with the logarithm of the state's amplitude: 2ρ ∂W/∂ρ, if W is pointwise.
  void response(const State& state, Fields& work, Fields& out) const;

  /// out = (H(u) − μ) x.
  void apply_shifted(const State& state, const Fields& x, Fields& out) const;

  State state_at(Fields u) const;

  /// Normalises state.u, and sets the rest from it.
  void evaluate(State& state) const;

  double energy(const Fields& u) const;

  /// The root mean square of T's eigenvalues: the kinetic energy of the shortest waves.
  double grid_energy() const { return grid_energy_; }

  /// A bound on the residual that the rounding of the state alone leaves.
  double rounding(const State& state) const;

  /// u with random phases. Its mean of T is that of T's diagonal.
  Fields scrambled(const Fields& u) const;

 private:
  const Model* model_;
  double mass_;
  std::shared_ptr<Resolvent> operator_;
  std::shared_ptr<TermEvaluator> term_;
  std::shared_ptr<const Fields> noise_;
  std::shared_ptr<const Fields> frozen_;  ///< W, if it does not follow the state
  double grid_energy_;
};

/// y ← y + (w − shift) x, for a real field w.
void add_product(ConstTile w, double shift, ConstTile x, Tile y);

}  // namespace ahat::detail::ground
