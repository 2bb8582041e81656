#include "formula/step_enclosure.hpp"

#include <numeric>

#include "formula/routines.hpp"

namespace ahat::detail::formula {
namespace {

using interval::Range;

/// A product of bounds, in which 0 times infinity is 0.
double bound_of_product(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

bool is_regular(Range range) { return range.is_bounded() && !range.partial; }

}  // namespace

void StepEnclosure::update(Range times) {
  const Outline& outline = ranges_.outline();
  const Range offsets = times - std::midpoint(times.lo, times.hi);
  const bool is_new = ranges_.update([&](NodeId id, Range range) {
    return outline.repeats_time() ? narrowed(id, range, offsets) : range;
  });
  if (!is_new) return;
  ranges_.find_active(true);
  for (NodeId id = 0; id < outline.size(); ++id) {
    changes_[id] = outline[id].moves ? std::min(ranges_[id].width(), change_of(id)) : 0;
  }
}

Range StepEnclosure::narrowed(NodeId id, Range range, Range offsets) {
  const Outline::Entry& node = ranges_.outline()[id];
  forms_[id] = {range, 0};
  if (!node.moves || !is_regular(range)) return range;
  if (node.operation == Operation::variable && node.variable == Variable::t) {
    forms_[id] = {std::midpoint(range.lo, range.hi), 1};
  }
  if (node.behaviour->enclose == nullptr) return range;

  const Range centre =
      node.behaviour->enclose(forms_[node.operands[0]].centre, forms_[node.operands[1]].centre);
  if (!is_regular(centre)) return range;
  const Range slope = slope_of(id, range, centre);
  if (!is_regular(slope)) return range;
  forms_[id] = {centre, slope};
  const Range narrow = intersection(range, centre + slope * offsets);
  return narrow.is_empty() ? range : narrow;
}

/// The slope is unbounded if no rule gives it.
Range StepEnclosure::slope_of(NodeId id, Range range, Range centre) const {
  const Outline::Entry& node = ranges_.outline()[id];
  const auto [centre_a, da] = forms_[node.operands[0]];
  const auto [centre_b, db] = forms_[node.operands[1]];
  const Range a = ranges_.operand(id, 0);
  const Range b = ranges_.operand(id, 1);
  if (node.routine == &routines::hypot) {
    return ((a + centre_a) * da + (b + centre_b) * db) / (range + centre);
  }
  switch (node.operation) {  // clang-format off
    case Operation::negate:   return -da;
    case Operation::add:      return da + db;
    case Operation::subtract: return da - db;
    case Operation::multiply: return da * b + centre_a * db;
    case Operation::divide:   return (da - centre * db) / b;
    case Operation::abs:      return order(a, 0) * da;
    case Operation::sqrt:     return da / (range + centre);
    case Operation::exp:      return range * da;
    case Operation::log:      return da / a;
    case Operation::sin:      return cos(a) * da;
    case Operation::cos:      return -sin(a) * da;
    default:                  return Range::whole();
  }  // clang-format on
}

double StepEnclosure::change_of(NodeId id) const {
  const Outline::Entry& node = ranges_.outline()[id];
  const double da = changes_[node.operands[0]];
  const double db = changes_[node.operands[1]];
  const Range a = ranges_.operand(id, 0);
  const Range b = ranges_.operand(id, 1);
  switch (node.operation) {
    case Operation::negate:
    case Operation::abs:
    case Operation::sin:
    case Operation::cos:
    case Operation::add:
    case Operation::subtract:
      return da + db;
    case Operation::multiply:
      return bound_of_product(da, b.magnitude()) + bound_of_product(a.magnitude(), db);
    case Operation::divide:
      return bound_of_product(da + bound_of_product(ranges_[id].magnitude(), db),
                              1 / b.mignitude());
    default:
      return interval::infinity;
  }
}

}  // namespace ahat::detail::formula
