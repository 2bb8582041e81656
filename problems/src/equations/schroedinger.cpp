#include "ahat/schroedinger.hpp"

#include <algorithm>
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

/// u' = (damping + i kinetic) Δu − i symbol(k) u + i rotation Lz u + N u − i source for each field,
/// with the N of a Potential.
struct SchroedingerEquation {
  SchroedingerEquation(const Domain& domain, std::vector<std::string> names,
                       std::span<const SchroedingerField> given)
      : fields(space_of(domain), std::move(names),
               for_each_field(given.size(),
                              [&](int c) { return given[c].coefficients.boundary_value; })),
        linear(fields,
               for_each_field(given.size(),
                              [&](int c) { return linear_part(c, given[c].coefficients); })),
        potential(
            fields,
            {fields, "nonlinearity", StateUse::first, [&](int c) { return given[c].nonlinearity; }},
            {fields, "potential", StateUse::none,
             [&](int c) { return given[c].coefficients.potential; }},
            {fields, "gain", StateUse::optional, [&](int c) { return given[c].coefficients.gain; }},
            {fields, "absorption", StateUse::optional,
             [&](int c) { return given[c].coefficients.absorption; }}),
        rotation(fields, for_each_field(given.size(),
                                        [&](int c) { return given[c].coefficients.rotation; })),
        source({0, -1}, {fields, "source", StateUse::optional,
                         [&](int c) { return given[c].coefficients.source; }}),
        boundary(fields, linear.laplacians()) {}

  LinearPart linear_part(int c, const SchroedingerCoefficients& given) const {
    require_number(fields.key(c, "kinetic"), given.kinetic, Sign::any);
    require_number(fields.key(c, "damping"), given.damping, Sign::non_negative);
    if (given.rotation != 0 && fields.boundary_value(c) != nullptr) {
      throw InputError(fields.key(c, "rotation"),
                       "rotation takes the state to be 0 on Dirichlet walls, so the boundary_value "
                       "must be 0: write the term with dx() and dy() in the source");
    }
    return {{given.damping, given.kinetic}, symbol_of(fields, c, given.symbol, {0, -1})};
  }

  FieldSet fields;
  LinearParts linear;
  Potential potential;
  Rotation rotation;
  Source source;
  BoundaryValues boundary;
};

using SchroedingerPointer = std::shared_ptr<const SchroedingerEquation>;

Coverage coverage_of(const SchroedingerEquation& e) {
  std::vector<std::string> names{"kinetic"};
  if (std::ranges::any_of(e.linear.laplacians(), [](Complex c) { return c.real() > 0; })) {
    names.emplace_back("damping");
  }
  const Potential& N = e.potential;
  Coverage coverage = e.linear.coverage(
      names, {&N.potential, &N.nonlinearity, &N.gain, &N.absorption, &e.source.coefficients()});
  if (!e.rotation.is_zero()) coverage.lower_order.emplace_back("rotation");
  return coverage;
}

Model::Definition real_time(const SchroedingerPointer& e) {
  const Rate& growth = e->linear.growth();
  const Energy energy(e->fields, e->linear.operators(),
                      nonzero_terms(e, e->potential, e->source, e->rotation), e->boundary);
  const auto mass = [e](const Fields& u, double) { return e->fields.space().inner(u, u); };
  return {.space = e->fields.shared_space(),
          .parts = 2,
          .operators = e->linear.operators(),
          .terms = nonzero_terms(e, e->potential, e->boundary, e->source, e->rotation, growth),
          .observables = {{"mass", mass}, {"energy", energy}},
          .binder = {e, &e->fields},
          .coverage = coverage_of(*e)};
}

/// The rotation joins L, with which it commutes.
Model with_rotation_in_operators(const SchroedingerPointer& e) {
  Model::Definition definition = real_time(e);
  definition.terms = nonzero_terms(e, e->potential, e->boundary, e->source, e->linear.growth());
  std::erase(definition.coverage.lower_order, "rotation");
  definition.coverage.covered.emplace_back("rotation");
  for (int c = 0; c < e->fields.size(); ++c) {
    if (e->rotation.omega(c) == 0) continue;
    const std::string key = e->fields.key(c, "rotation");
    if (e->linear[c].symbol) {
      throw InputError(key,
                       "splitting cannot take rotation together with a symbol, since they "
                       "need not commute: use collocation");
    }
    definition.operators[c] = for_key(key, [&] {
      return e->fields.space().with_rotation(e->linear[c].laplacian, e->rotation.omega(c));
    });
  }
  return Model(std::move(definition));
}

/// The terms of u' = −H(u) u that differ from those in real time.
struct LosslessEquation {
  explicit LosslessEquation(const SchroedingerPointer& e)
      : whole(e),
        linear(linear_parts()),
        potential(e->fields, e->potential.nonlinearity, e->potential.potential, {e->fields, "gain"},
                  {e->fields, "absorption"}) {}

  /// The symbols have passed in real time, so only a growth without bound can fail here.
  LinearParts linear_parts() const {
    auto parts = for_each_field(whole->fields.size(), [&](int c) { return linear_part(c); });
    try {
      return {whole->fields, std::move(parts)};
    } catch (const InputError& error) {
      throw InputError(error.field(),
                       "the energy has no minimum, since the real part of the symbol, with the "
                       "kinetic term, keeps falling up to the shortest waves");
    }
  }

  LinearPart linear_part(int c) const {
    const LinearPart& wave = whole->linear[c];
    const double kinetic = wave.laplacian.imag();
    if (wave.symbol) return {kinetic, wave.symbol->imaginary_part(1)};
    if (kinetic >= 0) return {kinetic, {}};
    const std::string key = whole->fields.key(c, "kinetic");
    throw InputError(
        key,
        fmt::format("{} = {}: must be at least 0 for the energy to have a minimum", key, kinetic));
  }

  SchroedingerPointer whole;
  LinearParts linear;
  Potential potential;
};

Model imaginary_time(const SchroedingerPointer& e) {
  const auto lossless = std::make_shared<const LosslessEquation>(e);
  Model::Definition definition = real_time(e);
  if (const auto& obstacle = definition.coverage.obstacle) {
    throw InputError(fmt::format("no ground state can be found: {}", *obstacle));
  }
  require_confinement(e->fields, lossless->linear, lossless->potential, e->rotation);
  definition.operators = lossless->linear.operators();
  definition.terms = nonzero_terms(lossless, lossless->linear.growth());
  definition.terms.push_back(in_imaginary_time(
      sum_of(nonzero_terms(lossless, lossless->potential, e->source, e->rotation))));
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
