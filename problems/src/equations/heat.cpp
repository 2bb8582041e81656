#include "ahat/heat.hpp"

#include <array>

#include "ahat/detail/model.hpp"
#include "ahat/detail/simd.hpp"

#include "equations/nonzero_terms.hpp"
#include "terms/boundary_values.hpp"
#include "terms/reaction.hpp"
#include "terms/source.hpp"

namespace ahat {
namespace detail {
namespace {

/// u' = diffusion Δu + rate u + reaction + source.
struct HeatEquation {
  HeatEquation(const std::shared_ptr<const Space>& domain, const HeatCoefficients& coefficients,
               const Function<double>& r)
      : space(domain),
        diffusion(coefficients.diffusion),
        rate(Reaction::Form::rate, {space, r, "u", "rate"}),
        reaction(Reaction::Form::plain, {space, coefficients.reaction, "u", "reaction"}),
        source(1, {space, coefficients.source, "source"}),
        boundary(*space, diffusion, coefficients.boundary_value) {}

  /// ∫ diffusion |∇u|²/2 − W, where ∂W/∂u = rate u + reaction + source.
  double energy(const Fields& u, double t) const {
    Coefficient::AtStages f(source.values(), 1);
    f.set_times(std::array{t});
    Fields w(u.tiles(), real_scalar, 1);
    space->layout().for_each_tile([&](std::size_t tile) {
      const double* value = u[tile].re;
      double* sum = w[tile].re;
      for_packs(tile_points, [=, f = f(tile, 0).re](auto at) { at(sum) = at(f) * at(value); });
      rate.add_primitive(tile, t, value, sum);
      reaction.add_primitive(tile, t, value, sum);
    });
    const double gradient = space->squared_gradient(u) + boundary.squared_gradient(u, t);
    return diffusion / 2 * gradient - space->integral(w);
  }

  std::shared_ptr<const Space> space;
  double diffusion;
  Reaction rate;
  Reaction reaction;
  Source source;
  BoundaryValues boundary;
};

}  // namespace
}  // namespace detail

Problem<double> heat(const Domain& domain, const HeatCoefficients& coefficients,
                     const Function<double>& rate) {
  using detail::Fields;
  detail::require_number("diffusion", coefficients.diffusion, detail::Sign::non_negative);
  const auto& space = space_of(domain);
  space->require_real();
  const auto e = std::make_shared<const detail::HeatEquation>(space, coefficients, rate);
  return Problem<double>(std::make_shared<detail::Model>(detail::Model::Definition{
      .space = space,
      .parts = 1,
      .operators = {space->laplacian(coefficients.diffusion)},
      .terms = nonzero_terms(e, e->rate, e->reaction, e->boundary, e->source),
      .observables = {{"mass", [space](const Fields& u, double) { return space->integral(u); }},
                      {"energy", [e](const Fields& u, double t) { return e->energy(u, t); }}}}));
}

}  // namespace ahat
