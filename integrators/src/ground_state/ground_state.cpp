#include "ahat/ground_state.hpp"

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/checks.hpp"
#include "ahat/detail/subnormals.hpp"

#include "ground_state/constants.hpp"
#include "ground_state/requirements.hpp"
#include "ground_state/search.hpp"

namespace ahat {
namespace detail::ground {
namespace {

void require_positive(const std::string& name, double value) {
  if (value > 0 && std::isfinite(value)) return;
  throw InputError(name, fmt::format("{} = {}: must be positive and finite", name, value));
}

/// The total mass, or that of each field.
std::vector<double> masses_of(const GroundStateOptions& options, int fields) {
  if (!options.masses.empty() && std::ssize(options.masses) != fields) {
    throw InputError("mass", fmt::format("{} masses were given: there must be one for each of the "
                                         "{} fields",
                                         options.masses.size(), fields));
  }
  std::vector<double> masses = options.masses.empty() ? std::vector{options.mass} : options.masses;
  for (const double mass : masses) require_positive("mass", mass);
  return masses;
}

Fields normalised_guess(const Hamiltonian& h, const double* values) {
  Fields guess = h.field();
  h.layout().scatter(values, guess);
  h.model().clear_held(guess);
  h.layout().scale(1 / h.layout().norm2(guess), guess);  // its square may be out of range
  if (!(h.spheres().norms(guess) > 0).all()) {
    throw InputError("initial",
                     "the guess for a ground state must not be zero in a field that has a mass");
  }
  h.spheres().normalise(guess);
  return guess;
}

/// A search without an energy may never end. One local field nearly always has one, and is tried
/// only at the result.
void refuse_early(const Hamiltonian& h) {
  if (h.components() == 1 && h.model().traits().is_pointwise && !h.has_coupling()) return;
  Fields uniform = h.copy_of(h.noise());
  h.spheres().normalise(uniform);
  require_energy(h, uniform);
}

void require_converged(const Hamiltonian& h, const Minimum& found) {
  if (found.descent == Descent::converged) return;
  const std::string cause =
      found.descent == Descent::not_finite
          ? "the potential or the nonlinearity is not finite at a density that the search reached, "
            "so the energy may have no minimum for this mass"
          : fmt::format(
                "after {} iterations the residual is still {:.2g} of μ. Several states may "
                "have nearly the same energy: try a larger tolerance, or a guess with the "
                "symmetry that you expect",
                most_iterations,
                h.spheres().largest_norm(found.state.residual) / found.state.scale());
  throw IntegrationError(Failure::solver_failed, {.certified = true},
                         "no ground state was found: " + cause);
}

std::vector<std::string> doubts(Search& search, const Minimum& found) {
  std::vector<std::string> warnings;
  if (search.is_collapsed(found.state)) {
    warnings.emplace_back(
        "the ground state has collapsed to the spacing of the points, so its energy depends on "
        "them. Use more points; if it shrinks with them, the energy has no minimum, and needs a "
        "smaller mass or a weaker attraction");
  }
  if (search.is_in_doubt(found)) {
    warnings.emplace_back(
        "the state that was found is stationary, but there are signs of a lower one: try another "
        "guess for the ground state, or another tolerance, and compare the energies");
  }
  return warnings;
}

GroundState find(const Model& model, double* values, const GroundStateOptions& options) {
  const FlushSubnormals flush;
  const Layout& layout = model.layout();
  const Hamiltonian h(model, masses_of(options, model.shape().components));
  Fields guess = normalised_guess(h, values);
  refuse_early(h);

  Search search(h, guess, options.tolerance, options.progress);
  const Minimum found = search.run(std::move(guess));
  if (found.descent != Descent::not_finite) require_energy(h, found.state.u);
  require_converged(h, found);
  std::vector<std::string> warnings = doubts(search, found);
  GroundState result{model.observe("energy", found.state.u, 0), h.spheres().mean(found.state.mu),
                     search.progress().iterations(), found.verified, std::move(warnings)};
  for (int c = 0; c < h.components(); ++c) {
    result.chemical_potentials.push_back(found.state.mu[h.spheres().of_field(c)]);
  }
  search.progress().finish();
  layout.gather(found.state.u, values);
  model.write_held(0, values);
  return result;
}

}  // namespace
}  // namespace detail::ground

GroundState ground_state(const Problem<Complex>& problem, VectorRef<Complex> u,
                         const GroundStateOptions& options) {
  detail::ground::require_positive("tolerance", options.tolerance);
  const detail::Model model = model_of(problem)->imaginary_time();
  detail::require_size(u.size(), model.size());
  detail::require_finite(u);
  if (!model.layout().ranks().any(!u.isZero(0))) {
    throw InputError("initial", "the guess for a ground state must not be zero");
  }
  return detail::ground::find(model, detail::doubles(u.data()), options);
}

}  // namespace ahat
