#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "domains/space.hpp"
#include "formula/field_operation.hpp"
#include "functions/coefficient.hpp"

namespace ahat::detail {

/// What the values of an operand on Dirichlet walls add to its differences, which take it to be 0
/// there. They follow from the boundary values of the fields.
class WallCorrection {
 public:
  /// For a derivative or a Laplacian. Empty unless the operand may not vanish on such a wall, and
  /// its values there are known. If they are, the continuations of these axes become odd.
  static std::optional<WallCorrection> if_needed(const FieldOperation& operation,
                                                 const FieldSet& fields, Continuations& beyond);

  class Evaluator {
   public:
    Evaluator(const WallCorrection& correction, int stages);

    void set_times(std::span<const double> times);
    void add_to(Fields& differences) const;

   private:
    const WallCorrection& correction_;
    std::vector<std::unique_ptr<Coefficient::Evaluator>> boundary_values_;  ///< null for 0
    FunctionEvaluator operand_;
    Fields values_;
  };

 private:
  WallCorrection(const FieldOperation& operation, const FieldSet& fields);

  const FieldSet* fields_;
  Wall wall_;  ///< with the weights of this operation
  BoundFunction operand_;
  int parts_;
};

}  // namespace ahat::detail
