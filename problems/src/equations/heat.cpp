#include "ahat/heat.hpp"

#include <functional>
#include <memory>
#include <span>
#include <utility>

#include "ahat/detail/model.hpp"

#include "equations/assembly.hpp"
#include "equations/energy.hpp"
#include "equations/linear_parts.hpp"
#include "terms/source.hpp"
#include "walls/heat_balance.hpp"

namespace ahat {
namespace detail {
namespace {

/// rate u + reaction + source, in one material.
struct HeatSources {
  HeatSources(const FieldSet& fields, std::span<const HeatField> given, const std::string& material)
      : rate({fields, "rate", StateUse::first, material, [&](int c) { return given[c].rate; }}),
        reaction(1, {fields, "reaction", StateUse::first, material,
                     [&](int c) { return given[c].coefficients.reaction; }}),
        source(1, {fields, "source", StateUse::optional, material,
                   [&](int c) { return given[c].coefficients.source; }}) {}

  static std::vector<std::string> materials(std::span<const HeatField> given) {
    std::vector<std::string> names;
    for (const auto& [name, coefficients, rate] : given) {
      names = names + materials_of(rate) + materials_of(coefficients.reaction) +
              materials_of(coefficients.source);
    }
    return names;
  }

  Rate rate;
  Source reaction;
  Source source;
};

MediumDefinition<double> medium_definition(const HeatCoefficients& given) {
  const std::vector<Function<double>> uniform{given.diffusion};
  return {given.variable_diffusion.empty() ? uniform : given.variable_diffusion, given.capacity, 0,
          given.boundary_value, given.walls};
}

/// capacity u' = ∇·(diffusion ∇u) + symbol(k) u + rate u + reaction + source, for each field.
struct HeatEquation {
  HeatEquation(const Domain& domain, std::vector<std::string> names,
               std::span<const HeatField> given)
      : fields(field_set(domain, std::move(names), given)),
        media(fields,
              for_each_field(given.size(),
                             [&](int c) { return medium_definition(given[c].coefficients); })),
        linear(fields,
               for_each_field(
                   given.size(),
                   [&](int c) { return linear_part(media, c, given[c].coefficients.symbol, 1); })),
        sources(media, HeatSources::materials(given), fields, given),
        walls(media) {}

  double heat(const Fields& u) const {
    if (!media.mean_capacities()) return fields.space().integral(u);
    return fields.space().inner(*media.mean_capacities(), u);
  }

  Coverage coverage() const {
    std::vector<const Coefficients*> rest;
    for (const auto& [rate, reaction, source] : sources.pieces()) {
      rest.insert(rest.end(),
                  {&rate.coefficients(), &reaction.coefficients(), &source.coefficients()});
    }
    return linear.coverage(media, rest);
  }

  FieldSet fields;
  Media media;
  LinearParts linear;
  Piecewise<HeatSources> sources;
  WallTerms walls;
};

Problem<double> heat_problem(const Domain& domain, std::vector<std::string> names,
                             std::span<const HeatField> given) {
  space_of(domain)->require_real();
  const auto e = std::make_shared<const HeatEquation>(domain, std::move(names), given);
  const auto terms_of = [&](const HeatSources& piece) {
    return nonzero_terms(e, piece.rate, piece.reaction, piece.source);
  };
  const Terms terms = e->sources.terms(e->media, terms_of) + e->walls.of_state(e, e->media) +
                      nonzero_terms(e, e->linear.growth());
  Model::Definition definition{
      .space = e->media.discretisation(),
      .parts = 1,
      .operators = e->linear.operators(),
      .terms = nonzero_terms(e, e->walls.data) + terms,
      .observables = {{"mass", [e](const Fields& u, double) { return e->heat(u); }},
                      {"energy", Energy(e->media, e->linear.operators(), terms, e->walls.data)}},
      .binder = {e, &e->fields},
      .coverage = e->coverage(),
      .held = e->media.held_values(),
      .material_shares = std::bind_front(&Media::shares, &e->media)};
  // A symbol moves heat that no wall accounts for, and splitting has no stages to count heat at.
  if (e->media.is_conservative() && !e->linear.has_symbol()) {
    definition.for_splitting = [definition] { return Model(definition); };
    definition.balance_law = heat_balance(
        {e, &e->media}, e->sources.terms(e->media, terms_of, &Media::volumes), e->walls.fluxes);
  }
  return Problem<double>(std::make_shared<Model>(std::move(definition)));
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
