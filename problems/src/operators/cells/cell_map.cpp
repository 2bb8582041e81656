#include "ahat/detail/cell_map.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace ahat::detail {
namespace {

using Point = CellMap::Point;

struct ShapeFacts {
  std::string_view name;
  int dimension;
  int corners;
};

constexpr ShapeFacts shape_facts[] = {{"point", 0, 1},       {"segment", 1, 2},
                                      {"triangle", 2, 3},    {"quadrilateral", 2, 4},
                                      {"tetrahedron", 3, 4}, {"hexahedron", 3, 8}};

/// A cell is flat if its height is below this part of its coordinates, which files give to about 16
/// digits.
constexpr double least_height = 1e-13;

/// Newton's method inverts the map. It is exact at once on a simplex or a parallelepiped.
constexpr int inversion_steps = 12;
constexpr double inversion_tolerance =
    1e-7;  ///< of the last step, so that about its square is left

/// A place that is more than a cell's own size away is not near it.
constexpr double largest_overshoot = 1;

bool is_simplex(CellShape shape) { return corners_of(shape) == dimension_of(shape) + 1; }

/// Whether a corner of the unit cube has the coordinate 1 along an axis.
bool is_upper(int corner, int axis) {
  return axis == 0 ? corner % 4 == 1 || corner % 4 == 2 : (corner >> axis & 1) != 0;
}

void set_simplex_functions(int dimension, const Point& xi, CellMap::Local& local) {
  local.values[0] = 1 - xi.head(dimension).sum();
  local.slopes[0].setZero();
  for (int a = 0; a < dimension; ++a) {
    local.values[a + 1] = xi[a];
    local.slopes[a + 1] = Point::Unit(a);
    local.slopes[0][a] = -1;
  }
}

void set_cube_functions(int dimension, const Point& xi, CellMap::Local& local) {
  for (int corner = 0; corner < 1 << dimension; ++corner) {
    Point factors = Point::Ones();
    Point signs = Point::Zero();
    for (int a = 0; a < dimension; ++a) {
      factors[a] = is_upper(corner, a) ? xi[a] : 1 - xi[a];
      signs[a] = is_upper(corner, a) ? 1 : -1;
    }
    local.values[corner] = factors.prod();
    for (int a = 0; a < 3; ++a) {
      local.slopes[corner][a] = signs[a] * factors[(a + 1) % 3] * factors[(a + 2) % 3];
    }
  }
}

/// The sign of the determinant of aᵀb, for two frames of this dimension.
bool agree_in_orientation(const Eigen::Matrix3d& a, const Eigen::Matrix3d& b, int dimension) {
  Eigen::Matrix3d m = a.transpose() * b;
  for (int k = dimension; k < 3; ++k) m(k, k) = 1;
  double determinant = 0;
  for (int k = 0; k < 3; ++k) {
    const int p = (k + 1) % 3;
    const int q = (k + 2) % 3;
    determinant += m(0, k) * (m(1, p) * m(2, q) - m(1, q) * m(2, p));
  }
  return determinant > 0;
}

}  // namespace

int dimension_of(CellShape shape) { return shape_facts[static_cast<int>(shape)].dimension; }
int corners_of(CellShape shape) { return shape_facts[static_cast<int>(shape)].corners; }
std::string_view name_of(CellShape shape) { return shape_facts[static_cast<int>(shape)].name; }

CellMap::CellMap(const MeshCell& cell, const Eigen::MatrixXd& nodes) : shape_(cell.shape) {
  corners_.fill(Point::Zero());
  for (int k = 0; k < corners_of(shape_); ++k) {
    for (Index a = 0; a < nodes.cols(); ++a) corners_[k][a] = nodes(cell.corners[k], a);
  }
}

Point CellMap::Local::gradient(int corner) const {
  Point y;  // R⁻ᵀ times the slope
  for (int a = 0; a < 3; ++a) {
    y[a] = slopes[corner][a];
    for (int b = 0; b < a; ++b) y[a] -= R(b, a) * y[b];
    y[a] /= R(a, a);
  }
  return Q * y;
}

