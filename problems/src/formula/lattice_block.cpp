#include "formula/lattice_block.hpp"

#include <algorithm>
#include <functional>

namespace ahat::detail::formula {
namespace {

/// The part of a sorted list whose keys lie in a range.
template <class Item, class Key>
std::span<const Item> part_within(std::span<const Item> list, interval::Range range, Key key) {
  return {std::ranges::lower_bound(list, range.lo, {}, key),
          std::ranges::upper_bound(list, range.hi, {}, key)};
}

}  // namespace

std::size_t LatticeBlock::size(std::size_t axis, Variables variables) const {
  return (variables & only(coordinate(axis))) != 0 ? axes_[axis].size() : 1;
}

double LatticeBlock::count(Variables variables) const {
  double product = 1;
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    product *= static_cast<double>(size(axis, variables));
  }
  return product;
}

std::array<LatticeBlock, 2> LatticeBlock::halves(Variables variables) const {
  std::size_t longest = 0;
  for (std::size_t axis = 1; axis < axes_.size(); ++axis) {
    if (size(axis, variables) > size(longest, variables)) longest = axis;
  }
  std::array parts{*this, *this};
  parts[0].axes_[longest] = axes_[longest].first(axes_[longest].size() / 2);
  parts[1].axes_[longest] = axes_[longest].subspan(axes_[longest].size() / 2);
  if (scattered_.empty()) return parts;
  for (LatticeBlock& part : parts) part.fit_scattered_points();
  return parts;
}

/// Shrinks the box until each of its faces holds a point.
void LatticeBlock::fit_scattered_points() {
  scattered_ = part_within(scattered_, extent(0), [](const auto& point) { return point[0]; });
  std::array<interval::Range, 3> fitted;
  fitted.fill(interval::Range::empty());
  for (const std::array<double, 3>& point : scattered_) {
    if (!extent(1).contains(point[1]) || !extent(2).contains(point[2])) continue;
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
      fitted[axis] = hull(fitted[axis], point[axis]);
    }
  }
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    axes_[axis] = part_within(axes_[axis], fitted[axis], std::identity());
  }
}

void LatticeBlock::place(Enclosure& enclosure, interval::Range times) const {
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    enclosure.set(coordinate(axis), extent(axis));
  }
  enclosure.set(Variable::t, times);
}

}  // namespace ahat::detail::formula
