// Finds when a formula's switches (nodes that jump or kink) change branch, by interval bisection.
//
// Tick k is the time from ordinal k to ordinal k + 1. A breakpoint is a maximal run of ticks on
// which a switch is undecided at some point, so its place does not depend on how it was reached.

#include <charconv>
#include <numeric>

#include "ahat/detail/read_double.hpp"

#include "formula/analysis.hpp"
#include "formula/lattice_block.hpp"
#include "formula/ordinal.hpp"

namespace ahat::detail::formula {
namespace {

/// Error control takes some ten steps for each point that a moving jump passes, unless one point's
/// error is below the tolerance. With more points than this it often is, and breakpoints cost more.
constexpr double max_switching_points = 128 * 128;

/// The ticks that are added on each side of a breakpoint. Breakpoints that then overlap are merged.
/// Points that switch together are as far apart in time as the rounding of their coordinates.
constexpr Ordinal margin_of_fixed_switch = 4;
constexpr Ordinal margin_of_moving_switch = 1024;

/// A switching function that only touches zero is undecided for about √ε of the time. One that is
/// undecided for longer is lost in rounding, as t − t is, and has no breakpoint there.
constexpr Ordinal longest_run = Ordinal{1} << 31;

/// Intervals overestimate, so some switches are decided only on very short spans. After this many
/// enclosures, a search compares the branches at the ends of so many spans instead.
constexpr int enclosure_budget = 1 << 16;
constexpr double sampled_spans = 1 << 14;

/// The number between two others that a user would have written: a constant of the formula, or else
/// the shortest decimal.
double plainest_between(const Outline& outline, double low, double high) {
  if (low <= 0 && high >= 0) return 0;
  for (NodeId id = 0; id < outline.size(); ++id) {
    if (low <= outline[id].value && outline[id].value <= high) return outline[id].value;
  }
  for (int digits = 0;; ++digits) {
    char text[32];
    double rounded = std::midpoint(low, high);
    const char* end =
        std::to_chars(text, std::end(text), rounded, std::chars_format::scientific, digits).ptr;
    read_double(text, end, rounded);
    if (low <= rounded && rounded <= high) return rounded;
  }
}

/// The search for the first breakpoint of one switch.
class SwitchSearch {
 public:
  SwitchSearch(Enclosure& enclosure, Outline::Switch node, const Lattice& lattice, double t,
               double end)
      : enclosure_(enclosure),
        node_(node),
        block_(lattice),
        margin_(node_.variables == only(Variable::t) ? margin_of_fixed_switch
                                                     : margin_of_moving_switch),
        from_(ordinal_of(t) - margin_),
        to_(ordinal_of(end) + margin_ + 1),
        sampled_span_((end - t) / sampled_spans) {}

  std::optional<Breakpoint> first() {
    search(LatticeBlock(block_));
    if (!first_) return {};
    const Ordinal before = first_->from - margin_;
    const Ordinal after = first_->to + margin_;
    const double time =
        plainest_between(enclosure_.outline(), value_of(before + 1), value_of(after - 1));
    return Breakpoint{value_of(before), time, value_of(after)};
  }

 private:
  struct Run {
    Ordinal from;
    Ordinal to;
  };

  /// Branch and bound: each breakpoint that is found shortens the search at the other points.
  void search(const LatticeBlock& block) {
    block_ = block;
    if (block.count(node_.variables) > 1) {
      if (!is_undecided(from_, to_)) return;
      for (const LatticeBlock& half : block.halves(node_.variables)) search(half);
    } else if (const auto run = first_run(); run && (!first_ || run->from < first_->from)) {
      first_ = run;
      to_ = std::max(run->from, from_) + 1;
    }
  }

  std::optional<Run> first_run() {
    for (Ordinal from = from_; from < to_;) {
      const std::optional<Ordinal> tick = first_undecided(from, to_);
      if (!tick) break;
      const Run run{edge(*tick, -1, longest_run),
                    edge(*tick, 1, std::max(longest_run, to_ - *tick)) + 1};
      if (is_breakpoint(run)) return run;
      from = run.to;
    }
    return {};
  }

  std::optional<Ordinal> first_undecided(Ordinal from, Ordinal to) {
    if (!is_undecided(from, to)) return {};
    if (to - from == 1) return from;
    const bool samples =
        enclosures_ > enclosure_budget && value_of(to) - value_of(from) <= sampled_span_;
    if (samples && !changes_branch({from, to})) return {};
    const Ordinal middle = std::midpoint(from, to);
    const std::optional<Ordinal> early = first_undecided(from, middle);
    return early ? early : first_undecided(middle, to);
  }

  /// The last undecided tick in a direction from one that is, at most `reach` ticks away.
  Ordinal edge(Ordinal tick, Ordinal direction, Ordinal reach) {
    const auto is_inside = [&](Ordinal distance) {
      return is_undecided(tick + direction * distance, tick + direction * distance + 1);
    };
    Ordinal inside = 0;
    Ordinal outside = 1;
    while (inside < reach && is_inside(outside)) {
      inside = outside;
      outside += std::min(outside, reach - outside);
    }
    while (outside - inside > 1) {
      const Ordinal middle = std::midpoint(inside, outside);
      (is_inside(middle) ? inside : outside) = middle;
    }
    return tick + direction * inside;
  }

  bool is_breakpoint(Run run) {
    return run.to - run.from < longest_run &&
           (enclosure_.outline()[node_.id].behaviour->has_cusps || changes_branch(run));
  }

  bool changes_branch(Run run) {
    const auto branch_at = [&](Ordinal time) {
      block_.enclose(enclosure_, value_of(time));
      return enclosure_.branch(node_.id);
    };
    const interval::Range first = branch_at(run.from);
    const interval::Range last = branch_at(run.to);
    return first.lo != last.lo || first.hi != last.hi;
  }

  bool is_undecided(Ordinal from, Ordinal to) {
    ++enclosures_;
    block_.enclose(enclosure_, {value_of(from), value_of(to)});
    if (enclosure_.branch(node_.id).is_point()) return false;
    enclosure_.find_active(false);
    return enclosure_.is_active(node_.id);
  }

  Enclosure& enclosure_;
  Outline::Switch node_;
  LatticeBlock block_;
  Ordinal margin_;
  Ordinal from_;
  Ordinal to_;
  double sampled_span_;
  int enclosures_ = 0;
  std::optional<Run> first_;
};

}  // namespace

bool has_breakpoints(Outline::Switch node, const LatticeBlock& points) {
  return points.count(node.variables) <= max_switching_points;
}

std::optional<Breakpoint> first_breakpoint(const Outline& outline, const Lattice& lattice, double t,
                                           double end) {
  Enclosure throughout(outline);
  LatticeBlock(lattice).enclose(throughout,
                                {value_of(ordinal_of(t) - margin_of_moving_switch),
                                 value_of(ordinal_of(end) + margin_of_moving_switch + 1)});
  throughout.find_active(false);

  Enclosure enclosure(outline);
  std::optional<Breakpoint> first;
  for (const Outline::Switch node : outline.switches()) {
    if (!throughout.may_switch(node.id) || !has_breakpoints(node, LatticeBlock(lattice))) continue;
    const double until = first ? std::max(t, first->before) : end;
    const std::optional<Breakpoint> found =
        SwitchSearch(enclosure, node, lattice, t, until).first();
    if (found && (!first || found->before < first->before)) first = found;
  }
  return first;
}

}  // namespace ahat::detail::formula
