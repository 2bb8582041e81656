// Finds the poles of a formula that lie between a state and its stages.
//
// Bisection locates each value of the state at which the enclosure is unbounded through a division
// by zero. It is a pole only if the values next to it provably grow.
//
// Several inputs move to their stage one after another. That path too must cross a pole that lies
// between the two ends.

#include <numeric>

#include "formula/analysis.hpp"
#include "formula/enclosure.hpp"
#include "formula/ordinal.hpp"

namespace ahat::detail::formula {
namespace {

using interval::Range;

/// At a pole the values grow by `growth` from the far distance to the near one. Both are relative
/// to the state or to the path's length. Poles of order 1/5 or more pass, and a logarithm does not.
constexpr double far_distance = 0x1p-20;
constexpr double near_distance = 0x1p-40;
constexpr double growth = 16;
constexpr double size_of_zero = 0x1p-100;

/// The enclosures that one path may cost. Locating a pole takes at most 128.
constexpr int path_budget = 4096;

Range range_of(std::span<const double> values) {
  const auto [least, greatest] = std::ranges::minmax(values);
  return {least, greatest};
}

class PoleSearch {
 public:
  PoleSearch(const Outline& outline, int power)
      : enclosure_(outline, Enclosure::Values::exact), power_(power) {}

  void set(Variable variable, Range range) { enclosure_.set(variable, range); }

  void set_input(int input, Range range) {
    enclosure_.set_input(input, range);
    if (input == 0) first_input_ = range;
  }

  /// Chooses the input that the states below are values of.
  void move(int input) { moving_ = input; }

  bool may_diverge(Range states) {
    const Range values = enclose(states);
    return values.partial && !values.is_bounded();
  }

  /// Whether there is a pole strictly between two states.
  bool crosses_pole(double from, double to) {
    if (!std::isfinite(to - from)) return false;
    budget_ = path_budget;
    const Ordinal last = ordinal_of(std::max(from, to)) - 1;
    for (Ordinal first = ordinal_of(std::min(from, to)) + 1; first < last;) {
      const std::optional<double> place = first_singularity(first, last);
      if (!place) break;
      const double own_size = std::max(std::abs(*place), size_of_zero);
      const double size = std::max(own_size, std::abs(to - from));
      for (const double side : {own_size, -own_size, size, -size}) {
        if (diverges(*place, side)) return true;
      }
      first = ordinal_of(*place + near_distance * size) + 1;
    }
    return false;
  }

 private:
  Range enclose(Range states) {
    set_input(moving_, states);
    enclosure_.update();
    const Range values = enclosure_[enclosure_.outline().roots().front()];
    return power_ == 0 || values.is_empty() ? values : values * first_input_;
  }

  std::optional<double> first_singularity(Ordinal from, Ordinal to) {
    if (budget_-- <= 0 || !may_diverge({value_of(from), value_of(to)})) return {};
    if (to - from == 1) return value_of(from);
    // Zero is the commonest place, and is tried before the thousand binades around it.
    const Ordinal middle = from < -1 && to > -1 ? -1 : from == -1 ? 0 : std::midpoint(from, to);
    const std::optional<double> early = first_singularity(from, middle);
    return early ? early : first_singularity(middle, to);
  }

  /// Tests the side given by the sign of `size`. Rounding errors cannot raise a lower bound.
  bool diverges(double place, double size) {
    const Range near = enclose(place + near_distance * size);
    const Range far = enclose(place + far_distance * size);
    return !near.is_empty() && !far.is_empty() && near.mignitude() > 0 &&
           near.mignitude() >= growth * far.magnitude();
  }

  Enclosure enclosure_;
  int power_;
  int moving_ = 0;
  Range first_input_;
  int budget_ = 0;
};

}  // namespace

bool may_have_poles(const Outline& outline) {
  Enclosure everywhere(outline);
  everywhere.update();
  for (NodeId id = 0; id < outline.size(); ++id) {
    const Outline::Entry& node = outline[id];
    if (!node.behaviour->has_poles || !node.uses(Variable::state)) continue;
    if (node.operation == Operation::divide) {
      const bool varies = outline[node.operands[1]].uses(Variable::state);
      if (varies && everywhere.operand(id, 1).contains(0)) return true;
    } else if (node.behaviour->responses[0] != Response::power ||
               (everywhere.operand(id, 0).contains(0) && everywhere.operand(id, 1).lo < 0)) {
      return true;
    }
  }
  return false;
}

bool mark_poles(const Outline& outline, const StagePaths& paths, int power, Tile found) {
  PoleSearch search(outline, power);
  Scratch scratch;
  const Tile low = scratch.like(paths.u);
  const Tile high = scratch.like(paths.u);
  for (int input = 0; input < paths.inputs(); ++input) {
    const StagePaths::Extent extent = paths.extent(input);
    std::ranges::copy(extent.low, low.field(input).re);
    std::ranges::copy(extent.high, high.field(input).re);
  }
  const auto may_diverge = [&](std::size_t first, std::size_t count) {
    for (int axis = 0; axis < paths.coordinates.count; ++axis) {
      if (!outline[outline.roots().front()].uses(coordinate(axis))) continue;
      search.set(coordinate(axis), range_of({paths.coordinates.field(axis).re + first, count}));
    }
    search.set(Variable::t, range_of(paths.times));
    bool moves = false;
    Range states{};
    for (int input = 0; input < paths.inputs(); ++input) {
      states = {range_of({low.field(input).re + first, count}).lo,
                range_of({high.field(input).re + first, count}).hi};
      search.set_input(input, states);
      search.move(input);
      moves = moves || !states.is_point();
    }
    return moves && search.may_diverge(states);
  };
  const auto crosses_pole = [&](std::size_t j, int stage) {
    search.set(Variable::t, paths.times[stage]);
    for (int input = 0; input < paths.inputs(); ++input) {
      search.set_input(input, paths.u.field(input).re[j]);
    }
    for (int input = 0; input < paths.inputs(); ++input) {
      const double from = paths.u.field(input).re[j];
      const double to = from + paths.increments(input).field(stage).re[j];
      search.move(input);
      if (search.crosses_pole(from, to)) return true;
      search.set_input(input, to);
    }
    return false;
  };

  if (!may_diverge(0, paths.points)) return false;
  bool any = false;
  for (std::size_t j = 0; j < paths.points; ++j) {
    if (!may_diverge(j, 1)) continue;
    for (int i = 0; i < found.count; ++i) {
      if (!crosses_pole(j, i)) continue;
      found.field(i).re[j] = 1;
      any = true;
    }
  }
  return any;
}

}  // namespace ahat::detail::formula
