#include "ground_state/search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ground_state/curvature.hpp"
#include "ground_state/properties.hpp"

namespace ahat::detail::ground {
namespace {

/// A saddle is left by so much of the state's norm.
constexpr double push = 0.1;

/// Of μ: a curvature that is negative by less is within the error of W's derivative. It is also the
/// tolerance of a state that serves only as a start.
constexpr double coarse_tolerance = 1e-6;

/// A well that holds a small part of the state weighs little in the residual, and fully in the
/// spectrum. A proof that fails is tried again at a tolerance that is smaller by this factor.
constexpr double refinement = 1e-3;

double kinetic_energy(const Hamiltonian& h, const Fields& u) {
  Fields image = h.field();
  h.apply_kinetic(u, image);
  return h.inner(u, image);
}

/// phase · |u|.
void take_modulus(const Layout& layout, Complex phase, Fields& u) {
  layout.for_each_tile([&](std::size_t tile) {
    const Tile x = u[tile];
    for_places([&](std::size_t j) {
      const double modulus = std::sqrt(x.re[j] * x.re[j] + x.im[j] * x.im[j]);
      x.re[j] = phase.real() * modulus;
      x.im[j] = phase.imag() * modulus;
    });
  });
}

}  // namespace

Search::Search(const Hamiltonian& h, const Fields& guess, double tolerance,
               std::function<void(double)> progress)
    : h_(h),
      tolerance_(tolerance),
      guess_energy_(kinetic_energy(h, guess)),
      convex_(is_convex(h)),
      tools_{{h, guess, guess_energy_}, Preconditioner(h.model()), Progress(std::move(progress))},
      nodeless_phase_(tools_.symmetries.nodeless_phase()) {
  if (!nodeless_phase_) return;
  Fields modulus = h.copy_of(guess);
  remove_nodes(modulus);
  if (h.inner(modulus, guess) < 0) *nodeless_phase_ *= -1;
}

Minimum Search::run(Fields guess) {
  remove_nodes(guess);
  if (convex_ && nodeless_phase_) {
    // The lowest state is then unique, so it has all the symmetries of H. A start that has them too
    // fills equal wells equally, however little tunnels between them.
    Fields uniform = h_.copy_of(h_.noise());
    remove_nodes(uniform);
    SymmetryClass(h_, uniform, guess_energy_).project(guess);
  }

  Minimum best = local_minimum(std::move(guess));
  while (best.descent == Descent::converged && !best.verified) {
    std::optional<Fields> start = linear_ground_state(best.state);
    if (!start) break;
    Minimum rival = local_minimum(std::move(*start));
    if (!is_better(rival, best)) break;
    best = std::move(rival);
    if (!convex_) break;  // the next start would be the same
  }
  return best;
}

bool Search::expects_proof(const State& state) const {
  return convex_ && nodeless_phase_ && is_self_adjoint(h_, state);
}

/// Descends, and leaves each saddle that it comes to.
Minimum Search::local_minimum(Fields start) {
  Minimum best = verified_descent(std::move(start));
  while (best.descent == Descent::converged && !best.verified) {
    const double margin = slack(best.state, std::max(tolerance_, coarse_tolerance));
    std::optional<Fields> next = test_curvature(h_, tools_, best.state, margin).downhill;
    if (!next) break;
    h_.layout().scale(push / h_.norm(*next), *next);
    h_.layout().add(1, best.state.u, *next);
    Minimum rival = verified_descent(std::move(*next));
    if (rival.descent != Descent::converged || !is_lower(rival, best)) break;
    best = std::move(rival);
  }
  return best;
}

Minimum Search::verified_descent(Fields start) {
  Minimum found = descend_from(std::move(start), tolerance_);
  if (found.descent != Descent::converged) return found;
  found.verified = is_lowest_eigenvector(found.state);
  if (found.verified || !expects_proof(found.state)) return found;

  Minimum refined = descend_from(h_.copy_of(found.state.u), refinement * tolerance_);
  if (refined.descent != Descent::converged) return found;
  refined.verified = is_lowest_eigenvector(refined.state);
  return refined;
}

Minimum Search::descend_from(Fields start, double tolerance) {
  remove_nodes(start);
  tools_.symmetries.project(start);
  State state = h_.state_at(std::move(start));
  const Descent descent = descend(h_, tools_, tolerance, state);
  return {std::move(state), descent};
}

/// A start in the lowest well, from a random state. With repulsion that is the well of H(u). An
/// attractive state digs its own, so the wells are then those of H(0).
std::optional<Fields> Search::linear_ground_state(const State& state) {
  const Hamiltonian linear = convex_ ? h_.frozen_at(state.u) : h_.frozen_at(h_.field());
  Fields start = h_.copy_of(h_.noise());
  remove_nodes(start);
  tools_.symmetries.project(start);
  State lowest = linear.state_at(std::move(start));
  if (descend(linear, tools_, coarse_tolerance, lowest) == Descent::not_finite) return {};
  return std::move(lowest.u);
}

bool Search::is_lowest_eigenvector(const State& state) {
  return convex_ && is_self_adjoint(h_, state) &&
         test_curvature(h_.frozen_at(state.u), tools_, state, slack(state, tolerance_)).is_positive;
}

bool Search::is_lower(const Minimum& rival, const Minimum& best) const {
  return rival.verified ||
         h_.energy(rival.state.u) < h_.energy(best.state.u) - slack(best.state, tolerance_);
}

/// A state that the grid resolves is not given up for one that has collapsed.
bool Search::is_better(const Minimum& rival, const Minimum& best) const {
  return rival.descent == Descent::converged && is_lower(rival, best) &&
         (rival.verified || !has_collapsed(h_, rival.state) || has_collapsed(h_, best.state));
}

/// The energy below which a difference means nothing.
double Search::slack(const State& state, double tolerance) const {
  return tolerance * state.scale() + h_.rounding(state);
}

/// |u| has the density of u and no more kinetic energy, so it is the better start where the class
/// holds it. A descent would take long to push a vortex out, and might never undo a winding.
void Search::remove_nodes(Fields& u) const {
  if (nodeless_phase_) take_modulus(h_.layout(), *nodeless_phase_, u);
}

}  // namespace ahat::detail::ground
