#include "formula/graph.hpp"

#include <bit>
#include <cmath>
#include <utility>

namespace ahat::detail::formula {
namespace {

Real operand(Real a, std::size_t k) { return {a.graph, a.node().operands[k]}; }

bool is_negation(Real a) { return a.node().operation == Operation::negate; }

bool has_exact_inverse(double value) {
  int exponent = 0;
  return std::abs(std::frexp(value, &exponent)) == 0.5 && std::isnormal(1 / value);
}

Real fold_or_insert(Operation operation, const Routine* routine, Real a, Real b, Real c) {
  if (a.constant() && b.constant() && c.constant()) {
    return a.graph->constant(with_meaning(operation, routine, [&](auto f) {
      return f(a.node().value, b.node().value, c.node().value);
    }));
  }
  return a.graph->insert({operation, {a.id, b.id, c.id}, routine});
}

}  // namespace

const Node& Real::node() const { return graph->nodes()[id]; }

std::optional<double> Real::constant() const {
  if (node().operation != Operation::constant) return std::nullopt;
  return node().value;
}

Real Graph::constant(double value) { return insert({.value = value == 0 ? 0.0 : value}); }

Real Graph::variable(Variable variable) {
  return insert({.operation = Operation::variable, .variable = variable});
}

Real Graph::input(int number, bool is_density) {
  return insert({.operation = Operation::variable, .input = number, .is_density = is_density});
}

Real Graph::insert(const Node& node) {
  const auto [entry, is_new] = known_.try_emplace(
      {static_cast<std::uint64_t>(node.operation), node.operands[0], node.operands[1],
       node.operands[2], reinterpret_cast<std::uintptr_t>(node.routine),
       std::bit_cast<std::uint64_t>(node.value), static_cast<std::uint64_t>(node.variable),
       static_cast<std::uint64_t>(node.input)},
      nodes_.size());
  if (is_new) nodes_.push_back(node);
  return {this, entry->second};
}

Real apply(Operation operation, Real a, Real b, Real c) {
  return fold_or_insert(operation, nullptr, a, b, c);
}
Real apply(Operation operation, Real a, Real b) { return apply(operation, a, b, {a.graph, 0}); }
Real apply(Operation operation, Real a) { return apply(operation, a, {a.graph, 0}); }

Real call(const Routine& routine, Real a, Real b) {
  return fold_or_insert(Operation::call, &routine, a, b, {a.graph, 0});
}
Real call(const Routine& routine, Real a) { return call(routine, a, {a.graph, 0}); }

Real operator-(Real a) {
  if (is_negation(a)) return operand(a, 0);
  if (a.node().operation == Operation::multiply && operand(a, 0).constant()) {
    return -operand(a, 0) * operand(a, 1);
  }
  return apply(Operation::negate, a);
}

Real operator+(Real a, Real b) {
  if (a.is(0)) return b;
  if (b.is(0)) return a;
  if (is_negation(b)) return a - operand(b, 0);
  if (is_negation(a)) return b - operand(a, 0);
  return apply(Operation::add, a, b);
}

Real operator-(Real a, Real b) {
  if (a.is(0)) return -b;
  if (b.is(0)) return a;
  if (is_negation(b)) return a + operand(b, 0);
  return apply(Operation::subtract, a, b);
}

/// A constant factor comes first, and takes up the sign of the other.
Real operator*(Real a, Real b) {
  if (a.id == b.id && a.node().operation == Operation::sqrt && operand(a, 0).node().is_density) {
    return operand(a, 0);
  }
  if (b.constant()) std::swap(a, b);
  if (b.constant() || !a.constant()) return apply(Operation::multiply, a, b);
  if (a.is(0)) return a;
  if (a.is(1)) return b;
  if (is_negation(b)) return -a * operand(b, 0);
  return apply(Operation::multiply, a, b);
}

Real operator/(Real a, Real b) {
  if (const auto divisor = b.constant(); divisor && has_exact_inverse(*divisor)) {
    return a * a.graph->constant(1 / *divisor);
  }
  return apply(Operation::divide, a, b);
}

Real substitute(Real root, FunctionRef<Real(Real)> replacement) {
  Graph* const graph = root.graph;
  const std::vector<int> uses = count_uses(graph->nodes(), {root.id});
  std::vector<Real> images;
  for (NodeId id = 0; id <= root.id; ++id) {
    const Node node = graph->nodes()[id];
    const auto [a, b, c] = node.operands;
    if (uses[id] == 0 || node.operation == Operation::constant) {
      images.push_back({graph, id});
    } else if (node.operation == Operation::variable) {
      images.push_back(replacement({graph, id}));
    } else {
      images.push_back(
          fold_or_insert(node.operation, node.routine, images[a], images[b], images[c]));
    }
  }
  return images.back();
}

std::vector<int> count_uses(const std::vector<Node>& nodes, const std::vector<NodeId>& roots) {
  std::vector<int> uses(nodes.size());
  for (const NodeId root : roots) ++uses[root];
  for (NodeId id = nodes.size(); id-- > 0;) {
    if (uses[id] == 0) continue;
    for (const NodeId operand : nodes[id].operands) ++uses[operand];
  }
  return uses;
}

}  // namespace ahat::detail::formula
