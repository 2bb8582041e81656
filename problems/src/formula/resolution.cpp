// Finds how long a step may be if no pulse or cycle of a formula is to hide between its nodes.
//
// Only a nonlinear operation can make a fast change out of slow ones. So each one that is active
// must have its operand resolved: over the step, at each point, the operand may change only by the
// scale on which the operation responds to it. The `change_ratio` is their quotient.
//
// Before a step, the search covers the operations on t. After it, the state is a known polynomial
// in t, and the same search covers the operations on the state.

#include <numbers>
#include <numeric>
#include <tuple>
#include <type_traits>
#include <utility>

#include "formula/analysis.hpp"
#include "formula/lattice_block.hpp"
#include "formula/ordinal.hpp"
#include "formula/path_block.hpp"
#include "formula/step_enclosure.hpp"

namespace ahat::detail::formula {
namespace {

using interval::Range;

/// An exponent may change by this much, and by its distance from the peak. A step then holds ±4σ of
/// a Gaussian, and in a tail the first of three Gauss nodes sees a fair part of what is left.
constexpr double exponent_scale = 8;

/// The operand of tanh or atan may change by this much, and by a multiple of its distance from 0.
constexpr double sigmoid_scale = 4;
constexpr double algebraic_reach = 4;

/// A divisor may change by this factor.
constexpr double divisor_ratio = 32;

/// Roots and logarithms of a are treated as a^−n with this n, like the derivative of √a.
constexpr double singular_order = 0.5;

/// A reciprocal below this fraction of its peak adds less than rounding, even in a step that is 1/ε
/// times as long as the peak is wide.
constexpr double negligible = interval::epsilon * interval::epsilon;

/// A block of points passes with this change ratio, since its enclosure is wider than each point's.
constexpr double block_ratio = 1.5;

/// This many doubles at each end of a step are left out, because a breakpoint may lie within them.
/// A feature that is no longer than this cannot be resolved.
constexpr Ordinal blur = 1 << 11;

/// A step is found to a thousandth of itself, so that few steps reach a distant pulse.
constexpr Ordinal step_precision = Ordinal{1} << 42;

/// Two fronts count as simultaneous if this many halvings of a step do not separate them.
constexpr int simultaneous_halvings = 32;

double later(double t) { return value_of(ordinal_of(t) + blur); }
double earlier(double t) { return value_of(ordinal_of(t) - blur); }

/// The ratio of a change to what is allowed. An unbounded change is too much.
double ratio(double change, double allowed) {
  return change == 0 || change == interval::infinity ? change : change / allowed;
}

/// The distance of an exponent from its peak. The bound on the peak may be far too high, so 0
/// counts as a peak too.
double depth(Range exponent, double peak) {
  return std::min(exponent.mignitude(), (exponent - peak).mignitude());
}

/// Whether an operation can turn a slow change into a fast one. A root or a logarithm of the state
/// is steep only at 0, where a state may well stay, and its wide tails are seen by the nodes.
bool responds(const Outline::Entry& node) {
  const auto is_sharp = [&](Response response) {
    return response != Response::mild &&
           (response != Response::singular || !node.uses(Variable::state));
  };
  return node.moves &&
         (node.degree > exponent_scale || std::ranges::any_of(node.behaviour->responses, is_sharp));
}

/// Whether a switch depends on the state and could hide a pulse, which a cusp cannot.
bool switches_with_state(const Outline& outline, Outline::Switch node) {
  return (node.variables & only(Variable::state)) != 0 && !outline[node.id].behaviour->has_cusps;
}

/// Block is a LatticeBlock or a PathBlock.
template <class Block>
class StepSearch {
  static constexpr bool follows_state = std::is_same_v<Block, PathBlock>;

 public:
  StepSearch(const Outline& outline, const Block& all, double t, double h)
      : outline_(outline),
        all_(all),
        t_(t),
        h_(h),
        step_(outline),
        instant_(outline),
        ever_(outline) {}

  double longest_step() {
    for (NodeId id = 0; id < outline_.size() && has_inside(); ++id) {
      if (!responds(outline_[id]) || outline_[id].uses(Variable::state) != follows_state) continue;
      shorten(all_, outline_[id].variables,
              [&](const Block& block, Range span, bool) { return ratio_of(id, block, span); });
    }
    Variables moving = 0;
    for (const Outline::Switch node : outline_.switches()) {
      if (is_front(node)) moving |= node.variables;
    }
    if (moving != 0) {
      shorten(all_, moving, [&](const Block& block, Range span, bool is_point) {
        return may_hide_switching(block, span, is_point) ? interval::infinity : 0;
      });
    }
    return h_;
  }

 private:
  /// A front is a switch whose times are not breakpoints. A cusp cannot hide a pulse, and is none.
  bool is_front(Outline::Switch node) const {
    if constexpr (follows_state) {
      return switches_with_state(outline_, node);
    } else {
      return !outline_[node.id].behaviour->has_cusps && !has_breakpoints(node, all_);
    }
  }

