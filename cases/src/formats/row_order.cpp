#include "formats/row_order.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "ahat/error.hpp"

namespace ahat::detail::cases {
namespace {

struct Misfit {
  Index row;
  Index point;
  int axis;
};

std::optional<Misfit> first_misfit(const RowOrder& order, const RowCoordinates& coordinates,
                                   const ArrayDomain& domain) {
  for (Index point = 0; point < std::ssize(order); ++point) {
    for (int axis = 0; axis < domain.dimension(); ++axis) {
      const auto& given = coordinates[axis];
      if (!given || domain.lies_at((*given)[order[point]], point, axis)) continue;
      return Misfit{order[point], point, axis};
    }
  }
  return std::nullopt;
}

[[noreturn]] void reject_misfit(const Misfit& misfit, const RowCoordinates& coordinates,
                                const ArrayDomain& domain) {
  const auto [row, point, axis] = misfit;
  throw InputError(fmt::format(
      "row {0} has {1} = {2:g}, and {3} lies at {1} = {4:g}; values are not interpolated", row + 1,
      "xyz"[axis], coordinates[axis].value()[row],
      domain.is_grid ? "the nearest point" : fmt::format("node {}", point + 1),
      domain.position(point, axis)));
}

Index nearest_index(const Vector<double>& ascending, double x) {
  const Index above =
      std::lower_bound(ascending.begin(), ascending.end() - 1, x) - ascending.begin();
  return above > 0 && x - ascending[above - 1] < ascending[above] - x ? above - 1 : above;
}

Index grid_point_of(Index row, const RowCoordinates& coordinates, const ArrayDomain& grid) {
  Index point = 0;
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    const auto& given = coordinates[axis];
    if (!given) continue;
    point += grid.stride(axis) * nearest_index(grid.axes[axis].positions, (*given)[row]);
    if (!grid.lies_at((*given)[row], point, axis)) {
      reject_misfit({row, point, axis}, coordinates, grid);
    }
  }
  return point;
}

/// There are as many rows as points, so all are filled if none is filled twice.
RowOrder order_on_grid(const RowCoordinates& coordinates, const ArrayDomain& grid) {
  constexpr Index vacant = -1;
  RowOrder order(grid.size(), vacant);
  for (Index row = 0; row < grid.size(); ++row) {
    const Index earlier = std::exchange(order[grid_point_of(row, coordinates, grid)], row);
    if (earlier == vacant) continue;
    throw InputError(
        fmt::format("rows {} and {} lie at the same point of the grid", earlier + 1, row + 1));
  }
  return order;
}

}  // namespace

RowOrder as_written(Index rows) {
  RowOrder order(rows);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

RowOrder order_of_ids(const Vector<double>& ids) {
  RowOrder order = as_written(ids.size());
  if (std::is_sorted(ids.begin(), ids.end())) return order;
  const auto id_of = [&](Index row) { return ids[row]; };
  std::ranges::stable_sort(order, {}, id_of);
  const auto twin = std::ranges::adjacent_find(order, {}, id_of);
  if (twin == order.end()) return order;
  throw InputError(fmt::format("the ids are out of order, and rows {} and {} both have the id {}",
                               twin[0] + 1, twin[1] + 1, ids[*twin]));
}

RowOrder order_of_points(RowOrder proposed, const RowCoordinates& coordinates,
                         const ArrayDomain& domain) {
  const auto misfit = first_misfit(proposed, coordinates, domain);
  if (!misfit) return proposed;
  if (domain.is_grid) return order_on_grid(coordinates, domain);
  // The coordinates may show that the ids are labels, and that the rows are in order.
  RowOrder written = as_written(domain.size());
  if (!first_misfit(written, coordinates, domain)) return written;
  reject_misfit(*misfit, coordinates, domain);
}

}  // namespace ahat::detail::cases
