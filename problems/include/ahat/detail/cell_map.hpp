#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "ahat/cell_mesh.hpp"

namespace ahat::detail {

int dimension_of(CellShape shape);
int corners_of(CellShape shape);
std::string_view name_of(CellShape shape);

inline std::span<const int> corners_of(const MeshCell& cell) {
  return std::span(cell.corners).first(corners_of(cell.shape));
}

/// A number for each corner of a cell.
using CornerValues = std::array<double, 8>;

/// The map from a reference cell, which is a unit simplex or cube, to a cell in space.
class CellMap {
 public:
  using Point = Eigen::Vector3d;
  using Corners = std::array<Point, 8>;

  CellMap(CellShape shape, const Corners& corners) : shape_(shape), corners_(corners) {}

  /// Coordinates that the nodes lack are 0.
  CellMap(const MeshCell& cell, const Eigen::MatrixXd& nodes);

  /// The map at one reference point. Its derivative is Q R, with orthonormal columns in Q.
  struct Local {
    CornerValues values{};        ///< of the shape functions
    std::array<Point, 8> slopes;  ///< their gradients in the reference cell
    Point place;
    Eigen::Matrix3d Q;
    Eigen::Matrix3d R;  ///< upper triangular, and 1 on the diagonal beyond the cell's dimension

    double stretch() const { return R.diagonal().prod(); }

    /// Of a shape function, in space.
    Point gradient(int corner) const;
  };

  Local at(const Point& reference) const;
  Point centre() const;

  /// Calls use(local, weight) for the points of a rule that is exact for products of gradients on a
  /// simplex or a parallelepiped.
  template <class Use>
  void integrate(const Use& use) const {
    const bool is_simplex = corners_of(shape_) == dimension_of(shape_) + 1;
    const int count = is_simplex ? 1 : corners_of(shape_);
    for (int k = 0; k < count; ++k) {
      const Local local = at(is_simplex ? middle() : gauss_point(k));
      use(local, local.stretch() * reference_volume() / count);
    }
  }

  /// The integral of each shape function.
  CornerValues lumped() const;

  /// Whether the cell is flat to rounding, or folds over itself.
  bool is_degenerate() const;

  struct Location {
    CornerValues weights;  ///< that interpolate at the place
    double overshoot;      ///< how far the place lies outside, as a part of the cell's size
  };

  /// Empty if the place is far from the cell.
  std::optional<Location> locate(const Point& place) const;

 private:
  Point middle() const;
  Point gauss_point(int corner) const;
  double reference_volume() const;

  CellShape shape_;
  Corners corners_;
};

}  // namespace ahat::detail
