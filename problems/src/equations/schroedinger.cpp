#include "ahat/schroedinger.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/model.hpp"
#include "ahat/error.hpp"

#include "equations/assembly.hpp"
#include "equations/confinement.hpp"
#include "equations/energy.hpp"
#include "equations/linear_parts.hpp"
#include "functions/for_key.hpp"
#include "terms/imaginary_time.hpp"
#include "terms/potential.hpp"
#include "terms/rotation.hpp"
#include "terms/source.hpp"

namespace ahat {
namespace detail {
namespace {

/// N u − i source in one material, with the N of a Potential.
struct WaveTerms {
  WaveTerms(const FieldSet& fields, std::span<const SchroedingerField> given,
            const std::string& material)
      : potential(fields,
                  {fields, "nonlinearity", StateUse::first, material,
                   [&](int c) { return given[c].nonlinearity; }},
                  {fields, "potential", StateUse::none, material,
                   [&](int c) { return given[c].coefficients.potential; }},
                  {fields, "gain", StateUse::optional, material,
                   [&](int c) { return given[c].coefficients.gain; }},
                  {fields, "absorption", StateUse::optional, material,
                   [&](int c) { return given[c].coefficients.absorption; }}),
        source({0, -1}, {fields, "source", StateUse::optional, material,
                         [&](int c) { return given[c].coefficients.source; }}) {}

  static std::vector<std::string> materials(std::span<const SchroedingerField> given) {
    std::vector<std::string> names;
    for (const auto& [name, coefficients, nonlinearity] : given) {
      names = names + materials_of(nonlinearity) + materials_of(coefficients.potential) +
              materials_of(coefficients.gain) + materials_of(coefficients.absorption) +
              materials_of(coefficients.source);
    }
    return names;
  }

  Potential potential;
  Source source;
};

MediumDefinition<Complex> medium_definition(const SchroedingerCoefficients& given) {
  const std::vector<Function<double>> uniform{given.kinetic};
  return {given.variable_kinetic.empty() ? uniform : given.variable_kinetic, 1, given.damping,
          given.boundary_value, given.walls};
}

/// u' = ∇·((damping + i kinetic) ∇u) − i symbol(k) u + i rotation Lz u + WaveTerms, for each field.
struct SchroedingerEquation {
  SchroedingerEquation(const Domain& domain, std::vector<std::string> names,
                       std::span<const SchroedingerField> given)
      : fields(field_set(domain, std::move(names), given)),
        media(fields,
              for_each_field(given.size(),
                             [&](int c) { return medium_definition(given[c].coefficients); })),
        linear(fields,
               for_each_field(given.size(),
                              [&](int c) {
                                return linear_part(media, c, given[c].coefficients.symbol, {0, -1});
                              })),
        terms(media, WaveTerms::materials(given), fields, given),
        rotation(fields,
                 for_each_field(given.size(),
                                [&](int c) { return rotation_of(c, given[c].coefficients); })),
        walls(media) {}

  double rotation_of(int c, const SchroedingerCoefficients& given) const {
    if (given.rotation == 0 || fields.boundary_value(c) == nullptr) return given.rotation;
    throw InputError(fields.key(c, "rotation"),
                     "rotation takes the state to be 0 on Dirichlet walls, so the boundary_value "
                     "must be 0: write the term with dx() and dy() in the source");
  }

  Coverage coverage() const {
    std::vector<const Coefficients*> rest;
    for (const auto& [N, source] : terms.pieces()) {
      rest.insert(rest.end(),
                  {&N.potential, &N.nonlinearity, &N.gain, &N.absorption, &source.coefficients()});
    }
    Coverage coverage = linear.coverage(media, rest);
    if (!rotation.is_zero()) coverage.lower_order.emplace_back("rotation");
    return coverage;
  }

