#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "domains/space.hpp"
#include "formula/field_operation.hpp"
#include "functions/bound_function.hpp"
#include "functions/wall_correction.hpp"

namespace ahat::detail {

/// An operation on whole fields, as the space of some fields carries it out. It is immutable.
class BoundOperation {
 public:
  /// `name` is that of its coefficient. Throws InputError if the space cannot carry it out.
  BoundOperation(std::shared_ptr<const FieldOperation> operation, const FieldSet& fields,
                 const std::string& name);

  const BoundFunction& operand() const { return operand_; }

 private:
  friend class OperationEvaluator;

  FieldMapFactory map_on(const FieldSet& fields, const std::string& name);

  std::shared_ptr<const FieldOperation> operation_;
  BoundFunction operand_;
  std::optional<WallCorrection> wall_;
  FieldMapFactory map_;
};

/// Keeps the result of a BoundOperation at the stages of a step.
class OperationEvaluator {
 public:
  OperationEvaluator(const BoundOperation& operation, int stages);

  void set_times(std::span<const double> times);
  void prepare(const Fields& u, const Fields* z);

  /// A field for each stage.
  ConstTile operator[](std::size_t tile) const { return result_[is_reduction_ ? 0 : tile]; }

 private:
  void compute(const Fields* u, const Fields* z);

  const FunctionForm& form_;  ///< of the operand
  bool is_reduction_;
  FunctionEvaluator operand_;
  Fields operand_values_;
  FieldMap map_;
  std::optional<WallCorrection::Evaluator> wall_;
  Fields result_;
  bool has_result_ = false;
};

}  // namespace ahat::detail
