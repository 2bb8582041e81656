#include "functions/field_set.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <variant>

#include <fmt/format.h>

#include "ahat/detail/parsed_formula.hpp"
#include "ahat/error.hpp"

#include "functions/for_key.hpp"

namespace ahat::detail {
namespace {

void require_valid_fields(const std::vector<std::string>& names, int count) {
  if (count < 1 || count > max_components) {
    throw InputError("fields", fmt::format("the problem has {} fields: it must have 1 to {}", count,
                                           max_components));
  }
  for (const std::string& name : names) {
    formula::require_field_name(name);
    if (std::ranges::count(names, name) == 1) continue;
    throw InputError("fields", fmt::format("the name '{}' is taken by another field", name));
  }
}

/// A function that has the same value at all points, with its work space.
struct UniformFunction {
  explicit UniformFunction(BoundFunction bound)
      : function(std::move(bound)), evaluator(function, 1) {}

  double operator()(const Fields& u, double t) {
    evaluator.set_times(std::array{t});
    evaluator.prepare(u, nullptr);
    alignas(64) double values[tile_points];
    evaluator(0, {}, {values, nullptr, 1});
    return values[0];
  }

  BoundFunction function;
  FunctionEvaluator evaluator;
};

}  // namespace

template <StateScalar Scalar>
FieldSet::FieldSet(std::shared_ptr<const Space> space, std::vector<std::string> names,
                   const std::vector<Function<Scalar>>& boundary_values,
                   std::vector<std::string> walls)
    : space_(std::move(space)),
      names_(std::move(names)),
      walls_(std::move(walls)),
      shape_{parts_of<Scalar>, static_cast<int>(boundary_values.size())} {
  require_valid_fields(names_, size());
  for (int c = 0; c < size(); ++c) boundary_values_.push_back(on_wall(c, boundary_values[c]));
}

template FieldSet::FieldSet(std::shared_ptr<const Space>, std::vector<std::string>,
                            const std::vector<Function<double>>&, std::vector<std::string>);
template FieldSet::FieldSet(std::shared_ptr<const Space>, std::vector<std::string>,
                            const std::vector<Function<Complex>>&, std::vector<std::string>);

template <class Scalar>
std::unique_ptr<Coefficient> FieldSet::on_wall(int c, const Function<Scalar>& g) {
  const std::string name = key(c, "boundary_value");
  const auto definition = definition_of(g, {{}, space_->dimension(), true}, name);
  const auto* constant = std::get_if<Scalar>(&definition);
  if (constant != nullptr && *constant == 0.0) return nullptr;
  if (std::holds_alternative<Vector<Scalar>>(definition)) {
    throw InputError(name, fmt::format("the {} must be a number or a function, since a vector has "
                                       "no values on the boundary",
                                       name));
  }
  if (!wall_.points) wall_ = for_key(name, [&] { return space_->wall(); });
  return std::make_unique<Coefficient>(*wall_.points, name, definition);
}

bool FieldSet::has_conditions(int axis) const {
  return std::ranges::any_of(
      walls_, [&](const std::string& name) { return name.starts_with("xyz"[axis]); });
}

std::string FieldSet::key(int c, std::string_view coefficient) const {
  return names_.empty() ? std::string(coefficient) : fmt::format("{}.{}", names_[c], coefficient);
}

Signature FieldSet::signature(int own) const {
  return {.state = shape_.parts == 2 ? "rho" : "u",
          .dimension = space_->dimension(),
          .time = true,
          .whole_fields = true,
          .fields = names_,
          .own = own};
}

void FieldSet::sample(const BlockFunction& f, const std::string& name, double t,
                      Fields& values) const {
  const BoundFunction function(with_form(f, {}, space_->dimension(), "function"), *this, name);
  FunctionEvaluator evaluator(function, 1);
  evaluator.set_times(std::array{t});
  evaluator.sample(nullptr, nullptr, values);
}

Observable FieldSet::observable(const Function<double>& f, const std::string& name) const {
  const Definition<double> definition = definition_of(f, signature(-1), name);
  if (const auto* constant = std::get_if<double>(&definition)) {
    return {name, [value = *constant](const Fields&, double) { return value; }};
  }
  const auto* code = std::get_if<BlockFunction>(&definition);
  if (code == nullptr || !code->form || !code->form->is_uniform) {
    throw InputError(name,
                     "this must be a formula for one number, and not for a value at each "
                     "point: reduce it with integral(), maximum(), minimum() or at()");
  }
  const auto function = std::make_shared<UniformFunction>(BoundFunction(*code, *this, name));
  return {name, [function](const Fields& u, double t) { return (*function)(u, t); }};
}

}  // namespace ahat::detail
