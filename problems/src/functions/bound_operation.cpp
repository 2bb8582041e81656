#include "functions/bound_operation.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "functions/continuation.hpp"
#include "functions/field_set.hpp"
#include "functions/noise.hpp"
#include "functions/reductions.hpp"

namespace ahat::detail {

BoundOperation::BoundOperation(std::shared_ptr<const FieldOperation> operation,
                               const FieldSet& fields, const std::string& name)
    : operation_(std::move(operation)), operand_(operation_->operand, fields, name) {
  try {
    map_ = map_on(fields, name);
  } catch (const InputError& error) {
    throw InputError(name, fmt::format("{}() in the {}: {}", operation_->name, name, error.what()));
  }
}

FieldMapFactory BoundOperation::map_on(const FieldSet& fields, const std::string& name) {
  using Kind = FieldOperation::Kind;
  const FieldOperation& operation = *operation_;
  const Space& space = fields.space();
  Continuations beyond = continuations_of(operation.operand_graph, fields);
  switch (operation.kind) {
    case Kind::derivative:
      wall_ = WallCorrection::if_needed(operation, fields, beyond);
      return space.derivative(operation.axis, beyond[operation.axis]);
    case Kind::laplacian:
      if (operation.parts == 1) space.require_real();
      if (fields.has_conditions() && !space.boundary(0)) {
        throw InputError("on a mesh it takes all walls to be insulated, and some have a condition");
      }
      wall_ = WallCorrection::if_needed(operation, fields, beyond);
      return space.laplacian_map(beyond);
    case Kind::filter:
      return space.filter(operation.symbol.value(), operation.parts == 1);
    case Kind::integral:
      return integration(space, space.integration_factors(beyond));
    case Kind::at:
      return weighted_sum(space.layout(), space.interpolation_weights(operation.place, beyond));
    case Kind::maximum:
    case Kind::minimum:
      return extremum(space.layout(), operation.kind == Kind::maximum ? 1 : -1);
    default:
      return noise(space.layout(), operation, name);
  }
}

OperationEvaluator::OperationEvaluator(const BoundOperation& operation, int stages)
    : form_(operation.operand_.form()),
      is_reduction_(operation.operation_->is_reduction()),
      operand_(operation.operand_, stages),
      operand_values_(operation.operand_.points().layout().tiles(),
                      {operation.operation_->operand_parts()}, stages),
      map_(operation.map_(operand_values_.parts(), stages)),
      result_(is_reduction_ ? 1 : operand_values_.tiles(), {operation.operation_->parts}, stages) {
  if (operation.wall_) wall_.emplace(*operation.wall_, stages);
}

void OperationEvaluator::set_times(std::span<const double> times) {
  operand_.set_times(times);
  if (wall_) wall_->set_times(times);
  if (!form_.uses_state() && (form_.uses_time || !has_result_)) compute(nullptr, nullptr);
}

void OperationEvaluator::prepare(const Fields& u, const Fields* z) {
  if (!form_.uses_state()) return;
  operand_.prepare(u, z);
  compute(&u, z);
}

void OperationEvaluator::compute(const Fields* u, const Fields* z) {
  operand_.sample(u, z, operand_values_);
  map_(operand_values_, result_);
  if (wall_) wall_->add_to(result_);
  has_result_ = true;
}

}  // namespace ahat::detail
