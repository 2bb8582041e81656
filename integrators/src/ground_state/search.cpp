#include "ground_state/search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ground_state/curvature.hpp"
#include "ground_state/properties.hpp"

namespace ahat::detail::ground {
namespace {

/// The step away from a saddle point, relative to the state's norm.
constexpr double push = 0.1;

/// Relative to μ, a negative curvature below this is within the error of W's derivative. It is also
/// the tolerance of a state that serves only as a start.
constexpr double coarse_tolerance = 1e-6;

/// A well with little of the mass hardly affects the residual, but fully affects the spectrum. So a
/// failed proof is tried again at a tolerance that is smaller by this factor.
constexpr double refinement = 1e-3;

/// Under a weak force a soliton moves by a small part of its width in an iteration. After this many
/// iterations, the search tries a start in the lowest well.
constexpr int iterations_to_drift = 300;

}  // namespace

Search::Search(const Hamiltonian& h, const Fields& guess, double tolerance,
               std::function<void(double)> progress)
    : h_(h), tolerance_(tolerance), convex_(is_convex(h)), tools_(h, guess, std::move(progress)) {}

Minimum Search::run(Fields guess) {
  prepare(guess);
  if (!convex_) {
    Minimum first = descend_from(std::move(guess), tolerance_, iterations_to_drift);
    if (first.descent == Descent::too_slow) {
      std::optional<Minimum> rival = from_lowest_well(first.state);
      if (rival && rival->descent == Descent::converged && improvement(first, *rival) > -1) {
        return std::move(*rival);
      }
    }
    guess = std::move(first.state.u);
  }

  Minimum best = local_minimum(std::move(guess));
  while (best.descent == Descent::converged && !best.verified) {
    std::optional<Minimum> rival = from_lowest_well(best.state);
    if (!rival || !replace_if_lower(best, std::move(*rival))) break;
    if (!convex_) break;  // the next start would be the same
  }
  return best;
}

/// A positive lowest state of a convex energy is unique, so it has all the symmetries of H. A start
/// that has them too fills equal wells equally, however little tunnels between them.
void Search::prepare(Fields& guess) const {
  if (!tools_.node_removal.is_possible()) return;
  tools_.node_removal.apply(guess);
  if (!convex_) return;
  Fields uniform = h_.copy_of(h_.noise());
  tools_.node_removal.apply(uniform);
  SymmetryClass(h_, uniform, h_.mean_kinetic(guess)).project(guess);
}

bool Search::is_collapsed(const State& state) const { return has_collapsed(h_, state, convex_); }

/// Only second differences make the lowest eigenvector strictly positive. Other schemes may prefer
/// opposite signs on the two sides of a barrier, by an amount that is a part of their error.
bool Search::is_in_doubt(const Minimum& found) {
  if (found.verified) return false;
  return found.beaten ||
         (expects_proof(found.state) &&
          !is_lowest_eigenvector(found.state, std::max(tolerance_, coarse_tolerance)));
}

/// Whether theory says that the lowest state can be verified.
bool Search::expects_proof(const State& state) const {
  return convex_ && tools_.node_removal.is_possible() && is_self_adjoint(h_, state);
}

/// Descends, and leaves each saddle that it comes to.
Minimum Search::local_minimum(Fields start) {
  Minimum best = verified_descent(std::move(start));
  while (best.descent == Descent::converged && !best.verified) {
    const double margin = slack(best.state, std::max(tolerance_, coarse_tolerance));
    Curvature curvature = test_curvature(h_, tools_, best.state, margin);
    std::optional<Fields>& next = curvature.downhill;
    if (!next) {
      best.beaten = !curvature.is_positive && is_self_adjoint(h_, best.state);
      break;
    }
    h_.layout().scale(push / h_.spheres().largest_norm(*next), *next);
    h_.layout().add(1, best.state.u, *next);
    if (!replace_if_lower(best, verified_descent(std::move(*next)))) break;
  }
  return best;
}

Minimum Search::verified_descent(Fields start) {
  Minimum found = descend_from(std::move(start), tolerance_);
  if (found.descent != Descent::converged) return found;
  found.verified = is_lowest_eigenvector(found.state, tolerance_);
  if (found.verified || !expects_proof(found.state)) return found;

  Minimum refined = descend_from(h_.copy_of(found.state.u), refinement * tolerance_);
  if (refined.descent != Descent::converged) return found;
  refined.verified = is_lowest_eigenvector(refined.state, tolerance_);
  return refined;
}

Minimum Search::descend_from(Fields start, double tolerance, int iterations) {
  tools_.symmetries.project(start);
  State state = h_.state_at(std::move(start));
  tools_.node_removal.apply_if_lower(h_, state);
  const Descent descent = descend(h_, tools_, tolerance, iterations, state);
  return {std::move(state), descent};
}

/// Descends from the lowest eigenvector of H(u), which it finds from a random state. With
/// attraction u makes its own well, so H(0) is used. A collapsed result is discarded, since the
/// user wants the state that is metastable against collapse.
std::optional<Minimum> Search::from_lowest_well(const State& state) {
  const Hamiltonian linear = convex_ ? h_.frozen_at(state.u) : h_.frozen_at(h_.field());
  Fields start = h_.copy_of(h_.noise());
  tools_.node_removal.apply(start);
  tools_.symmetries.project(start);
  {
    State lowest = linear.state_at(std::move(start));
    const Descent descent = descend(linear, tools_, coarse_tolerance, most_iterations, lowest);
    if (descent == Descent::not_finite) return {};
    start = std::move(lowest.u);
  }
  Minimum found = local_minimum(std::move(start));
  if (!convex_ && is_collapsed(found.state) && !is_collapsed(state)) return {};
  return found;
}

bool Search::is_lowest_eigenvector(const State& state, double tolerance) {
  return convex_ && is_self_adjoint(h_, state) &&
         test_curvature(h_.frozen_at(state.u), tools_, state, slack(state, tolerance)).is_positive;
}

/// By how much the rival is lower, in units of the slack.
double Search::improvement(const Minimum& best, const Minimum& rival) const {
  return (h_.energy(best.state.u) - h_.energy(rival.state.u)) / slack(best.state, tolerance_);
}

bool Search::replace_if_lower(Minimum& best, Minimum rival) const {
  const bool lower = rival.verified || improvement(best, rival) > 1;
  if (!lower) return false;
  if (rival.descent != Descent::converged) {
    best.beaten = true;
    return false;
  }
  best = std::move(rival);
  return true;
}

/// The energy below which a difference means nothing.
double Search::slack(const State& state, double tolerance) const {
  return tolerance * state.scale() + h_.rounding(state);
}

}  // namespace ahat::detail::ground
