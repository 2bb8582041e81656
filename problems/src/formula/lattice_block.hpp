#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "ahat/detail/function_analysis.hpp"

#include "formula/enclosure.hpp"

namespace ahat::detail::formula {

/// The points of a Lattice within a box. Searches bound a whole block, and halve it if they must.
class LatticeBlock {
 public:
  explicit LatticeBlock(const Lattice& lattice)
      : axes_{lattice.axes[0], lattice.axes[1], lattice.axes[2]}, scattered_(lattice.scattered) {}

  /// The number of combinations of these variables in it.
  double count(Variables variables) const;

  /// Cut across the one of these variables that has the most values. Neither half is empty.
  std::array<LatticeBlock, 2> halves(Variables variables) const;

  /// Sets the variables of an enclosure to these points and times.
  void place(Enclosure& enclosure, interval::Range times) const;

  void enclose(Enclosure& enclosure, interval::Range times) const {
    place(enclosure, times);
    enclosure.update();
  }

  /// The data are known exactly, so no change of theirs is noise.
  static bool is_at_rest(interval::Range /*times*/) { return false; }

 private:
  std::size_t size(std::size_t axis, Variables variables) const;
  interval::Range extent(std::size_t axis) const {
    return {axes_[axis].front(), axes_[axis].back()};
  }
  void fit_scattered_points();

  std::array<std::span<const double>, 3> axes_;
  std::span<const std::array<double, 3>> scattered_;  ///< those within its extent in x
};

}  // namespace ahat::detail::formula
