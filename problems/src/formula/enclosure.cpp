#include "formula/enclosure.hpp"

#include <algorithm>

namespace ahat::detail::formula {
namespace {

using interval::Range;

bool may_be_true(Range condition) { return condition.partial || !condition.is_zero(); }

bool is_comparison(Operation operation) {
  return operation == Operation::less || operation == Operation::less_equal ||
         operation == Operation::equal;
}

/// The operations whose ranges have no room for rounding of their own.
bool is_correctly_rounded(Operation operation) {
  return operation == Operation::add || operation == Operation::subtract ||
         operation == Operation::divide || operation == Operation::sqrt;
}

bool is_saturated(Range range) {
  return range.width() <= 4 * interval::library_error * range.mignitude();
}

}  // namespace

Enclosure::Enclosure(const Outline& outline, Values values) : outline_(outline), values_(values) {
  variables_.fill(Range::whole());
  std::fill_n(inputs_.begin(), outline.inputs(), Range::whole());
}

void Enclosure::set(Variable variable, Range range) {
  if (variable != Variable::state) {
    return replace(variables_[static_cast<std::size_t>(variable)], range, variable);
  }
  for (int input = 0; input < outline_.inputs(); ++input) set_input(input, range);
}

void Enclosure::set_input(int input, Range range) {
  replace(inputs_[input], range, Variable::state);
}

void Enclosure::replace(Range& old, Range range, Variable variable) {
  if (old.lo != range.lo || old.hi != range.hi) changed_ |= only(variable);
  old = range;
}

Range Enclosure::enclose(const Outline::Entry& node) const {
  if (node.operation == Operation::variable) {
    return node.variable == Variable::state ? inputs_[node.input]
                                            : variables_[static_cast<std::size_t>(node.variable)];
  }
  if (node.operation == Operation::constant) {
    return std::isnan(node.value) ? Range::empty() : node.value;
  }
  const Range a = ranges_[node.operands[0]];
  const Range b = ranges_[node.operands[1]];
  if (node.operation == Operation::select) {
    const Range c = ranges_[node.operands[2]];
    Range result = !a.contains(0) ? b : may_be_true(a) ? hull(b, c) : c;
    result.partial |= a.partial;
    return result;
  }
  if (a.is_empty() || b.is_empty()) {
    return is_comparison(node.operation) ? Range(0, 0, true) : Range::empty();
  }
  Range result = node.behaviour->enclose(a, b);
  result.partial |= a.partial || b.partial;
  return values_ == Values::exact && is_correctly_rounded(node.operation)
             ? widened(result, interval::epsilon)
             : result;
}

Range Enclosure::branch(NodeId id) const {
  const Range a = operand(id, 0);
  const Range b = operand(id, 1);
  if (a.is_empty() || b.is_empty()) return 0;
  const Range number = outline_[id].behaviour->branch(a, b);
  return number.is_bounded() ? number : Range::whole();
}

std::array<bool, 3> Enclosure::active_operands(NodeId id) const {
  const Outline::Entry& node = outline_[id];
  const Range a = operand(id, 0);
  const Range b = operand(id, 1);
  switch (node.operation) {
    case Operation::multiply:
      return {!b.is_zero(), !a.is_zero()};
    case Operation::divide:
      return {true, !a.is_zero()};
    case Operation::min:
      return {a.lo <= b.hi, b.lo <= a.hi};
    case Operation::max:
      return {a.hi >= b.lo, b.hi >= a.lo};
    case Operation::select:
      return {may_be_true(a) && a.contains(0), may_be_true(a), a.contains(0)};
    default:
      const bool varies = !node.behaviour->is_step || !ranges_[id].is_point();
      return {varies, varies};
  }
}

void Enclosure::find_active(bool saturation) {
  std::fill_n(active_.begin(), outline_.size(), false);
  for (const NodeId root : outline_.roots()) active_[root] = true;
  for (NodeId id = outline_.size(); id-- > 0;) {
    if (saturation && is_saturated(ranges_[id])) active_[id] = false;
    if (!active_[id] || (outline_[id].variables & outline_.moving()) == 0) continue;
    const std::array<bool, 3> passes = active_operands(id);
    for (std::size_t k = 0; k < passes.size(); ++k) active_[outline_[id].operands[k]] |= passes[k];
  }
}

}  // namespace ahat::detail::formula
