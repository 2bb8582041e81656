#include "formula/linear_inputs.hpp"

#include <algorithm>
#include <cmath>

namespace ahat::detail::formula {
namespace {

/// α a + β b, or nothing if either is empty.
std::vector<double> combine(double alpha, const std::vector<double>& a, double beta,
                            const std::vector<double>& b) {
  std::vector<double> sum(std::min(a.size(), b.size()));
  for (std::size_t k = 0; k < sum.size(); ++k) sum[k] = alpha * a[k] + beta * b[k];
  return sum;
}

/// The combination that a node is, from those of the nodes before it. Empty if it is none.
std::vector<double> combination_of(const Node& node, const std::vector<Node>& nodes,
                                   const std::vector<std::vector<double>>& earlier, int inputs) {
  using enum Operation;
  const auto [a, b, c] = node.operands;
  std::vector<double> leaf(inputs + 1);
  if (node.operation == constant) {
    leaf.back() = node.value;
  } else if (node.operation == variable && node.variable == Variable::state) {
    leaf[node.input] = 1;
  } else if (node.operation == add || node.operation == subtract) {
    return combine(1, earlier[a], node.operation == add ? 1 : -1, earlier[b]);
  } else if (node.operation == negate) {
    return combine(-1, earlier[a], 0, leaf);
  } else if (node.operation == multiply && nodes[a].operation == constant) {
    return combine(nodes[a].value, earlier[b], 0, leaf);
  } else if (node.operation == divide && nodes[b].operation == constant) {
    return combine(1 / nodes[b].value, earlier[a], 0, leaf);
  } else {
    return {};
  }
  return leaf;
}

}  // namespace

/// The last nodes come first, since they hold the earlier ones.
LinearInputs::LinearInputs(std::vector<Node>& nodes, int inputs) {
  if (inputs < 2) return;
  std::vector<Combination> of_node;
  of_node.reserve(nodes.size());
  for (const Node& node : nodes) of_node.push_back(combination_of(node, nodes, of_node, inputs));
  std::vector<bool> is_needed(nodes.size());
  for (NodeId id = nodes.size(); id-- > 0;) {
    const Combination& combination = of_node[id];
    if (combination.empty()) {
      for (const NodeId operand : nodes[id].operands) is_needed[operand] = true;
      continue;
    }
    const auto terms = inputs - std::count(combination.begin(), combination.end() - 1, 0.0);
    const int number = inputs + static_cast<int>(combinations_.size());
    if (!is_needed[id] || terms < 2 || number == max_inputs) continue;
    nodes[id] = {.operation = Operation::variable, .input = number};
    combinations_.push_back(combination);
  }
}

StateSamples LinearInputs::extended(StateSamples samples, Scratch& scratch) const {
  if (combinations_.empty()) return samples;
  const int own = samples.inputs();
  const int count = samples.samples();
  const int all = own + static_cast<int>(combinations_.size());
  const Tile states = scratch.tile(real_scalar, all * count);
  const Tile negligible = scratch.tile(real_scalar, all);
  copy(samples.states, states.fields(0, own * count));
  copy(samples.negligible, negligible.fields(0, own));
  for (int input = own; input < all; ++input) {
    const Combination& combination = combinations_[input - own];
    const Tile values = states.fields(input * count, count);
    std::fill_n(values.re, values.size(), combination.back());
    clear(negligible.field(input));
    for (int k = 0; k < own; ++k) {
      add(combination[k], states.fields(k * count, count), values);
      add(std::abs(combination[k]), negligible.field(k), negligible.field(input));
    }
  }
  samples.states = states;
  samples.negligible = negligible;
  return samples;
}

}  // namespace ahat::detail::formula
