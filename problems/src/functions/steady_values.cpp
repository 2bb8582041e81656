#include "functions/steady_values.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <variant>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "functions/for_key.hpp"

namespace ahat::detail {
namespace {

Vector<double> in_natural_order(const Layout& layout, const Fields& field) {
  Vector<double> values(layout.points());
  layout.gather(field, values.data());
  return values;
}

BlockFunction steady_code(const BlockFunction& f, const std::string& key, int dimension) {
  BlockFunction code = with_form(f, {}, dimension, key);
  if (!code.form.value().uses_time) return code;
  throw InputError(key, fmt::format("the {} cannot depend on the time", key));
}

Vector<double> sample_steady(const Points& points, BlockFunction code) {
  const BoundFunction function(std::move(code), points);
  Fields field(points.layout().tiles(), real_scalar, 1);
  FunctionEvaluator(function, 1).sample(nullptr, nullptr, field);
  return in_natural_order(points.layout(), field);
}

/// Files and operations on whole fields have values only at the points.
SteadyValues piece_in_cells(const FieldSet& fields, const std::string& key,
                            const Function<double>& f) {
  const Space& space = fields.space();
  const Layout& layout = space.layout();
  const auto definition = definition_of(f, {{}, space.dimension(), false, true}, key);
  if (const auto* constant = std::get_if<double>(&definition)) return *constant;
  if (const auto* values = std::get_if<Vector<double>>(&definition)) {
    if (std::cmp_equal(values->size(), layout.points()))
      return SteadyValues(space.cell_means(*values));
    throw InputError(key, fmt::format("the {} has {} values, and there are {} points", key,
                                      values->size(), layout.points()));
  }
  const BlockFunction code =
      steady_code(std::get<BlockFunction>(definition), key, space.dimension());
  if (code.form.value().inputs.empty())
    return SteadyValues(sample_steady(space.cell_centres(), code));
  Fields field(layout.tiles(), real_scalar, 1);
  fields.sample(code, key, 0, field);
  return SteadyValues(space.cell_means(in_natural_order(layout, field)));
}

SteadyValues checked(SteadyValues values, const Points& points, const std::string& key, Sign sign) {
  if (const auto uniform = values.uniform()) {
    require_number(key, *uniform, sign);
    return values;
  }
  const Layout& layout = points.layout();
  for (std::size_t tile = 0; tile < layout.tiles(); ++tile) {
    for (std::size_t j = 0; j < layout.points_in(tile); ++j) {
      const double value = values[layout.point(tile, j)];
      if (obeys(value, sign)) continue;
      throw InputError(key, fmt::format("the {} is {:g} at {}: it must be {}", key, value,
                                        points.describe(tile, j), rule_of(sign)));
    }
  }
  return values;
}

}  // namespace

SteadyValues in_cells(const FieldSet& fields, const std::string& key, const Function<double>& f,
                      Sign sign) {
  const Points& centres = fields.space().cell_centres();
  if (materials_of(f).empty()) return checked(piece_in_cells(fields, key, f), centres, key, sign);
  Vector<double> values(centres.layout().points());
  for (const auto& [material, indicator] : regions_of(fields.space(), materials_of(f))) {
    const std::string name = material.empty() ? key : key_in(material, key);
    const SteadyValues piece = piece_in_cells(fields, name, piece_of(f, material));
    if (piece.uniform()) require_number(name, piece[0], sign);
    for (Index cell = 0; cell < values.size(); ++cell) {
      if (indicator[cell] != 0) values[cell] = piece[cell];
    }
  }
  return checked(SteadyValues(std::move(values)), centres, key, sign);
}

SteadyValues at_points(const Points& points, const std::string& key, const Function<double>& f,
                       Sign sign) {
  const auto definition = definition_of(f, {.dimension = points.dimension()}, key);
  if (const auto* constant = std::get_if<double>(&definition)) {
    return checked(*constant, points, key, sign);
  }
  const auto* code = std::get_if<BlockFunction>(&definition);
  if (code == nullptr)
    throw InputError(key, fmt::format("the {} must be a number or a function", key));
  return checked(SteadyValues(sample_steady(points, steady_code(*code, key, points.dimension()))),
                 points, key, sign);
}

std::vector<Region> regions_of(const Space& space, const std::vector<std::string>& materials) {
  if (materials.empty()) return {{"", 1}};
  std::vector<Region> regions;
  Vector<double> rest =
      Vector<double>::Ones(static_cast<Index>(space.cell_centres().layout().points()));
  for (const std::string& material : materials) {
    if (std::ranges::count(regions, material, &Region::material) > 0) continue;
    const std::string key = "materials." + material;
    Vector<double> indicator = Vector<double>::Zero(rest.size());
    for (const int cell : for_key(key, [&] { return space.material(material); })) {
      indicator[cell] = 1;
      if (std::exchange(rest[cell], 0) == 1) continue;
      const auto other = std::ranges::find_if(
          regions, [&](const Region& region) { return region.indicator[cell] != 0; });
      throw InputError(key, fmt::format("the materials \"{}\" and \"{}\" overlap, so it is not "
                                        "clear which of their values holds there",
                                        other->material, material));
    }
    regions.push_back({material, SteadyValues(std::move(indicator))});
  }
  regions.push_back({"", SteadyValues(std::move(rest))});
  return regions;
}

}  // namespace ahat::detail
