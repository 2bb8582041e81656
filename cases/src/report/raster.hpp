#pragma once

#include <cmath>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "case/case_domain.hpp"

namespace ahat::detail::cases {

/// Stands for an axis where a mesh has none, so that its nodes are shown by their numbers.
inline constexpr int index_axis = -1;

/// The axes along which the space extends, and at least one.
std::vector<int> shown_axes(const CaseDomain& space);

/// "x", "y", "z" or "index".
std::string shown_name(int axis);

/// Turns a value at each of this rank's points into a value at each pixel, with the first axis
/// varying fastest. A pixel outside the space is NaN. All ranks draw together, and get all pixels.
class Raster {
 public:
  virtual ~Raster() = default;

  /// The places of the pixels, along each of its axes.
  const std::vector<std::vector<double>>& centres() const { return centres_; }

  /// Where points share a pixel, it gets their extreme().
  virtual std::vector<double> draw(const ConstVectorRef<double>& values) const = 0;

  /// The values at the pixels' centres.
  virtual std::vector<Complex> sample(const ConstVectorRef<Complex>& values) const = 0;

 protected:
  std::vector<std::vector<double>> centres_;
};

struct RasterAxis {
  int axis;
  Index pixels;  ///< a grid or a line gets no more than it has points
};

/// The axes ascend, and are among the shown_axes(). The space is cut in the middle of the others.
std::unique_ptr<Raster> make_raster(const CaseDomain& space, const std::vector<RasterAxis>& axes);

/// The same for a mesh that extends along two or three axes.
std::unique_ptr<Raster> make_mesh_raster(const PlacedMesh& mesh,
                                         const std::vector<RasterAxis>& axes);

/// The consecutive points that one pixel stands for.
struct IndexRange {
  Index first;
  Index last;
};

std::vector<IndexRange> ranges_of(Index points, Index most);
std::vector<double> centres_of(const std::vector<IndexRange>& ranges, std::span<const double> x);

/// Of two values, the one of larger modulus, so that no peak is lost.
inline double extreme(double a, double b) { return std::abs(b) > std::abs(a) ? b : a; }

}  // namespace ahat::detail::cases
