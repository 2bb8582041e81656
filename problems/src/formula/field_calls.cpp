#include "formula/field_calls.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include <fmt/format.h>

#include "ahat/error.hpp"

namespace ahat::detail::formula {
namespace {

using OperationKind = FieldOperation::Kind;

constexpr NamedOperation named_operations[] = {{"dx", OperationKind::derivative, 0},
                                               {"dy", OperationKind::derivative, 1},
                                               {"dz", OperationKind::derivative, 2},
                                               {"lap", OperationKind::laplacian},
                                               {"filter", OperationKind::filter},
                                               {"integral", OperationKind::integral},
                                               {"maximum", OperationKind::maximum},
                                               {"minimum", OperationKind::minimum},
                                               {"at", OperationKind::at},
                                               {"random", OperationKind::uniform_noise},
                                               {"normal", OperationKind::normal_noise}};

void require_count(const NamedOperation& named, int given, int dimension) {
  const auto require = [&](int count, const std::string& what) {
    if (given == count) return;
    throw InputError(fmt::format("{} takes {}, but has {}", named.name, what, given));
  };
  switch (named.kind) {
    case OperationKind::uniform_noise:
    case OperationKind::normal_noise:
      return require(0, "no arguments");
    case OperationKind::filter:
      return require(2, "2 arguments, a symbol and what it acts on");
    case OperationKind::at:
      return require(1 + dimension,
                     fmt::format("{} arguments, a value and its place", 1 + dimension));
    case OperationKind::maximum:
    case OperationKind::minimum:
      if (given != 2) return require(1, "1 argument");
      throw InputError(fmt::format("{} is taken over all points; for two values write {}(a, b)",
                                   named.name, named.name.substr(0, 3)));
    default:
      return require(1, "1 argument");
  }
}

std::array<double, 3> place_of(std::span<const Expression> coordinates) {
  std::array<double, 3> place{};
  for (std::size_t axis = 0; axis < coordinates.size(); ++axis) {
    const std::optional<double> value = coordinates[axis].re.constant();
    if (!value || !std::isfinite(*value) || !coordinates[axis].is_real()) {
      throw InputError(fmt::format("argument {} of at must be a real constant", axis + 2));
    }
    place[axis] = *value;
  }
  return place;
}

}  // namespace

const NamedOperation* find_operation(std::string_view name) {
  const auto* found = std::ranges::find(named_operations, name, &NamedOperation::name);
  return found != std::end(named_operations) ? found : nullptr;
}

std::vector<std::string> operation_names() {
  std::vector<std::string> names;
  for (const NamedOperation& named : named_operations) names.emplace_back(named.name);
  return names;
}

Expression FieldCalls::operator()(const NamedOperation& named,
                                  std::span<const Expression> arguments,
                                  const Signature& signature) {
  const int dimension = signature.dimension;
  require_count(named, static_cast<int>(arguments.size()), dimension);
  if (!signature.whole_fields) {
    throw InputError(
        fmt::format("{} is not available here, since it needs all points of a field", named.name));
  }
  if (named.kind == OperationKind::derivative && named.axis >= dimension) {
    throw InputError(fmt::format("{} needs the axis {}", named.name, "xyz"[named.axis]));
  }
  if (named.kind == OperationKind::filter) {
    return filter(named, arguments[0], arguments[1], dimension);
  }
  const Expression zero = inputs_.graph().constant(0);
  const Expression operand = arguments.empty() ? zero : arguments[0];
  if (named.kind == OperationKind::at) {
    const Place place = place_of(arguments.subspan(1));
    const Real re = value_at(named, operand.re, place, dimension);
    return {re, value_at(named, operand.im, place, dimension)};
  }
  FieldOperation operation = operation_on(operand, named, dimension);
  if (operation.is_extremum() && !operand.is_real()) {
    throw InputError(fmt::format("the argument of {} is complex, and must be real", named.name));
  }
  if (operation.is_noise()) operation.draw = draws_++;
  return result_of(std::move(operation), operand, zero);
}

FieldOperation FieldCalls::operation_on(Expression operand, const NamedOperation& named,
                                        int dimension) const {
  const ExpressionGraph graph(operand, inputs_.list());
  return {.kind = named.kind,
          .name = std::string(named.name),
          .operand_graph = graph,
          .operand = as_block_function(graph.compile(dimension, graph.parts())),
          .parts = graph.parts(),
          .axis = named.axis,
          .seed = seed_};
}

Expression FieldCalls::result_of(FieldOperation operation, Expression operand, Expression symbol) {
  const auto key = std::tuple(operation.name, operation.draw, operation.place,
                              std::array{operand.re.id, operand.im.id, symbol.re.id, symbol.im.id});
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  const auto shared = std::make_shared<const FieldOperation>(std::move(operation));
  Expression result = inputs_({Input::Kind::operation, 0, 0, shared});
  if (shared->parts == 2) result.im = inputs_({Input::Kind::operation, 0, 1, shared});
  return known_.emplace(key, result).first->second;
}

Expression FieldCalls::filter(const NamedOperation& named, Expression symbol, Expression operand,
                              int dimension) {
  FieldOperation operation = operation_on(operand, named, dimension);
  const FourierSymbol multiplier(
      as_block_function(ExpressionGraph(symbol, {}).compile(dimension, 2)), dimension);
  if (!multiplier.is_hermitian()) operation.parts = 2;
  operation.symbol = multiplier;
  return result_of(std::move(operation), operand, symbol);
}

/// The fields are interpolated before f is taken of them, since f may not be smooth.
Real FieldCalls::value_at(const NamedOperation& named, Real f, const Place& place, int dimension) {
  Graph& graph = inputs_.graph();
  const auto interpolated = [&](Real values) {
    FieldOperation operation = operation_on(values, named, dimension);
    operation.place = place;
    return result_of(std::move(operation), values, graph.constant(0)).re;
  };
  return substitute(f, [&](Real variable) {
    const Node node = variable.node();
    for (std::size_t axis = 0; axis < place.size(); ++axis) {
      if (node.variable == coordinate(axis)) return graph.constant(place[axis]);
    }
    if (node.variable == Variable::t) return variable;
    const Input input = inputs_.list()[node.input];
    if (input.operation && input.operation->is_reduction()) return variable;
    if (input.kind != Input::Kind::density) return interpolated(variable);
    const Expression field = inputs_.field(input.component);
    const Real re = interpolated(field.re);
    const Real im = interpolated(field.im);
    return re * re + im * im;
  });
}

}  // namespace ahat::detail::formula
