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

  /// A Dirichlet wall lies on a missing point, so an even function must vanish there too.
  Continuation continuation(const formula::ExpressionGraph& f) const {
    const WallTrace of_f = trace(f);
    if (of_f.parity == 1 && (is_neumann_ || of_f.vanishes())) return Continuation::even;
    return of_f.vanishes() ? Continuation::odd : Continuation::unknown;
  }

 private:
  static constexpr WallTrace odd{0, -1};
  static constexpr WallTrace even{{}, 1};
  static constexpr WallTrace even_and_vanishing{0, 1};

  WallTrace trace(const formula::ExpressionGraph& f) const {
    std::vector<WallTrace> of_inputs;
    for (const Input& input : f.inputs) of_inputs.push_back(trace(input));
    return f.trace(axis_, of_inputs);
  }

  WallTrace trace(const Input& input) const {
    if (input.operation) return trace(*input.operation);
    if (is_neumann_) return fields_.has_conditions(axis_) ? WallTrace{} : even;
    if (fields_.boundary_value(input.component) != nullptr) return {};
    return input.kind == Input::Kind::density ? even_and_vanishing : odd;
  }

  /// A derivative across the walls swaps odd and even, and a filter works with the axis's modes.
  WallTrace trace(const FieldOperation& operation) const {
    using Kind = FieldOperation::Kind;
    if (operation.is_reduction()) return even;
    if (operation.is_noise()) return {};
    if (operation.kind == Kind::filter) return is_neumann_ ? even : odd;
    const WallTrace operand = trace(operation.operand_graph);
    const bool is_derivative = operation.kind == Kind::derivative;
    if (is_derivative && operation.axis != axis_)
      return {operand.vanishes() ? operand.value : std::nullopt, operand.parity};
    const Continuation beyond = continuation(operation.operand_graph);
    if (beyond == Continuation::unknown) return {};
    if (is_derivative) return beyond == Continuation::even ? odd : even;
    return operand.parity == 0 ? WallTrace{} : operand.parity == 1 ? even : odd;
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
