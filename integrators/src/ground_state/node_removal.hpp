#pragma once

#include "ground_state/hamiltonian.hpp"
#include "ground_state/symmetry_class.hpp"

namespace ahat::detail::ground {

/// Replaces each field u by |u|, times a constant phase, in a class that holds such states.
///
/// |u| has the density of u and, for the Laplacian itself, no more kinetic energy. A descent would
/// take very long to push a node or a vortex out of a condensate, and might never undo a winding.
class NodeRemoval {
 public:
  /// Without phases it does nothing. Otherwise it takes the signs that are nearer to the guess.
  NodeRemoval(const Hamiltonian& h, Phases phases, const Fields& guess);

  bool is_possible() const { return !phases_.empty(); }

  void apply(Fields& u) const;

  /// Applies it only if that lowers the energy, which a discrete operator does not guarantee.
  void apply_if_lower(const Hamiltonian& h, State& state) const;

 private:
  const Layout& layout_;
  Phases phases_;
};

}  // namespace ahat::detail::ground
