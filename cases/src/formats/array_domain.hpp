#pragma once

#include <string>
#include <vector>

#include "ahat/vector.hpp"

#include "formats/npy.hpp"

namespace ahat::detail::cases {

/// The relative error of a number that was written with six digits, as %g does, and a margin.
inline constexpr double text_rounding = 1e-5;

/// The points that an array in a file must fit: those of a grid in C order, or a mesh's nodes.
struct ArrayDomain {
  struct Axis {
    Vector<double> positions;  ///< ascending along a grid; one for each node of a mesh
    double slack = 0;          ///< how far a coordinate in a file may lie from its point
  };

  bool is_grid = true;
  ArrayShape shape;
  ArrayShape with_walls{};  ///< the shape of a grid with the points on its Dirichlet walls
  std::vector<Axis> axes{};

  Index size() const;
  int dimension() const { return static_cast<int>(axes.size()); }

  /// The distance in C order between neighbours along an axis of a grid.
  Index stride(int axis) const;

  double position(Index point, int axis) const;

  /// Whether a coordinate from a file, which may have been rounded, is that of the point.
  bool lies_at(double coordinate, Index point, int axis) const;

  /// Throws InputError, which calls the array `name`, unless it has this shape but for axes of
  /// length 1. Without `advice`, it suggests a likely cause.
  void require_shape(const std::string& name, const ArrayShape& given,
                     const std::string& advice = "") const;
};

}  // namespace ahat::detail::cases
