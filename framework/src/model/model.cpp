#include "ahat/detail/model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

namespace ahat::detail {
namespace {

Shape shape_of(const Model::Definition& definition) {
  const auto components = static_cast<int>(definition.operators.size());
  if (components >= 1 && components <= max_components) return {definition.parts, components};
  throw InputError("fields", fmt::format("the problem has {} fields: it must have 1 to {}",
                                         components, max_components));
}

/// A problem is dispersive if neither L nor G can change the mass. A source does not count, since
/// it cancels in the difference of two solutions.
Model::Traits traits_of(const Model& model, const Terms& terms) {
  const bool oscillates = model.shape().parts == 2 &&
                          model.linear().numerical_range() == NumericalRange::imaginary_axis;
  const bool dispersive = oscillates && std::ranges::all_of(terms, [](const auto& term) {
                            return term->traits().keeps_mass || !term->traits().depends_on_state;
                          });
  Model::Traits traits{model.term().traits(), oscillates,
                       dispersive ? ProblemClass::dispersive : ProblemClass::dissipative,
                       model.time_data().dependence()};
  traits.keeps_mass &= oscillates && model.space().is_lumped();
  return traits;
}

/// Squares are faster than hypot, which is needed only where they overflow or underflow.
double largest_modulus(const Layout& layout, const Fields& u) {
  const auto largest = [&](const auto& measure) {
    return layout.largest([&](std::size_t tile) {
      const ConstTile x = u[tile];
      double most = 0;
      for (std::size_t j = 0; j < x.size(); ++j) {
        most = std::max(most, measure(x.re[j], x.parts() == 2 ? x.im[j] : 0));
      }
      return most;
    });
  };
  const double square = largest([](double re, double im) { return re * re + im * im; });
  return std::isnormal(square) ? std::sqrt(square)
                               : largest([](double re, double im) { return std::hypot(re, im); });
}

}  // namespace

Model::Model(Definition definition)
    : definition_(std::move(definition)),
      layout_(space().layout()),
      shape_(shape_of(definition_)),
      linear_(block_diagonal(definition_.operators, layout_, shape_.parts)),
      term_(sum_of(definition_.terms)),
      time_data_(term_->time_data()),
      traits_(traits_of(*this, definition_.terms)) {
  const auto maximum = [&layout = layout_](const Fields& u, double) {
    return largest_modulus(layout, u);
  };
  definition_.observables.push_back({"maximum", maximum});
}

const Binder& Model::binder() const {
  if (definition_.binder) return *definition_.binder;
  throw InputError("function", "this problem has no coordinates to sample a function at");
}

void Model::write_held(double t, double* u) const {
  if (!held().unknowns.empty()) held().make_writer()(t, u);
}

void Model::clear_held(Fields& u) const {
  for (const std::size_t unknown : held().unknowns) {
    const std::size_t point = unknown % layout_.points();
    const Tile x =
        u[point / tile_points].component(0, static_cast<int>(unknown / layout_.points()));
    for (int p = 0; p < x.parts(); ++p) x.part(p)[point % tile_points] = 0;
  }
}

double Model::observe(std::string_view name, const Fields& u, double t) const {
  const auto found = std::ranges::find(definition_.observables, name, &Observable::name);
  if (found != definition_.observables.end()) return found->value(u, t);
  throw InputError(fmt::format("this problem does not say what its {} is", name));
}

}  // namespace ahat::detail
