#pragma once

#include <functional>
#include <optional>

#include "ground_state/constants.hpp"
#include "ground_state/descent.hpp"

namespace ahat::detail::ground {

/// Where a descent has ended.
struct Minimum {
  State state;
  Descent descent;
  bool verified = false;
  bool beaten =
      false;  ///< whether a descent that did not converge went lower, or it may be a saddle
};

/// Looks for the lowest state with the symmetries of a guess.
///
/// If the energy is convex in the densities, E(v) − E(u) ≥ ⟨v, (H(u) − μ) v⟩ for v of u's masses.
/// So u is the lowest state of its class if μ is the lowest eigenvalue of H(u) there. The converse
/// holds for a positive u, but not for one that must change its sign or wind.
class Search {
 public:
  /// The guess has the norm 1.
  Search(const Hamiltonian& h, const Fields& guess, double tolerance,
         std::function<void(double)> progress);

  Minimum run(Fields guess);

  bool is_collapsed(const State& state) const;

  /// Whether there are signs of a state that is clearly lower.
  bool is_in_doubt(const Minimum& found);

  const Progress& progress() const { return tools_.progress; }

 private:
  void prepare(Fields& guess) const;
  Minimum descend_from(Fields start, double tolerance, int iterations = most_iterations);
  Minimum verified_descent(Fields start);
  Minimum local_minimum(Fields start);
  std::optional<Minimum> from_lowest_well(const State& state);
  double improvement(const Minimum& best, const Minimum& rival) const;
  bool expects_proof(const State& state) const;
  bool is_lowest_eigenvector(const State& state, double tolerance);
  bool replace_if_lower(Minimum& best, Minimum rival) const;
  double slack(const State& state, double tolerance) const;

  const Hamiltonian& h_;
  double tolerance_;
  bool convex_;
  Tools tools_;
};

}  // namespace ahat::detail::ground
