#include "equations/semilinearity.hpp"

#include <algorithm>
#include <bitset>

#include <fmt/format.h>

#include "formula/field_operation.hpp"

namespace ahat::detail {
namespace {

/// A chain of operations, as a derivative of some order along some axes.
struct Derivative {
  double order = 0;
  std::bitset<3> axes{};
};

Derivative followed_by(Derivative chain, const FieldOperation& operation, int dimension) {
  if (operation.kind == FieldOperation::Kind::derivative) {
    return {chain.order + 1, chain.axes.set(operation.axis)};
  }
  if (operation.kind == FieldOperation::Kind::laplacian) return {chain.order + 2, chain.axes.set()};
  if (!operation.symbol) return chain;
  double order = operation.symbol->order_on_diagonal();
  bool grows_along_an_axis = false;
  for (int axis = 0; axis < dimension; ++axis) {
    const double along = operation.symbol->order(axis);
    order = std::max(order, along);
    chain.axes[axis] = chain.axes[axis] || along > 0;
    grows_along_an_axis |= along > 0;
  }
  if (order > 0 && !grows_along_an_axis) chain.axes.set();
  return {chain.order + order, chain.axes};
}

/// The least order that the linear part has along these axes, anywhere in the domain.
double order_of(const LinearPart& part, std::bitset<3> axes, const Space& space) {
  const Medium& medium = part.medium;
  double least = HUGE_VAL;
  for (int axis = 0; axis < std::ssize(medium.diffusion); ++axis) {
    const SteadyValues& along = medium.diffusion[axis];
    const bool vanishes = space.layout().ranks().any(along.least() <= 0 && along.most() >= 0);
    const double of_medium = vanishes && medium.damping == 0 ? 0 : 2;
    const double order = part.symbol ? std::max(of_medium, part.symbol->order(axis)) : of_medium;
    if (axes[axis]) least = std::min(least, order);
  }
  return least;
}

/// Calls visit(field, derivative) for each chain that leads from the function to a field.
void for_each_chain(const FunctionForm& form, Derivative chain, int dimension,
                    FunctionRef<void(int, Derivative)> visit) {
  for (const Input& input : form.inputs) {
    if (!input.operation) {
      visit(input.component, chain);
    } else if (input.part == 0 ||
               std::ranges::count(form.inputs, input.operation, &Input::operation) == 1) {
      for_each_chain(input.operation->operand.form.value(),
                     followed_by(chain, *input.operation, dimension), dimension, visit);
    }
  }
}

}  // namespace

std::optional<std::string> why_not_semilinear(const Coefficient& coefficient,
                                              const FieldSet& fields,
                                              std::span<const LinearPart> parts) {
  if (!coefficient.uses_state()) return std::nullopt;
  const int dimension = fields.space().dimension();
  std::optional<std::string> reason;
  for_each_chain(coefficient.function()->form(), {}, dimension, [&](int c, Derivative chain) {
    const double limit = order_of(parts[c], chain.axes, fields.space());
    if (reason || !(chain.order > 0) || chain.order < limit) return;
    reason = fmt::format(
        "the {0} has a derivative of order {1:g} of {2}, and the linear part of {2} is of order "
        "{3:g}, so the equation is not semilinear. A linear term with constant coefficients "
        "belongs "
        "in the symbol. Diffusion that depends on the state is not supported",
        coefficient.key(), chain.order, fields.names().empty() ? "u" : fields.names()[c], limit);
  });
  return reason;
}

}  // namespace ahat::detail
