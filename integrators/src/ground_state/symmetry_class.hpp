#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "ground_state/hamiltonian.hpp"
#include "ground_state/permutation.hpp"

namespace ahat::detail::ground {

/// The states that have every symmetry that an example and H both have, to rounding. A symmetry is
/// u = c P u or u = c conj(P u), for a phase c and one of the model's symmetries P or the identity.
class SymmetryClass {
 public:
  /// Differences of W that are tiny relative to `energy` count as rounding. A kinetic energy suits,
  /// since a high potential wall does not inflate it.
  SymmetryClass(const Hamiltonian& h, const Fields& example, double energy);

  /// The orthogonal projection on the class.
  void project(Fields& x);

  /// The phase that takes positive states into the class, unless its symmetries force a node or a
  /// winding, or H is not real.
  std::optional<Complex> nodeless_phase() const;

 private:
  struct Generator {
    Complex phase;
    std::size_t order;
    std::vector<Permutation> powers;  ///< Pᵏ, for each proper binary prefix k of the order
  };

  void average(const Generator& symmetry);

  const Layout& layout_;
  bool is_real_;                          ///< whether H commutes with conjugation
  std::vector<Generator> unitary_;        ///< by rising level
  std::optional<Generator> conjugating_;  ///< one is enough, since two differ by a unitary one
  Vector<Complex> sum_;
  Vector<Complex> term_;
  Vector<Complex> image_;
};

}  // namespace ahat::detail::ground
