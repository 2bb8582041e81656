#pragma once

#include <functional>
#include <optional>

#include "ground_state/descent.hpp"

namespace ahat::detail::ground {

/// Where a descent has ended.
struct Minimum {
  State state;
  Descent descent;
  bool verified = false;
};

/// Looks for the lowest state with the symmetries of a guess.
///
/// If the energy is convex in the density, E(v) − E(u) ≥ ⟨v, (H(u) − μ) v⟩ for every v of u's mass.
/// So u is the lowest state of its class if μ is the lowest eigenvalue of H(u) there. The converse
/// holds for a positive u, but not for one that must change its sign or wind.
class Search {
 public:
  /// The guess has the norm 1.
  Search(const Hamiltonian& h, const Fields& guess, double tolerance,
         std::function<void(double)> progress);

  Minimum run(Fields guess);

  /// Whether theory says that the lowest state can be verified.
  bool expects_proof(const State& state) const;

  const Progress& progress() const { return tools_.progress; }

 private:
  Minimum descend_from(Fields start, double tolerance);
  Minimum verified_descent(Fields start);
  Minimum local_minimum(Fields start);
  std::optional<Fields> linear_ground_state(const State& state);
  bool is_lowest_eigenvector(const State& state);
  bool is_lower(const Minimum& rival, const Minimum& best) const;
  bool is_better(const Minimum& rival, const Minimum& best) const;
  double slack(const State& state, double tolerance) const;
  void remove_nodes(Fields& u) const;

  const Hamiltonian& h_;
  double tolerance_;
  double guess_energy_;  ///< its kinetic energy, which no wall inflates
  bool convex_;
  Tools tools_;
  std::optional<Complex> nodeless_phase_;
};

}  // namespace ahat::detail::ground
