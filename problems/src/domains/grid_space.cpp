#include "domains/grid_space.hpp"

#include <algorithm>
#include <span>

#include "ahat/error.hpp"

#include "domains/geometry.hpp"
#include "operators/grid_matrix.hpp"
#include "operators/mesh/mesh_solver.hpp"

namespace ahat::detail {
namespace {

/// The distance in C order between neighbours along an axis.
std::size_t stride(std::span<const Axis> axes, int axis) {
  return count_points(axes.subspan(axis + 1));
}

double coordinate_of(std::span<const Axis> axes, std::size_t point, int axis) {
  const auto index = static_cast<std::ptrdiff_t>(point / stride(axes, axis)) % axes[axis].points;
  return coordinate(axes[axis], index);
}

/// A point of the grid, and the wall that lies one spacing from it.
struct Contact {
  std::size_t point;
  int axis;
  double wall;
};

}  // namespace

GridSpace::GridSpace(const std::vector<Axis>& axes, Scheme scheme, const Layout& layout,
                     GridGeometry geometry)
    : Space(layout, static_cast<int>(axes.size()),
            [&](std::size_t point, int axis) {
              return coordinate_of(axes, layout.local_range().first + point, axis);
            }),
      axes_(axes),
      scheme_(scheme),
      geometry_(geometry) {
  for (const Axis& axis : axes) {
    cell_ *= spacing(axis);
    metrics_.emplace_back(axis, metrics_.empty() ? geometry : GridGeometry::cartesian);
  }
}

GridSpace::Indices GridSpace::indices_of(std::size_t point) const {
  Indices indices{};
  std::size_t rest = layout().local_range().first + point;
  for (std::size_t a = axes_.size(); a-- > 0; rest /= axes_[a].points) {
    indices[a] = rest % axes_[a].points;
  }
  return indices;
}

double GridSpace::cross_section(const Indices& cell, int normal) const {
  double product = 1;
  for (int a = 0; a < dimension(); ++a) product *= a != normal ? metrics_[a].width(cell[a]) : 1;
  return product;
}

/// On every mode the spectral Laplacian is between 1 and π²/4 times that of fd2 (Orszag, "Spectral
/// methods for problems in complex geometries").
std::unique_ptr<DirectSolver> GridSpace::approximate_solver(std::complex<double> c,
                                                            int systems) const {
  const bool whole = layout().ranks().size() == 1;
  if (scheme_ != Scheme::spectral || !whole || !is_affordable(axes_, Scheme::fd2)) return nullptr;
  return mesh_solver(matrix_pair(), layout(), c, systems);
}

SparseLaplacian GridSpace::sparse_laplacian(std::complex<double> c) const {
  const Scheme differences = scheme_ == Scheme::spectral ? Scheme::fd2 : scheme_;
  if (layout().ranks().size() > 1 || !is_affordable(axes_, differences)) return {};
  return matrix_pair().entries(c);
}

const MatrixPair& GridSpace::matrix_pair() const {
  const std::scoped_lock lock(matrix_mutex_);
  if (!matrix_pair_) {
    matrix_pair_ = grid_matrices(axes_, scheme_ == Scheme::spectral ? Scheme::fd2 : scheme_);
  }
  return *matrix_pair_;
}

Wall GridSpace::wall() const {
  const LocalRange own = layout().local_range();
  std::vector<Contact> contacts;
  for (int side = 0; side < 2 * dimension(); ++side) {
    const auto [interval, points, boundary] = axes_[side / 2];
    if (boundary != Boundary::dirichlet) continue;
    for (const std::size_t cell : cells_at(side)) {
      contacts.push_back({cell, side / 2, side % 2 == 0 ? interval.lower : interval.upper});
    }
  }
  if (!layout().ranks().any(!contacts.empty())) {
    throw InputError("boundary_value",
                     "the boundary_value must be 0, since the grid has no Dirichlet boundary");
  }
  if (scheme_ != Scheme::fd2) {
    throw InputError("boundary_value",
                     "the boundary_value must be 0 with the schemes fd4 and spectral, which would "
                     "lose their order: use fd2, or subtract a function with these boundary "
                     "values from u");
  }
  std::ranges::stable_sort(contacts, {}, [&](const Contact& c) { return position(c.point); });

  Wall wall;
  for (const Contact& contact : contacts) {
    const double h = spacing(axes_[contact.axis]);
    const int side = contact.wall == axes_[contact.axis].interval.lower ? -1 : 1;
    wall.links.push_back({position(contact.point), 1 / (h * h), contact.axis, side});
  }
  wall.points =
      std::make_shared<Points>(Layout(contacts.size()), dimension(), [&](std::size_t k, int axis) {
        const Contact& contact = contacts[k];
        return axis == contact.axis ? contact.wall
                                    : coordinate_of(axes_, own.first + contact.point, axis);
      });
  return wall;
}

}  // namespace ahat::detail
