#include "ahat/schroedinger.hpp"

#include <fmt/format.h>

#include "ahat/detail/model.hpp"

#include "equations/nonzero_terms.hpp"
#include "terms/boundary_values.hpp"
#include "terms/potential.hpp"
#include "terms/source.hpp"

namespace ahat {
namespace detail {
namespace {

/// u' = (damping + i kinetic) Δu + N u − i source, with the N of a Potential.
struct SchroedingerEquation {
  SchroedingerEquation(const std::shared_ptr<const Space>& domain,
                       const SchroedingerCoefficients& coefficients,
                       const Function<double>& nonlinearity)
      : space(domain),
        kinetic(coefficients.kinetic),
        potential{{space, nonlinearity, "rho", "nonlinearity"},
                  {space, coefficients.potential, "potential"},
                  {space, coefficients.absorption, "absorption"}},
        source({0, -1}, {space, coefficients.source, "source"}),
        boundary(*space, {coefficients.damping, kinetic}, coefficients.boundary_value) {}

  double energy(const Fields& u, double t) const {
    const double gradient = space->squared_gradient(u) + boundary.squared_gradient(u, t);
    return kinetic * gradient + space->integral(potential.energy_density(u, t));
  }

  std::shared_ptr<const Space> space;
  double kinetic;
  Potential potential;
  Source source;
  BoundaryValues boundary;
};

using SchroedingerPointer = std::shared_ptr<const SchroedingerEquation>;

std::vector<Observable> observables_of(const SchroedingerPointer& e) {
  return {{"mass", [e](const Fields& u, double) { return e->space->inner(u, u); }},
          {"energy", [e](const Fields& u, double t) { return e->energy(u, t); }}};
}

Model imaginary_time(const SchroedingerPointer& e) {
  if (e->kinetic < 0) {
    throw InputError(
        "kinetic", fmt::format("kinetic = {}: must be at least 0 for the energy to have a minimum",
                               e->kinetic));
  }
  return Model({.space = e->space,
                .parts = 2,
                .operators = {e->space->laplacian(e->kinetic)},
                .terms = {in_imaginary_time({e, &e->potential})},
                .observables = observables_of(e)});
}

}  // namespace
}  // namespace detail

Problem<Complex> schroedinger(const Domain& domain, const SchroedingerCoefficients& coefficients,
                              const Function<double>& nonlinearity) {
  detail::require_number("kinetic", coefficients.kinetic, detail::Sign::any);
  detail::require_number("damping", coefficients.damping, detail::Sign::non_negative);
  const auto& space = space_of(domain);
  const auto e =
      std::make_shared<const detail::SchroedingerEquation>(space, coefficients, nonlinearity);
  return Problem<Complex>(std::make_shared<detail::Model>(detail::Model::Definition{
      .space = space,
      .parts = 2,
      .operators = {space->laplacian({coefficients.damping, coefficients.kinetic})},
      .terms = nonzero_terms(e, e->potential, e->boundary, e->source),
      .observables = observables_of(e),
      .imaginary_time = [e] { return imaginary_time(e); }}));
}

}  // namespace ahat
