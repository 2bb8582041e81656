#include "functions/coefficient.hpp"

#include <array>
#include <cmath>
#include <type_traits>
#include <utility>
#include <variant>

#include <fmt/format.h>

#include "ahat/detail/checks.hpp"
#include "ahat/error.hpp"

#include "functions/field_set.hpp"

namespace ahat::detail {

std::string key_in(std::string_view material, std::string_view key) {
  return fmt::format("materials.{}.{}", material, key);
}

bool obeys(double value, Sign sign) {
  return std::isfinite(value) &&
         (sign == Sign::any || value > 0 || (value == 0 && sign == Sign::non_negative));
}

std::string_view rule_of(Sign sign) {
  if (sign == Sign::any) return "finite";
  return sign == Sign::positive ? "finite and more than 0" : "finite and at least 0";
}

void require_number(const std::string& key, double value, Sign sign) {
  if (!obeys(value, sign))
    throw InputError(key, fmt::format("{} = {}: must be {}", key, value, rule_of(sign)));
}

template <class Scalar>
Coefficient::Coefficient(const FieldSet& fields, int own, std::string key,
                         const Function<Scalar>& f, StateUse use)
    : key_(std::move(key)), points_(&fields.space()), parts_(parts_of<Scalar>) {
  Signature signature = fields.signature(own);
  if (use == StateUse::none) signature.state = {};
  const Definition<Scalar> definition = definition_of(f, signature, key_);
  const auto* code = std::get_if<BlockFunction>(&definition);
  if (code == nullptr) {
    set_values(definition);
    return;
  }
  const auto state = use == StateUse::first ? std::optional(signature.own_state()) : std::nullopt;
  set_code({with_form(*code, state, signature.dimension, key_), fields, key_});
}

template <class Scalar>
Coefficient::Coefficient(const Points& points, const std::string& key,
                         const Definition<Scalar>& definition)
    : key_(key), points_(&points), parts_(parts_of<Scalar>) {
  const auto* code = std::get_if<BlockFunction>(&definition);
  code != nullptr ? set_code({with_form(*code, {}, points.dimension(), key), points})
                  : set_values(definition);
}

template Coefficient::Coefficient(const FieldSet&, int, std::string, const Function<double>&,
                                  StateUse);
template Coefficient::Coefficient(const FieldSet&, int, std::string, const Function<Complex>&,
                                  StateUse);
template Coefficient::Coefficient(const Points&, const std::string&, const Definition<double>&);
template Coefficient::Coefficient(const Points&, const std::string&, const Definition<Complex>&);

template <class Scalar>
void Coefficient::set_values(const Definition<Scalar>& definition) {
  const auto* constant = std::get_if<Scalar>(&definition);
  if (constant != nullptr && *constant == 0.0) return;
  const Layout& layout = points_->layout();
  const auto size = static_cast<Index>(layout.points());
  const Vector<Scalar> values = constant != nullptr ? Vector<Scalar>::Constant(size, *constant)
                                                    : std::get<Vector<Scalar>>(definition);
  if (values.size() != size) {
    throw InputError(key_, fmt::format("the {} has {} values, and there are {} points", key_,
                                       values.size(), size));
  }
  Fields field(layout.tiles(), {parts_}, 1);
  layout.scatter(doubles(values.data()), field);
  set_steady(std::move(field));
}

void Coefficient::set_code(BoundFunction function) {
  if (function.form().uses_time || function.form().uses_state()) {
    function_ = std::move(function);
    return;
  }
  FunctionEvaluator evaluator(function, 1);
  evaluator.set_times(std::array{0.0});
  Fields field(points_->layout().tiles(), {parts_}, 1);
  evaluator.sample(nullptr, nullptr, field);
  set_steady(std::move(field));
}

void Coefficient::set_steady(Fields values) {
  for (std::size_t tile = 0; tile < values.tiles(); ++tile) {
    for (std::size_t j = 0; j < points_->layout().points_in(tile); ++j) {
      for (int p = 0; p < parts_; ++p) {
        if (std::isfinite(values[tile].part(p)[j])) continue;
        throw InputError(key_, fmt::format("the {} is {} at {}: it must be finite", key_,
                                           values[tile].part(p)[j], points_->describe(tile, j)));
      }
    }
  }
  if (points_->layout().norm1(values) > 0) steady_ = std::make_shared<Fields>(std::move(values));
}

Coefficient::Evaluator::Evaluator(const Coefficient& coefficient, int stages)
    : steady_(coefficient.steady_.get()),
      zero_(zero_tile({coefficient.parts_}, 1)),
      of_state_(coefficient.uses_state()) {
  if (!coefficient.function_) return;
  function_ = std::make_unique<FunctionEvaluator>(*coefficient.function_, stages);
  if (!of_state_) unsteady_ = Fields(coefficient.points().layout().tiles(), zero_.shape(), stages);
}

void Coefficient::Evaluator::set_times(std::span<const double> times) {
  if (!function_) return;
  function_->set_times(times);
  if (!of_state_) function_->sample(nullptr, nullptr, unsteady_);
}

}  // namespace ahat::detail
