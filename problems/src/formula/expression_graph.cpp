#include "formula/expression_graph.hpp"

#include <algorithm>
#include <cmath>

#include "formula/analysis.hpp"
#include "formula/field_operation.hpp"

namespace ahat::detail::formula {
namespace {

bool is_input(const Node& node) {
  return node.operation == Operation::variable && node.variable == Variable::state;
}

/// All operations but the extrema are linear.
double degree_of(const Input& input) {
  if (input.kind != Input::Kind::operation) return input.kind == Input::Kind::density ? 2 : 1;
  const double degree = input.operation->operand.form.value().degree;
  return degree > 0 && input.operation->is_extremum() ? HUGE_VAL : degree;
}

/// The degree of a node in the state, from those of its operands.
double degree_of(Operation operation, double a, double b, double c) {
  switch (operation) {
    case Operation::negate:
    case Operation::add:
    case Operation::subtract:
      return std::max(a, b);
    case Operation::multiply:
      return a + b;
    case Operation::divide:
      return b == 0 ? a : HUGE_VAL;
    case Operation::select:
      return a == 0 ? std::max(b, c) : HUGE_VAL;
    default:
      return a + b + c == 0 ? 0 : HUGE_VAL;
  }
}

/// Any function of even operands is even.
int parity_of(Operation operation, WallTrace a, WallTrace b, WallTrace c) {
  switch (operation) {
    case Operation::negate:
      return a.parity;
    case Operation::add:
    case Operation::subtract:
      return a.parity == b.parity ? a.parity : 0;
    case Operation::multiply:
    case Operation::divide:
      return a.parity * b.parity;
    default:
      return a.parity == 1 && b.parity == 1 && c.parity == 1 ? 1 : 0;
  }
}

std::optional<double> wall_value_of(const Node& node, WallTrace a, WallTrace b, WallTrace c) {
  if (node.operation == Operation::multiply && (a.vanishes() || b.vanishes())) return 0;
  if (node.operation == Operation::divide && a.vanishes() && !b.vanishes()) return 0;
  if (!a.value || !b.value || !c.value) return std::nullopt;
  return with_meaning(node.operation, node.routine,
                      [&](auto f) { return f(*a.value, *b.value, *c.value); });
}

}  // namespace

ExpressionGraph::ExpressionGraph(Expression value, std::span<const Input> all_inputs) {
  const std::vector<Node>& all_nodes = value.re.graph->nodes();
  const std::vector<int> uses = count_uses(all_nodes, {0, value.re.id, value.im.id});
  std::vector<NodeId> renumbered(all_nodes.size());
  for (NodeId id = 0; id < all_nodes.size(); ++id) {
    if (uses[id] == 0) continue;
    renumbered[id] = nodes.size();
    Node& node = nodes.emplace_back(all_nodes[id]);
    for (NodeId& operand : node.operands) operand = renumbered[operand];
    if (!is_input(node)) continue;
    inputs.push_back(all_inputs[node.input]);
    node.input = static_cast<int>(inputs.size()) - 1;
  }
  re = renumbered[value.re.id];
  im = renumbered[value.im.id];
}

bool ExpressionGraph::uses(Variable variable) const {
  return std::ranges::any_of(nodes, [&](const Node& node) {
    return node.operation == Operation::variable && node.variable == variable;
  });
}

std::vector<NodeId> ExpressionGraph::roots(int parts) const {
  return parts == 1 ? std::vector{re} : std::vector{re, im};
}

FunctionForm ExpressionGraph::form() const {
  std::vector<double> degrees(nodes.size());
  for (NodeId id = 1; id < nodes.size(); ++id) {
    const Node& node = nodes[id];
    const auto [a, b, c] = node.operands;
    degrees[id] = is_input(node) ? degree_of(inputs[node.input])
                                 : degree_of(node.operation, degrees[a], degrees[b], degrees[c]);
  }
  FunctionForm form{.inputs = inputs,
                    .degree = std::max(degrees[re], degrees[im]),
                    .uses_time = uses(Variable::t),
                    .is_uniform = !uses(Variable::x) && !uses(Variable::y) && !uses(Variable::z)};
  for (const Input& input : inputs) {
    form.uses_time |= input.operation && input.operation->operand.form.value().uses_time;
    form.is_uniform &= input.operation && input.operation->is_reduction();
  }
  return form;
}

WallTrace ExpressionGraph::trace(int axis, std::span<const WallTrace> of_inputs) const {
  std::vector<WallTrace> traces;
  for (const Node& node : nodes) {
    const auto [a, b, c] = node.operands;
    if (node.operation == Operation::constant) {
      traces.push_back({node.value, 1});
    } else if (is_input(node)) {
      traces.push_back(of_inputs[node.input]);
    } else if (node.operation == Operation::variable) {
      traces.push_back({{}, node.variable != coordinate(axis) ? 1 : 0});
    } else {
      traces.push_back({wall_value_of(node, traces[a], traces[b], traces[c]),
                        parity_of(node.operation, traces[a], traces[b], traces[c])});
    }
  }
  if (parts() == 1) return traces[re];
  if (re == 0) return traces[im];
  return {traces[im].vanishes() ? traces[re].value : std::nullopt,
          traces[re].parity == traces[im].parity ? traces[re].parity : 0};
}

Program ExpressionGraph::compile(int dimension, int parts) const {
  std::vector<Variable> variables;
  if (uses(Variable::x) || uses(Variable::y) || uses(Variable::z) || uses(Variable::t)) {
    for (int axis = 0; axis < dimension; ++axis) variables.push_back(coordinate(axis));
  }
  if (uses(Variable::t)) variables.push_back(Variable::t);
  Program program = assemble(nodes, roots(parts), inputs.size(), variables);
  program.analysis = analyse(nodes, roots(parts), static_cast<int>(inputs.size()));
  program.form = form();
  return program;
}

}  // namespace ahat::detail::formula
