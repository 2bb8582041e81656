#include "ahat/ground_state.hpp"

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/checks.hpp"
#include "ahat/detail/subnormals.hpp"

#include "ground_state/constants.hpp"
#include "ground_state/search.hpp"

namespace ahat {
namespace detail::ground {
namespace {

void require_positive(const std::string& name, double value) {
  if (value > 0 && std::isfinite(value)) return;
  throw InputError(name, fmt::format("{} = {}: must be positive and finite", name, value));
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
                most_iterations, h.norm(found.state.residual) / found.state.scale());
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
  const Hamiltonian h(model, options.mass);
  Fields guess = h.field();
  layout.scatter(values, guess);
  layout.scale(1 / layout.norm2(guess), guess);  // its square may be out of range
  h.normalise(guess);

  Search search(h, guess, options.tolerance, options.progress);
  const Minimum found = search.run(std::move(guess));
  require_converged(h, found);
  std::vector<std::string> warnings = doubts(search, found);
  GroundState result{model.observe("energy", found.state.u, 0), found.state.mu,
                     search.progress().iterations(), found.verified, std::move(warnings)};
  search.progress().finish();
  layout.gather(found.state.u, values);
  return result;
}

}  // namespace
}  // namespace detail::ground

GroundState ground_state(const Problem<Complex>& problem, VectorRef<Complex> u,
                         const GroundStateOptions& options) {
  detail::ground::require_positive("mass", options.mass);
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
