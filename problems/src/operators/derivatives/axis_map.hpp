#pragma once

#include <cstddef>
#include <functional>
#include <memory>

#include "ahat/axis.hpp"
#include "ahat/detail/layout.hpp"

#include "domains/field_map.hpp"

namespace ahat::detail {

/// One or two real fields, each in the natural order and with room for whole tiles.
struct Planes {
  double* operator[](int plane) const { return first + plane * pitch; }

  /// A transform always takes two, so a single field goes through it twice.
  double* last() const { return (*this)[count - 1]; }

  double* first;
  std::size_t pitch;
  int count;
};

/// Room for Planes.
class PlaneBuffer {
 public:
  /// The pitch is odd in tiles, to spread the planes over the caches' sets.
  explicit PlaneBuffer(std::size_t points)
      : pitch_(((points + tile_points - 1) / tile_points | 1) * tile_points), values_(2 * pitch_) {}

  Planes planes(int count) { return {values_.data(), pitch_, count}; }

 private:
  std::size_t pitch_;
  Buffer values_;
};

/// The lines along one axis of an array in C order, whose shape is (outer, points, stride).
struct AxisLines {
  std::size_t size() const { return outer * points * stride; }

  std::size_t outer;
  std::size_t points;
  std::size_t stride;
  int threads;
};

/// The same real linear map on each line along an axis, with its work space.
class AxisMap {
 public:
  virtual ~AxisMap() = default;

  /// Leaves `in` as it is, and does not allocate.
  virtual void apply(const Planes& in, const Planes& out) = 0;
};

struct AxisDerivative {
  int order;  ///< 1 or 2
  Continuation beyond;

  /// Whether the function is taken to be 0 on and beyond Dirichlet walls, and not odd. A first
  /// derivative is then skew-symmetric.
  bool is_cut_off = false;
};

/// The points that a one-sided difference of the scheme's order takes.
std::size_t one_sided_width(Scheme scheme, int order);

/// Central differences, which become one-sided at the walls if the continuation is unknown.
std::unique_ptr<AxisMap> axis_differences(const Axis& axis, Scheme scheme,
                                          const AxisDerivative& derivative, const AxisLines& lines);

/// The derivative of the trigonometric interpolant of the continued function.
std::unique_ptr<AxisMap> spectral_derivative(const Axis& axis, const AxisDerivative& derivative,
                                             const AxisLines& lines);

/// For the first axis of a box that is divided along it. Each rank gets some whole lines, and
/// applies the map that `make` gives for them.
std::unique_ptr<AxisMap> across_ranks(
    const Ranks& ranks, const AxisLines& lines,
    const std::function<std::unique_ptr<AxisMap>(const AxisLines&)>& make);

}  // namespace ahat::detail
