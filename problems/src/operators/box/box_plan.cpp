#include "operators/box/box_plan.hpp"

#include <algorithm>

#include "domains/geometry.hpp"

namespace ahat::detail {

AxisModes::AxisModes(const Axis& axis, Scheme scheme) : transform(transform_along(axis)) {
  const std::size_t n = axis.points;
  for (std::size_t j = 0; j < count_pencils(n) * pencil_lines; ++j) {
    places.push_back(j < n ? transform->place_of(j) : j);
    modes.push_back(transform->mode_at(std::min(j, n - 1)));
    eigenvalues.push_back(eigenvalue(axis, scheme, modes.back()));
  }
}

BoxPlan::BoxPlan(const std::vector<Axis>& axes, Scheme scheme, LocalRange layers, First along_first)
    : first_axis(axes.front()),
      layers(layers),
      scheme(scheme),
      first(along_first == First::transform ? std::make_unique<AxisModes>(axes[0], scheme)
                                            : nullptr),
      middle(axes.size() == 3 ? std::make_unique<AxisModes>(axes[1], scheme) : nullptr),
      row_length(axes.back().points),
      rows(count_points(axes) / row_length / layers.total * layers.count),
      slabs(count_pencils(row_length)),
      pencils_per_slab(rows / layers.count),
      pitch(pencils_per_slab | 1),
      slab_size(slab_size_for(layers.count)),
      slice_of_row(count_pencils(rows) * pencil_lines, slab_size - 1) {
  if (axes.back().boundary == Boundary::periodic && row_length % tile_points == 0 &&
      RowFourier::takes(row_length)) {
    row_fourier = std::make_unique<RowFourier>(row_length);
    for (std::size_t place = 0; place < row_length; ++place) {
      row_modes.push_back(row_fourier->mode_at(place));
      row_eigenvalues.push_back(eigenvalue(axes.back(), scheme, row_modes.back()));
    }
  } else {
    last = std::make_unique<AxisModes>(axes.back(), scheme);
    row_modes = last->modes;
    row_eigenvalues = last->eigenvalues;
  }
  for (std::size_t row = 0; row < rows; ++row) {
    const std::size_t i = row / pencils_per_slab;
    const std::size_t j = row % pencils_per_slab;
    slice_of_row[row] =
        (layers.is_all() ? place_of(i) : i) * pitch + (middle ? middle->places[j] : j);
  }
}

double BoxPlan::eigenvalue_across(std::size_t pencil, std::size_t line) const {
  return row_eigenvalues[pencil / pencils_per_slab * pencil_lines + line] +
         (middle ? middle->eigenvalues[pencil % pencils_per_slab] : 0);
}

double BoxPlan::normalisation() const {
  return (first ? first->transform->normalisation() : 1) *
         (middle ? middle->transform->normalisation() : 1) * row_normalisation();
}

double BoxPlan::row_normalisation() const {
  return last ? last->transform->normalisation() : static_cast<double>(row_length);
}

}  // namespace ahat::detail
