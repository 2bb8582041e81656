#pragma once

#include <memory>
#include <span>

#include "ahat/detail/model.hpp"

#include "ground_state/spheres.hpp"

namespace ahat::detail::ground {

/// A state of the given masses, and what H gives there. Energies are those of a unit of mass.
struct State {
  Fields u;
  Fields iu;         ///< the direction in which only the phase changes
  Fields potential;  ///< W(u)
  Fields residual;   ///< H(u) u − μ u
  PerSphere mu{};
  double kinetic = 0;  ///< the mean of T

  /// The scale of μ: max(|μ|, ⟨T⟩), which stays positive where the parts of μ cancel.
  double scale() const;
};

/// H(u) = T + C + W(u) at time 0, on the states of given masses. T ≥ 0 is the kinetic operator with
/// the symbol. The linear coupling C holds the rotation and the sources. W is a real factor for
/// each field, and holds the potential and the nonlinearity. Copies share their work space.
class Hamiltonian {
 public:
  /// `model` is the equation u' = −H(u) u. There is one mass, or one for each field.
  Hamiltonian(const Model& model, std::span<const double> masses);

  /// The linear operator H(u).
  Hamiltonian frozen_at(const Fields& u) const;
  bool is_frozen() const { return frozen_ != nullptr; }

  const Model& model() const { return *model_; }
  const Layout& layout() const { return model_->layout(); }
  const Spheres& spheres() const { return spheres_; }
  int components() const { return model_->shape().components; }
  bool has_coupling() const { return model_->traits().has_coupling; }

  Fields field() const { return model_->fields(1); }
  Fields real_field() const { return {layout().tiles(), model_->shape().as_real(), 1}; }
  Fields copy_of(const Fields& x) const;

  /// Numbers of modulus 1, whose random phases depend only on the indices of points and fields.
  const Fields& noise() const { return *noise_; }

  // In units of the total mass, so that a state has the norm 1.
  double inner(const Fields& a, const Fields& b) const {
    return model_->space().inner(a, b) / spheres_.total_mass();
  }
  double norm(const Fields& x) const;

  /// Removes the parts of x along u and iu, on each sphere.
  void make_tangent(const State& state, Fields& x) const;

  void apply_kinetic(const Fields& x, Fields& out) const;
  double mean_kinetic(const Fields& x) const;             ///< ⟨x, T x⟩
  void add_coupling(const Fields& x, Fields& out) const;  ///< out ← out + C x
  void potential(const Fields& u, Fields& w) const;

  /// The change of W with the logarithm of the state's amplitude: 2ρ ∂W/∂ρ, for one local field.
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
  Spheres spheres_;
  std::shared_ptr<Resolvent> operator_;
  std::shared_ptr<TermEvaluator> term_;
  std::shared_ptr<const Fields> noise_;
  std::shared_ptr<const Fields> frozen_;  ///< W, if it does not follow the state
  double grid_energy_;
};

/// The part of the derivative of H(u) u that comes from the change of W. It refers to h and u.
class Response {
 public:
  Response(const Hamiltonian& h, const Fields& u);

  /// out ← out + (W′(u) p) u, by a central difference over this relative step.
  void add(const Fields& p, double step, Fields& out);

 private:
  const Hamiltonian& h_;
  const Fields& u_;
  Fields moved_;
  Fields ahead_;
  Fields behind_;
};

/// y ← y + (w − shift) x, for a real w with the components of x.
void add_product(ConstTile w, double shift, ConstTile x, Tile y);

}  // namespace ahat::detail::ground
