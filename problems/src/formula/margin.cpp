#include "formula/margin.hpp"

#include <optional>
#include <vector>

namespace ahat::detail::formula {
namespace {

/// The margin of a < b is b − a. That of "and" is the lesser of two margins, and that of "or" the
/// greater. Other nodes have none. `earlier` has those of the nodes before this one.
std::optional<Real> margin_of_node(const Node& node, Graph& graph,
                                   const std::vector<std::optional<Real>>& earlier) {
  using enum Operation;
  const NodeId a = node.operands[0];
  const NodeId b = node.operands[1];
  if (node.operation == less || node.operation == less_equal) {
    return Real{&graph, b} - Real{&graph, a};
  }
  if (node.operation == constant) return std::nullopt;
  const std::optional<Real>& first = earlier[a];
  const std::optional<Real>& second = earlier[b];
  if (!first || !second) return std::nullopt;
  if (node.operation == multiply || node.operation == min) return apply(min, *first, *second);
  if (node.operation == add || node.operation == max) return apply(max, *first, *second);
  return std::nullopt;
}

}  // namespace

/// The condition itself decides the sign, so that a tie or a NaN counts as it does there.
ExpressionGraph margin_of(const ExpressionGraph& condition) {
  Graph graph;
  for (const Node& node : condition.nodes) graph.insert(node);
  std::vector<std::optional<Real>> margins;
  margins.reserve(condition.nodes.size());
  for (const Node& node : condition.nodes) margins.push_back(margin_of_node(node, graph, margins));

  const Real zero = graph.constant(0);
  const Real margin = margins[condition.re].value_or(zero);
  const Real failing = apply(Operation::select, apply(Operation::less, margin, zero), margin, zero);
  return {apply(Operation::select, {&graph, condition.re}, graph.constant(1), failing),
          condition.inputs};
}

}  // namespace ahat::detail::formula
