#include "ahat/heat.hpp"

#include <memory>
#include <span>
#include <utility>

#include "ahat/detail/model.hpp"

#include "equations/assembly.hpp"
#include "equations/energy.hpp"
#include "equations/linear_parts.hpp"
#include "terms/source.hpp"

namespace ahat {
namespace detail {
namespace {

/// u' = diffusion Δu + symbol(k) u + rate u + reaction + source, for each field.
struct HeatEquation {
  HeatEquation(const Domain& domain, std::vector<std::string> names,
               std::span<const HeatField> given)
      : fields(space_of(domain), std::move(names),
               for_each_field(given.size(),
                              [&](int c) { return given[c].coefficients.boundary_value; })),
        linear(fields,
               for_each_field(given.size(),
                              [&](int c) { return linear_part(c, given[c].coefficients); })),
        rate({fields, "rate", StateUse::first, [&](int c) { return given[c].rate; }}),
        reaction(1, {fields, "reaction", StateUse::first,
                     [&](int c) { return given[c].coefficients.reaction; }}),
        source(1, {fields, "source", StateUse::optional,
                   [&](int c) { return given[c].coefficients.source; }}),
        boundary(fields, linear.laplacians()) {}

  LinearPart linear_part(int c, const HeatCoefficients& given) const {
    require_number(fields.key(c, "diffusion"), given.diffusion, Sign::non_negative);
    return {given.diffusion, symbol_of(fields, c, given.symbol, 1)};
  }

  FieldSet fields;
  LinearParts linear;
  Rate rate;
  Source reaction;
  Source source;
  BoundaryValues boundary;
};

Problem<double> heat_problem(const Domain& domain, std::vector<std::string> names,
                             std::span<const HeatField> given) {
  const auto& space = space_of(domain);
  space->require_real();
  const auto e = std::make_shared<const HeatEquation>(domain, std::move(names), given);
  const Rate& growth = e->linear.growth();
  const Energy energy(e->fields, e->linear.operators(),
                      nonzero_terms(e, e->rate, e->reaction, e->source, growth), e->boundary);
  return Problem<double>(std::make_shared<Model>(Model::Definition{
      .space = space,
      .parts = 1,
      .operators = e->linear.operators(),
      .terms = nonzero_terms(e, e->rate, e->reaction, e->boundary, e->source, growth),
      .observables = {{"mass", [space](const Fields& u, double) { return space->integral(u); }},
                      {"energy", energy}},
      .binder = {e, &e->fields},
      .coverage = e->linear.coverage(
          {"diffusion"},
          {&e->rate.coefficients(), &e->reaction.coefficients(), &e->source.coefficients()})}));
}

}  // namespace
}  // namespace detail

Problem<double> heat(const Domain& domain, const HeatCoefficients& coefficients,
                     const Function<double>& rate) {
  const HeatField field{"u", coefficients, rate};
  return detail::heat_problem(domain, {}, {&field, 1});
}

Problem<double> coupled_heat(const Domain& domain, const std::vector<HeatField>& fields) {
  return detail::heat_problem(
      domain, detail::for_each_field(fields.size(), [&](int c) { return fields[c].name; }), fields);
}

}  // namespace ahat