/// Gram and Schmidt's factors keep the digits of a thin cell, which the metric JᵀJ would lose.
CellMap::Local CellMap::at(const Point& reference) const {
  const int dimension = dimension_of(shape_);
  Local local;
  local.slopes.fill(Point::Zero());
  is_simplex(shape_) ? set_simplex_functions(dimension, reference, local)
                     : set_cube_functions(dimension, reference, local);
  local.place = corners_[0];
  local.Q.setZero();
  local.R.setIdentity();
  for (int k = 1; k < corners_of(shape_); ++k) {
    const Point edge = corners_[k] - corners_[0];
    local.place += local.values[k] * edge;
    for (int a = 0; a < dimension; ++a) local.Q.col(a) += local.slopes[k][a] * edge;
  }
  for (int a = 0; a < dimension; ++a) {
    for (int b = 0; b < a; ++b) {
      local.R(b, a) = local.Q.col(b).dot(local.Q.col(a));
      local.Q.col(a) -= local.R(b, a) * local.Q.col(b);
    }
    local.R(a, a) = local.Q.col(a).norm();
    local.Q.col(a) /= local.R(a, a);
  }
  return local;
}

Point CellMap::centre() const { return at(middle()).place; }

CornerValues CellMap::lumped() const {
  CornerValues integrals{};
  integrate([&](const Local& local, double weight) {
    for (int k = 0; k < corners_of(shape_); ++k) integrals[k] += weight * local.values[k];
  });
  return integrals;
}

bool CellMap::is_degenerate() const {
  const int dimension = dimension_of(shape_);
  double size = 0;
  for (const Point& corner : corners_) size = std::max(size, corner.cwiseAbs().maxCoeff());
  std::optional<Eigen::Matrix3d> first_frame;
  bool is_sound = true;
  integrate([&](const Local& local, double /*weight*/) {
    for (int a = 0; a < dimension; ++a) is_sound = is_sound && local.R(a, a) > least_height * size;
    if (!first_frame) first_frame = local.Q;
    is_sound = is_sound && agree_in_orientation(*first_frame, local.Q, dimension);
  });
  return !is_sound;
}

std::optional<CellMap::Location> CellMap::locate(const Point& place) const {
  const int dimension = dimension_of(shape_);
  Point xi = middle();
  for (int k = 0; k < inversion_steps; ++k) {
    const Local local = at(xi);
    Point step = local.Q.transpose() * (place - local.place);
    for (int a = 3; a-- > 0;) {
      for (int b = a + 1; b < 3; ++b) step[a] -= local.R(a, b) * step[b];
      step[a] /= local.R(a, a);
    }
    xi += step;
    if (!is_simplex(shape_) && !(step.norm() < inversion_tolerance)) continue;

    const Local found = at(xi);
    const auto inside = xi.head(dimension).array();
    const double beyond = is_simplex(shape_) ? inside.sum() - 1 : inside.maxCoeff() - 1;
    const double aside = (place - found.place).norm() / found.R(0, 0);
    const double overshoot = std::max({-inside.minCoeff(), beyond, aside});
    if (overshoot <= largest_overshoot && xi.allFinite()) return Location{found.values, overshoot};
    break;
  }
  return std::nullopt;
}

Point CellMap::middle() const {
  const int dimension = dimension_of(shape_);
  Point xi = Point::Zero();
  xi.head(dimension).setConstant(is_simplex(shape_) ? 1.0 / (dimension + 1) : 0.5);
  return xi;
}

Point CellMap::gauss_point(int corner) const {
  Point xi = Point::Zero();
  for (int a = 0; a < dimension_of(shape_); ++a) {
    xi[a] = (1 + (is_upper(corner, a) ? 1 : -1) * std::numbers::inv_sqrt3) / 2;
  }
  return xi;
}

double CellMap::reference_volume() const {
  if (shape_ == CellShape::tetrahedron) return 1.0 / 6;
  return shape_ == CellShape::triangle ? 0.5 : 1;
}

}  // namespace ahat::detail
