#include "grid/grid_space.hpp"

#include <algorithm>
#include <span>

#include "ahat/error.hpp"

#include "grid/geometry.hpp"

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

std::vector<Contact> contacts_of(std::span<const Axis> axes) {
  std::vector<Contact> contacts;
  for (int a = 0; a < std::ssize(axes); ++a) {
    if (axes[a].boundary != Boundary::dirichlet) continue;
    const std::size_t step = stride(axes, a);
    const std::size_t across = (axes[a].points - 1) * step;
    for (std::size_t first = 0; first < count_points(axes); first += across + step) {
      for (std::size_t point = first; point < first + step; ++point) {
        contacts.push_back({point, a, axes[a].interval.lower});
        contacts.push_back({point + across, a, axes[a].interval.upper});
      }
    }
  }
  return contacts;
}

}  // namespace

GridSpace::GridSpace(const std::vector<Axis>& axes, Scheme scheme, const Layout& layout)
    : Space(layout, static_cast<int>(axes.size()),
            [&](std::size_t point, int axis) { return coordinate_of(axes, point, axis); }),
      axes_(axes),
      scheme_(scheme) {
  for (const Axis& axis : axes) cell_ *= spacing(axis);
}

Wall GridSpace::wall() const {
  std::vector<Contact> contacts = contacts_of(axes_);
  if (contacts.empty()) {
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
    wall.links.push_back({position(contact.point), 1 / (h * h)});
  }
  wall.points =
      std::make_shared<Points>(Layout(contacts.size()), dimension(), [&](std::size_t k, int axis) {
        const Contact& contact = contacts[k];
        return axis == contact.axis ? contact.wall : coordinate_of(axes_, contact.point, axis);
      });
  return wall;
}

}  // namespace ahat::detail
