#pragma once

#include <memory>

#include "ground_state/hamiltonian.hpp"

namespace ahat::detail::ground {

/// A positive operator P near (α + T + D)⁻¹, where D is the positive part of the pointwise terms in
/// the energy's Hessian, and α is the size of the rest. That is within factors of the Hessian's
/// inverse that depend on neither the mesh nor the height of any wall.
///
/// P is that inverse itself where the model has a direct solver that pays. Otherwise it is the
/// combined preconditioner of Antoine, Levitt and Tang, S (α + T)⁻¹ S with S² = α/(α + D).
class Preconditioner {
 public:
  explicit Preconditioner(const Model& model);

  /// Call it before the first iteration of a solve.
  void begin_solve() { iterations_ = 0; }

  /// Call it before each iteration. If the state has changed much, it refactors and returns true.
  bool adapt(const Hamiltonian& h, const State& state);

  void apply(const Fields& r, Fields& z);

 private:
  /// Sets wanted_ to D, and gives α.
  double measure(const Hamiltonian& h, const State& state);
  bool is_stale(double alpha) const;
  bool try_direct_solver();
  void factor(double alpha, double grid_energy);
  void set_weights(double grid_energy);

  const Model& model_;
  const Layout& layout_;
  DirectCost cost_;
  std::unique_ptr<DirectSolver> direct_;
  std::unique_ptr<Resolvent> kinetic_;  ///< if there is no direct one
  int iterations_ = 0;                  ///< of this solve, since the last costly factors
  double alpha_ = 0;                    ///< α, or 0 before the first factors
  Fields diagonal_;                     ///< D
  Fields wanted_;
  Fields weights_;  ///< of the combined form
  Fields work_;
};

}  // namespace ahat::detail::ground
