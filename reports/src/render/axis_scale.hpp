#pragma once

#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "ahat/detail/reports/figure.hpp"

namespace ahat::detail::reports {

/// The least and the greatest of the values that an axis can show.
struct Extent {
  Scale scale = Scale::linear;
  double least = std::numeric_limits<double>::infinity();
  double greatest = -std::numeric_limits<double>::infinity();

  void include(double value);
  bool empty() const { return least > greatest; }
};

struct Tick {
  double fraction = 0;  ///< of the way along the axis
  std::string label{};  ///< empty for a minor tick
};

/// Maps the values of an axis to fractions of its length, and chooses its ticks. A linear axis
/// subtracts an offset and divides by a power of ten where that shortens its numbers, and its label
/// then says so: "(mass − 2) / 10⁻¹⁵".
class AxisScale {
 public:
  /// An end that the axis leaves open lies beyond the data by `margin` times their range.
  AxisScale(const PlotAxis& axis, const Extent& data, double margin);

  /// 0 at the lower end and 1 at the upper; −∞ for what a log axis cannot show.
  double fraction(double value) const;

  /// The range, in the data's units or in decades.
  double span() const { return (upper_ - lower_) * unit_; }

  /// Ticks with about `most` labels at most.
  std::vector<Tick> ticks(int most) const;

  std::string label() const;

 private:
  void choose_units(double lower, double upper);
  double coordinate(double value) const;
  double fraction_at(double coordinate) const { return (coordinate - lower_) / (upper_ - lower_); }
  std::vector<Tick> linear_ticks(int most) const;
  std::vector<Tick> decade_ticks(int most) const;
  std::vector<Tick> ticks_at(const std::vector<double>& values) const;

  PlotAxis axis_;
  double offset_ = 0;
  double unit_ = 1;
  double lower_ = 0;  // both ends as coordinates: (value − offset) / unit, or log₁₀ value
  double upper_ = 1;
};

}  // namespace ahat::detail::reports