  const Enclosure& at_instant(const Block& block, Range times) {
    block.place(instant_, times);
    instant_.update();
    return instant_;
  }

  Range inside(double h) const { return {later(t_), earlier(t_ + h)}; }
  bool has_inside() const { return !inside(h_).is_empty(); }

  /// Shortens the step until change_ratio(block, span, is_point) ≤ 1 at the points of a block, by
  /// branch and bound. Returns false if no step would do, which ends the search.
  template <class ChangeRatio>
  bool shorten(const Block& block, Variables variables, const ChangeRatio& change_ratio) {
    if (!has_inside()) return false;
    if (block.count(variables) == 1) {
      return shorten_at_point([&](Range span) {
        return block.is_at_rest(span) || change_ratio(block, span, true) <= 1;
      });
    }
    if (change_ratio(block, inside(h_), false) <= block_ratio) return true;
    const std::array<Block, 2> halves = block.halves(variables);
    return shorten(halves[0], variables, change_ratio) &&
           shorten(halves[1], variables, change_ratio);
  }

  template <class Resolves>
  bool shorten_at_point(const Resolves& resolves) {
    if (resolves(inside(h_))) return true;

    // What even the shortest step would not resolve is passed over.
    double from = later(t_);
    while (!resolves({from, later(from)})) {
      from += 16 * (from - t_);
      if (from >= t_ + h_) return false;
    }
    Ordinal good = ordinal_of(later(later(from)) - t_);
    Ordinal bad = ordinal_of(h_);
    if (good >= bad || resolves({from, inside(h_).hi})) return true;
    while (bad - good > step_precision) {
      const Ordinal middle = good + (bad - good) / 2;
      (resolves({from, inside(value_of(middle)).hi}) ? good : bad) = middle;
    }
    h_ = value_of(good);
    return true;
  }

  double ratio_of(NodeId id, const Block& block, Range span) {
    step_.enclose(block, span);
    if (!step_.ranges().is_active(id)) return 0;
    const Outline::Entry& node = outline_[id];
    if (node.degree > 1) return ratio_of_power(node.base, node.degree);
    return std::max(ratio_of_operand(id, 0, block, span), ratio_of_operand(id, 1, block, span));
  }

  double ratio_of_operand(NodeId id, std::size_t k, const Block& block, Range span) {
    const NodeId operand = outline_[id].operands[k];
    const Range range = step_.ranges()[operand];
    const double change = step_.change(operand);
    switch (outline_[id].behaviour->responses[k]) {
      case Response::mild:
        return 0;
      case Response::periodic:
        return ratio(change, 2 * std::numbers::pi);
      case Response::exponential:
        return ratio(change, exponent_scale + depth(range, ever(operand).hi));
      case Response::sigmoid:
        return ratio(change, sigmoid_scale + range.mignitude());
      case Response::algebraic:
        if (!around_ends(operand, block, span).is_bounded() && is_one_point(id, block)) return 0;
        return ratio(change, sigmoid_scale + algebraic_reach * range.mignitude());
      case Response::reciprocal:
        return step_.ranges().operand(id, 0).is_zero() ? 0
                                                       : ratio_near_zero(operand, 1, block, span);
      case Response::singular:
        return ratio_near_zero(operand, singular_order, block, span);
      case Response::radial:
        return ratio_near_origin(id, block, span);
      case Response::power:
        return ratio_of_pow(id, block, span);
    }
    return 0;
  }

  double ratio_of_pow(NodeId id, const Block& block, Range span) {
    const NodeId base = outline_[id].operands[0];
    const Range exponent = step_.ranges().operand(id, 1);
    const bool base_vanishes = outline_[base].moves && is_one_point(base, block) &&
                               around_ends(base, block, span).contains(0);
    if (outline_[outline_[id].operands[1]].moves && !base_vanishes) {
      const Range logarithm = log(abs(step_.ranges()[id]));
      const double peak = std::log(ever(id).magnitude());
      const double limit = -std::log(std::numeric_limits<double>::min());
      return ratio(intersection(logarithm, {-limit, limit}).width(),
                   exponent_scale + depth(logarithm, peak));
    }
    const double order = std::max(-exponent.lo, follows_state ? 0 : singular_order);
    return std::max(exponent.hi > exponent_scale ? ratio_of_power(base, exponent.hi) : 0,
                    order > 0 ? ratio_near_zero(base, order, block, span) : 0);
  }

  /// base^n is exp(n log |base|), whose slope is taken where it is largest. So no power up to
  /// exponent_scale is ever limited, and none at a zero of its base.
  double ratio_of_power(NodeId base, double n) {
    const Range size = abs(step_.ranges()[base]);
    if (step_.change(base) == 0) return 0;
    const double fraction =
        size.is_bounded() ? std::min(step_.change(base), size.width()) / size.hi : 1;
    const double below = depth(std::log(size.hi), std::log(ever(base).magnitude()));
    return ratio(n * fraction, exponent_scale + n * below);
  }

