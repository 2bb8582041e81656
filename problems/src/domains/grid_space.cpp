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

/// The contacts of a local range, with its points counted from 0.
std::vector<Contact> contacts_of(std::span<const Axis> axes, LocalRange own) {
  std::vector<Contact> contacts;
  for (int a = 0; a < std::ssize(axes); ++a) {
    if (axes[a].boundary != Boundary::dirichlet) continue;
    const std::size_t step = stride(axes, a);
    const std::size_t across = (axes[a].points - 1) * step;
    const auto add = [&](std::size_t point, double wall) {
      if (own.holds(point)) contacts.push_back({point - own.first, a, wall});
    };
    for (std::size_t first = 0; first < own.end(); first += across + step) {
      for (std::size_t point = first; point < first + step; ++point) {
        add(point, axes[a].interval.lower);
        add(point + across, axes[a].interval.upper);
      }
    }
  }
  return contacts;
}

}  // namespace

GridSpace::GridSpace(const std::vector<Axis>& axes, Scheme scheme, const Layout& layout)
    : Space(layout, static_cast<int>(axes.size()),
            [&](std::size_t point, int axis) {
              return coordinate_of(axes, layout.local_range().first + point, axis);
            }),
      axes_(axes),
      scheme_(scheme) {
  for (const Axis& axis : axes) cell_ *= spacing(axis);
}

/// On every mode the spectral Laplacian is between 1 and π²/4 times that of fd2 (Orszag, "Spectral
/// methods for problems in complex geometries").
std::unique_ptr<DirectSolver> GridSpace::approximate_solver(std::complex<double> c,
                                                            int systems) const {
  const bool whole = layout().ranks().size() == 1;
  if (scheme_ != Scheme::spectral || !whole || !is_affordable(axes_, Scheme::fd2)) return nullptr;
  return mesh_solver(matrix_pair(), layout(), c, systems);
}

SparseLaplacian GridSpace::sparse_laplacian() const {
  const Scheme differences = scheme_ == Scheme::spectral ? Scheme::fd2 : scheme_;
  if (layout().ranks().size() > 1 || !is_affordable(axes_, differences)) return {};
  return matrix_pair().entries();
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
  std::vector<Contact> contacts = contacts_of(axes_, own);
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

  Wall wall{.points = nullptr, .links = {}, .cell = cell_};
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
