#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "ahat/detail/function_analysis.hpp"

#include "formula/enclosure.hpp"

namespace ahat::app {

/// The points of a Lattice within a box. Searches bound a whole block, and halve it if they must.
class LatticeBlock {
 public:
  explicit LatticeBlock(const detail::Lattice& lattice)
      : axes_{lattice.axes[0], lattice.axes[1], lattice.axes[2]} {}

  /// The number of its points that differ in these variables.
  double count(Variables variables) const {
    double product = 1;
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
      product *= static_cast<double>(size(axis, variables));
    }
    return product;
  }

  /// Cut across the one of these variables that has the most values.
  std::array<LatticeBlock, 2> halves(Variables variables) const {
    std::size_t longest = 0;
    for (std::size_t axis = 1; axis < axes_.size(); ++axis) {
      if (size(axis, variables) > size(longest, variables)) longest = axis;
    }
    std::array parts{*this, *this};
    parts[0].axes_[longest] = axes_[longest].first(axes_[longest].size() / 2);
    parts[1].axes_[longest] = axes_[longest].subspan(axes_[longest].size() / 2);
    return parts;
  }

  /// With only the middle value of each of these variables.
  LatticeBlock centre(Variables variables) const {
    LatticeBlock block = *this;
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
      const std::size_t values = size(axis, variables);
      if (values > 1) block.axes_[axis] = axes_[axis].subspan(values / 2, 1);
    }
    return block;
  }

  /// Encloses a formula over these points and times. False if they are those of the last time.
  bool enclose(Enclosure& enclosure, interval::Range times) const {
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
      enclosure.set(coordinate(axis), {axes_[axis].front(), axes_[axis].back()});
    }
    enclosure.set(Variable::t, times);
    return enclosure.update();
  }

 private:
  std::size_t size(std::size_t axis, Variables variables) const {
    return (variables & only(coordinate(axis))) != 0 ? axes_[axis].size() : 1;
  }

  std::array<std::span<const double>, 3> axes_;
};

}  // namespace ahat::app
