#include "formula/outline.hpp"

#include <algorithm>

namespace ahat::detail::formula {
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
      root{[](R a, R) { return sqrt(a); }, {singular}, branch_of_sign, true},
      growth{[](R a, R) { return exp(a); }, {exponential}},
      logarithm{[](R a, R) { return log(a); }, {singular}, branch_of_sign, true},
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
      below{.enclose = interval::less, .branch = interval::less, .is_step = true},
      at_most{.enclose = interval::less_equal, .branch = interval::less_equal, .is_step = true},
      same{.enclose = interval::equal, .branch = interval::order, .is_step = true},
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

Outline::Outline(const std::vector<Node>& nodes, const std::vector<NodeId>& roots, Variables moving)
    : moving_(moving) {
  const std::vector<int> uses = count_uses(nodes, roots);
  std::vector<NodeId> renumbered(nodes.size());
  for (NodeId id = 0; id < nodes.size(); ++id) {
    if (uses[id] == 0) continue;
    renumbered[id] = size();
    Node node = nodes[id];
    for (NodeId& operand : node.operands) operand = renumbered[operand];
    add(node);
    note_switch(renumbered[id]);
  }
  for (const NodeId root : roots) roots_.push_back(renumbered[root]);
}

void Outline::add(const Node& node) {
  Entry& entry = entries_.emplace_back(Entry{node, behaviour_of(node), 0, size(), 1, true, false});
  if (node.operation == Operation::variable) {
    entry.variables = only(node.variable);
    if (node.variable == Variable::state) inputs_ = std::max(inputs_, node.input + 1);
    entry.is_stepwise = (entry.variables & moving_) == 0;
  }
  for (const NodeId operand : node.operands) {
    entry.variables |= entries_[operand].variables;
    entry.is_stepwise &= entries_[operand].is_stepwise || entry.behaviour->is_step;
  }
  entry.moves = (entry.variables & moving_) != 0 && is_foreseen(entry.variables);
  const Entry& a = entries_[node.operands[0]];
  const Entry& b = entries_[node.operands[1]];
  if (node.operation == Operation::multiply && a.base == b.base) {
    entry.base = a.base;
    entry.degree = a.degree + b.degree;
  }
  repeats_time_ |= &a != &b && a.moves && b.moves && a.uses(Variable::t) && b.uses(Variable::t);
}

bool Outline::is_foreseen(Variables variables) const {
  return (variables & ~moving_ & only(Variable::state)) == 0;
}

/// A node whose branch depends only on stepwise operands is left out: it switches when they do.
void Outline::note_switch(NodeId id) {
  const Entry& node = entries_[id];
  const Entry& a = entries_[node.operation == Operation::divide ? 0 : node.operands[0]];
  const Entry& b = entries_[node.operation == Operation::select ? 0 : node.operands[1]];
  const Variables variables = a.variables | b.variables;
  if (node.behaviour->branch == nullptr || !is_foreseen(variables) ||
      (a.is_stepwise && b.is_stepwise))
    return;
  if (&a == &b && node.behaviour->is_step) return;  // a comparison of a value with itself
  switches_.push_back({id, variables});
}

}  // namespace ahat::detail::formula