  FieldSet fields;
  Media media;
  LinearParts linear;
  Piecewise<WaveTerms> terms;
  Rotation rotation;
  WallTerms walls;
};

using SchroedingerPointer = std::shared_ptr<const SchroedingerEquation>;

Model::Definition real_time(const SchroedingerPointer& e) {
  const Terms terms = e->terms.terms(e->media,
                                     [&](const WaveTerms& piece) {
                                       return nonzero_terms(e, piece.potential, piece.source);
                                     }) +
                      e->walls.of_state(e, e->media) + nonzero_terms(e, e->rotation);
  const auto mass = [e](const Fields& u, double) { return e->fields.space().inner(u, u); };
  return {
      .space = e->fields.shared_space(),
      .parts = 2,
      .operators = e->linear.operators(),
      .terms = nonzero_terms(e, e->walls.data) + terms + nonzero_terms(e, e->linear.growth()),
      .observables = {{"mass", mass},
                      {"energy", Energy(e->media, e->linear.operators(), terms, e->walls.data)}},
      .binder = {e, &e->fields},
      .coverage = e->coverage(),
      .held = e->media.held_values(),
      .material_shares = std::bind_front(&Media::shares, &e->media)};
}

/// The rotation joins L, with which it commutes.
Model with_rotation_in_operators(const SchroedingerPointer& e) {
  Model::Definition definition = real_time(e);
  std::erase_if(definition.terms, [&](const auto& term) { return term.get() == &e->rotation; });
  std::erase(definition.coverage.lower_order, "rotation");
  definition.coverage.covered.emplace_back("rotation");
  for (int c = 0; c < e->fields.size(); ++c) {
    if (e->rotation.omega(c) == 0) continue;
    const std::string key = e->fields.key(c, "rotation");
    const std::optional<Complex> laplacian = e->linear[c].laplacian();
    if (e->linear[c].symbol || !laplacian) {
      throw InputError(key,
                       "splitting cannot take rotation together with a symbol, or with a kinetic "
                       "term that varies, since they need not commute: use collocation");
    }
    definition.operators[c] = for_key(
        key, [&] { return e->fields.space().with_rotation(*laplacian, e->rotation.omega(c)); });
  }
  return Model(std::move(definition));
}

/// The terms of u' = −H(u) u that differ from those in real time.
struct LosslessEquation {
  explicit LosslessEquation(const SchroedingerPointer& e) : whole(e), linear(linear_parts()) {
    for (const WaveTerms& piece : e->terms.pieces()) {
      const Potential& N = piece.potential;
      potentials.try_emplace(&piece, e->fields, N.nonlinearity, N.potential,
                             Coefficients(e->fields, "gain"),
                             Coefficients(e->fields, "absorption"));
    }
  }

  /// The symbols have passed in real time, so only a growth without bound can fail here.
  LinearParts linear_parts() const {
    auto parts = for_each_field(whole->fields.size(), [&](int c) { return lossless_part(c); });
    try {
      return {whole->fields, std::move(parts)};
    } catch (const InputError& error) {
      throw InputError(error.field(),
                       "the energy has no minimum, since the real part of the symbol, with the "
                       "kinetic term, keeps falling up to the shortest waves");
    }
  }

  LinearPart lossless_part(int c) const {
    const Space& space = whole->fields.space();
    LinearPart part = whole->linear[c];
    part.medium.factor = 1;
    part.medium.damping = 0;
    if (part.symbol) return {part.medium, nullptr, part.symbol->imaginary_part(1)};
    for (const SteadyValues& kinetic : part.medium.diffusion) {
      const double least = -space.layout().ranks().largest(-kinetic.least());
      if (least >= 0) continue;
      const std::string key = whole->fields.key(c, "kinetic");
      throw InputError(
          key,
          fmt::format("{} = {}: must be at least 0 for the energy to have a minimum", key, least));
    }
    if (part.conduction) part.conduction = space.conduction(part.medium).linear;
    return part;
  }

  SchroedingerPointer whole;
  LinearParts linear;
  std::map<const WaveTerms*, Potential> potentials;
};

Model imaginary_time(const SchroedingerPointer& e) {
  const auto lossless = std::make_shared<const LosslessEquation>(e);
  Model::Definition definition = real_time(e);
  if (const auto& obstacle = definition.coverage.obstacle) {
    throw InputError(fmt::format("no ground state can be found: {}", *obstacle));
  }
  for (const auto& flux : e->walls.fluxes) flux->require_rate();
  require_confinement(e->fields, lossless->linear, lossless->potentials.begin()->second,
                      e->rotation);
  const auto terms_of = [&](const WaveTerms& piece) {
    return nonzero_terms(lossless, lossless->potentials.at(&piece), piece.source);
  };
  definition.operators = lossless->linear.operators();
  definition.terms = nonzero_terms(lossless, lossless->linear.growth());
  definition.terms.push_back(in_imaginary_time(
      sum_of(e->terms.terms(e->media, terms_of) + nonzero_terms(lossless, e->rotation))));
  return Model(std::move(definition));
}

Problem<Complex> schroedinger_problem(const Domain& domain, std::vector<std::string> names,
                                      std::span<const SchroedingerField> given) {
  const auto e = std::make_shared<const SchroedingerEquation>(domain, std::move(names), given);
  Model::Definition definition = real_time(e);
  definition.imaginary_time = [e] { return imaginary_time(e); };
  if (!e->rotation.is_zero()) {
    definition.for_splitting = [e] { return with_rotation_in_operators(e); };
  }
  return Problem<Complex>(std::make_shared<Model>(std::move(definition)));
}

}  // namespace
}  // namespace detail

Problem<Complex> schroedinger(const Domain& domain, const SchroedingerCoefficients& coefficients,
                              const Function<double>& nonlinearity) {
  const SchroedingerField field{"u", coefficients, nonlinearity};
  return detail::schroedinger_problem(domain, {}, {&field, 1});
}

Problem<Complex> coupled_schroedinger(const Domain& domain,
                                      const std::vector<SchroedingerField>& fields) {
  return detail::schroedinger_problem(
      domain, detail::for_each_field(fields.size(), [&](int c) { return fields[c].name; }), fields);
}

}  // namespace ahat
