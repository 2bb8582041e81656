#include "functions/continuation.hpp"

#include <vector>

#include "formula/field_operation.hpp"
#include "functions/field_set.hpp"

namespace ahat::detail {
namespace {

using formula::WallTrace;

/// The traces of expressions on the walls of one axis.
class WallTracer {
 public:
  WallTracer(const FieldSet& fields, int axis, Boundary boundary)
      : fields_(fields), axis_(axis), is_neumann_(boundary == Boundary::neumann) {}

  /// A Dirichlet wall lies on a missing point, so an even continuation would lack its value there.
  Continuation continuation(const formula::ExpressionGraph& f) const {
    const WallTrace of_f = trace(f);
    if (is_neumann_ && of_f.is_flat) return Continuation::even;
    return of_f.vanishes() ? Continuation::odd : Continuation::unknown;
  }

 private:
  static constexpr WallTrace odd{0, false};
  static constexpr WallTrace even{{}, true};

  WallTrace trace(const formula::ExpressionGraph& f) const {
    std::vector<WallTrace> of_inputs;
    for (const Input& input : f.inputs) of_inputs.push_back(trace(input));
    return f.trace(axis_, of_inputs);
  }

  WallTrace trace(const Input& input) const {
    if (input.operation) return trace(*input.operation);
    if (is_neumann_) return even;
    return fields_.boundary_value(input.component) == nullptr ? odd : WallTrace{};
  }

  /// A derivative across the walls swaps odd and even, and a filter works with the axis's modes.
  WallTrace trace(const FieldOperation& operation) const {
    using Kind = FieldOperation::Kind;
    if (operation.is_reduction()) return even;
    if (operation.is_noise()) return {};
    if (operation.kind == Kind::filter) return is_neumann_ ? even : odd;
    const Continuation operand = continuation(operation.operand_graph);
    if (operand == Continuation::unknown) return {};
    if (operation.kind == Kind::laplacian)
      return operand == Continuation::even ? even : WallTrace{};
    return (operand == Continuation::even) == (operation.axis == axis_) ? odd : even;
  }

  const FieldSet& fields_;
  int axis_;
  bool is_neumann_;
};

}  // namespace

Continuations continuations_of(const formula::ExpressionGraph& f, const FieldSet& fields) {
  Continuations continuations{};
  for (int axis = 0; axis < fields.space().dimension(); ++axis) {
    const std::optional<Boundary> boundary = fields.space().boundary(axis);
    if (!boundary || boundary == Boundary::periodic) continue;
    continuations[axis] = WallTracer(fields, axis, *boundary).continuation(f);
  }
  return continuations;
}

}  // namespace ahat::detail
