#include "formula/outline.hpp"

namespace ahat::app {
namespace {

/// Constants, variables and selections have no `enclose`: Enclosure deals with them.
const Behaviour* behaviour_of(const Node& node) {
  using R = interval::Range;
  using enum Response;
  // clang-format off
  static constexpr Behaviour
      leaf{},
      negation{[](R a, R) { return -a; }},
      absolute{[](R a, R) { return abs(a); }, {}, [](R a, R) { return less(a, 0); }},
      root{[](R a, R) { return sqrt(a); }, {}, branch_of_sign, true},
      growth{[](R a, R) { return exp(a); }, {exponential}},
      logarithm{[](R a, R) { return log(a); }, {}, branch_of_sign, true},
      sine{[](R a, R) { return sin(a); }, {periodic}},
      cosine{[](R a, R) { return cos(a); }, {periodic}},
      sum{[](R a, R b) { return a + b; }},
      difference{[](R a, R b) { return a - b; }},
      product{[](R a, R b) { return a * b; }},
      squared{[](R a, R) { return square(a); }},
      quotient{[](R a, R b) { return a / b; }, {mild, reciprocal},
               [](R, R b) { return order(b, 0); }, true, true},
      least{interval::min, {}, interval::less},
      greatest{interval::max, {}, interval::less},
      below{interval::less, {}, interval::less},
      at_most{interval::less_equal, {}, interval::less_equal},
      same{interval::equal, {}, interval::order},
      selection{nullptr, {}, branch_of_sign};

  switch (node.operation) {
    case Operation::negate:     return &negation;
    case Operation::abs:        return &absolute;
    case Operation::sqrt:       return &root;
    case Operation::exp:        return &growth;
    case Operation::log:        return &logarithm;
    case Operation::sin:        return &sine;
    case Operation::cos:        return &cosine;
    case Operation::add:        return &sum;
    case Operation::subtract:   return &difference;
    case Operation::multiply:   return node.operands[0] == node.operands[1] ? &squared : &product;
    case Operation::divide:     return &quotient;
    case Operation::min:        return &least;
    case Operation::max:        return &greatest;
    case Operation::less:       return &below;
    case Operation::less_equal: return &at_most;
    case Operation::equal:      return &same;
    case Operation::select:     return &selection;
    case Operation::call:       return &node.routine->behaviour;
    default:                    return &leaf;
  }  // clang-format on
}

}  // namespace

Outline::Outline(const std::vector<Node>& nodes, const std::vector<NodeId>& roots) {
  const std::vector<int> uses = count_uses(nodes, roots);
  std::vector<NodeId> renumbered(nodes.size());
  for (NodeId id = 0; id < nodes.size(); ++id) {
    if (uses[id] == 0) continue;
    renumbered[id] = size();
    Entry& entry = entries_.emplace_back(Entry{nodes[id], behaviour_of(nodes[id]), 0, size(), 1});
    if (entry.operation == Operation::variable) entry.variables = only(entry.variable);
    for (NodeId& operand : entry.operands) {
      operand = renumbered[operand];
      entry.variables |= entries_[operand].variables;
    }
    const Entry& a = entries_[entry.operands[0]];
    const Entry& b = entries_[entry.operands[1]];
    if (entry.operation == Operation::multiply && a.base == b.base) {
      entry.base = a.base;
      entry.degree = a.degree + b.degree;
    }
    if (entry.is_prescribed() && entry.behaviour->branch != nullptr) {
      switches_.push_back(renumbered[id]);
    }
  }
  for (const NodeId root : roots) roots_.push_back(renumbered[root]);
}

}  // namespace ahat::app