  /// The change ratio of a^−n. A true zero of a is no pulse: it is a wide pole, or is removable.
  double ratio_near_zero(NodeId a, double n, const Block& block, Range span) {
    if (step_.change(a) == 0) return 0;
    const double least = step_.ranges()[a].mignitude();
    const double change_ratio =
        n * std::log1p(ratio(step_.change(a), least)) / std::log(divisor_ratio);
    if (change_ratio <= 1) return change_ratio;
    const double least_ever = ever(a).mignitude();
    if (std::pow((least_ever > 0 ? least_ever : 1) / least, n) < negligible) return 0;
    return is_one_point(a, block) && around_ends(a, block, span).contains(0) ? 0 : change_ratio;
  }

  /// The same for the distance of the point (a, b) from the origin, with n = 1.
  double ratio_near_origin(NodeId id, const Block& block, Range span) {
    const NodeId a = outline_[id].operands[0];
    const NodeId b = outline_[id].operands[1];
    const double least = std::hypot(step_.ranges()[a].mignitude(), step_.ranges()[b].mignitude());
    const double change_ratio = ratio(step_.change(a) + step_.change(b), divisor_ratio * least);
    if (change_ratio <= 1) return change_ratio;
    const bool vanishes = is_one_point(id, block) && around_ends(a, block, span).contains(0) &&
                          around_ends(b, block, span).contains(0);
    return vanishes ? 0 : change_ratio;
  }

  bool is_one_point(NodeId id, const Block& block) const {
    return block.count(outline_[id].variables) == 1;
  }

  /// The hull of a node's values at the two ends of a step, with the blur around them.
  Range around_ends(NodeId id, const Block& block, Range span) {
    const Range first = at_instant(block, {earlier(earlier(span.lo)), span.lo})[id];
    return hull(first, at_instant(block, {span.hi, later(later(span.hi))})[id]);
  }

  /// A node's range over all points and states, from the time 0 or the step's start onwards.
  Range ever(NodeId id) {
    all_.place(ever_, {std::min(t_, 0.0), greatest_ordered});
    ever_.set(Variable::state, Range::whole());
    ever_.update();
    return ever_[id];
  }

  /// Error control sees a point that is switched once in a step, since its ends then differ.
  bool may_hide_switching(const Block& block, Range span, bool is_point) {
    auto [count, id] = passing_fronts(block, span);
    for (int k = 0; count > 1; ++k) {  // they may pass at one time, as in mod(x − t, 1) < 0.5
      if (k == simultaneous_halvings || later(span.lo) >= span.hi) return false;
      const double middle = std::midpoint(span.lo, span.hi);
      const auto early = passing_fronts(block, {span.lo, middle});
      const auto late = passing_fronts(block, {middle, span.hi});
      if (early.first > 0 && late.first > 0) return true;
      (early.first > 0 ? span.hi : span.lo) = middle;
      std::tie(count, id) = std::max(early, late);
    }
    if (count == 0) return false;
    const Range first = at_instant(block, span.lo).branch(id);
    const Range last = at_instant(block, span.hi).branch(id);
    if (!first.is_point() || !last.is_point()) return !is_point;
    return first.lo == last.lo;
  }

  /// The number of fronts that may switch some point, and one of them.
  std::pair<int, NodeId> passing_fronts(const Block& block, Range span) {
    step_.enclose(block, span);
    std::pair<int, NodeId> fronts{};
    for (const Outline::Switch node : outline_.switches()) {
      if (is_front(node) && step_.ranges().may_switch(node.id))
        fronts = {fronts.first + 1, node.id};
    }
    return fronts;
  }

  const Outline& outline_;
  Block all_;
  double t_;
  double h_;
  StepEnclosure step_;
  Enclosure instant_;
  Enclosure ever_;
};

}  // namespace

double resolving_step(const Outline& outline, const Lattice& lattice, double t, double h) {
  return StepSearch(outline, LatticeBlock(lattice), t, h).longest_step();
}

double resolving_step(const Outline& outline, const StateSamples& samples) {
  const Paths paths(samples);
  const PathBlock all(paths);
  if (all.count(outline.moving()) == 0) return samples.h;
  return StepSearch(outline, all, samples.t, samples.h).longest_step();
}

bool is_sharp_in_state(const Outline& outline) {
  for (NodeId id = 0; id < outline.size(); ++id) {
    if (outline[id].uses(Variable::state) && responds(outline[id])) return true;
  }
  return std::ranges::any_of(
      outline.switches(), [&](Outline::Switch node) { return switches_with_state(outline, node); });
}

}  // namespace ahat::detail::formula
