#pragma once

#include <complex>
#include <cstddef>
#include <vector>

#include "operators/box/axis_flow.hpp"

namespace ahat::detail {

/// The factors of exp(q ∂² + s p ∂) along a periodic axis, for lines that lie at equally spaced
/// positions p of another axis.
///
/// The factor exp(qλ + i s p k) is that of the first line of a group, times that of the line's
/// offset in the group. So only one line in a group needs sines and cosines.
class Shear {
 public:
  /// How the lines are held.
  enum class Lanes {
    same_position,  ///< a pencil's lines share their position, and each is a group of its own
    by_line,        ///< a pencil is a group
    by_mode,        ///< each line fills all lanes, as for a RowFourier
  };

  /// The transform along `axis` has these modes and this flow. The lines are a range of the points
  /// of `across`, and count from 0.
  Shear(const Axis& axis, const std::vector<std::size_t>& modes, AxisFlow flow, const Axis& across,
        LocalRange lines, Lanes lanes);

  void tabulate(std::complex<double> q, double s, int threads);

  ModeFactors of_group(std::size_t group) const { return groups_.factors().from(group * pitch_); }

  /// For Lanes::by_line.
  ProductFactors of_pencil(std::size_t group, const Slice* upcoming) const {
    return {of_group(group), offsets_.factors(), upcoming};
  }

  /// For Lanes::by_mode: writes the factors of `count` places from `first` on to `room`.
  ModeFactors of_line(std::size_t line, std::size_t first, std::size_t count, Tile room) const;

 private:
  AxisFlow flow_;
  std::vector<double> wave_numbers_;
  std::size_t pitch_;
  std::vector<double> positions_;      ///< of the first line of each group
  std::vector<double> offset_angles_;  ///< k times the offset, for each mode and line of a group
  FactorTable groups_;
  FactorTable offsets_;
};

}  // namespace ahat::detail
