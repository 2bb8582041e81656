#pragma once

#include <optional>

#include "ahat/vector.hpp"

#include "ground_state/hamiltonian.hpp"

namespace ahat::detail::ground {

/// Replaces u by |u|, times a constant phase, in a class that holds such states.
///
/// |u| has the density of u and, for the Laplacian itself, no more kinetic energy. A descent would
/// take very long to push a node or a vortex out of a condensate, and might never undo a winding.
class NodeRemoval {
 public:
  /// Without a phase it does nothing. Otherwise it takes the sign that is nearer to the guess.
  NodeRemoval(const Hamiltonian& h, std::optional<Complex> phase, const Fields& guess);

  bool is_possible() const { return phase_.has_value(); }

  void apply(Fields& u) const;

  /// Applies it only if that lowers the energy, which a discrete operator does not guarantee.
  void apply_if_lower(const Hamiltonian& h, State& state) const;

 private:
  const Layout& layout_;
  std::optional<Complex> phase_;
};

}  // namespace ahat::detail::ground
