#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "ground_state/hamiltonian.hpp"
#include "ground_state/permutation.hpp"

namespace ahat::detail::ground {

/// A number of modulus 1 for each field.
using Phases = std::vector<Complex>;

/// The states that have every symmetry that an example and H both have, to rounding. A symmetry is
/// u = c P u or u = c conj(P u), for phases c and one of the model's symmetries P or the identity.
class SymmetryClass {
 public:
  /// Differences of W that are tiny relative to `energy` count as rounding. A kinetic energy suits,
  /// since a high potential wall does not inflate it.
  SymmetryClass(const Hamiltonian& h, const Fields& example, double energy);

  /// The orthogonal projection on the class.
  void project(Fields& x);

  /// The phases that take positive states into the class. There are none if its symmetries force a
  /// node or a winding, or if H may prefer one.
  Phases nodeless_phases() const;

 private:
  struct Generator {
    Phases phases;
    std::size_t order;
    std::vector<Permutation> powers;  ///< Pᵏ, for each proper binary prefix k of the order
  };

  void average(const Generator& symmetry);

  const Layout& layout_;
  bool favours_moduli_;  ///< whether |u| has no more energy than u, as the spacing goes to 0
  std::vector<Generator> unitary_;        ///< by rising level
  std::optional<Generator> conjugating_;  ///< one is enough, since two differ by a unitary one
  Columns sum_;
  Columns term_;
  Columns image_;
};

}  // namespace ahat::detail::ground
