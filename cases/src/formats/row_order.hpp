#pragma once

#include <array>
#include <optional>
#include <vector>

#include "formats/array_domain.hpp"

namespace ahat::detail::cases {

/// The row of a table that belongs to each point.
using RowOrder = std::vector<Index>;

/// The columns x, y and z of a table, where it has them.
using RowCoordinates = std::array<std::optional<Vector<double>>, 3>;

RowOrder as_written(Index rows);

/// The rows by ascending id. Throws InputError if a repeated id leaves that in doubt.
RowOrder order_of_ids(const Vector<double>& ids);

/// The order that puts each row at its coordinates: `proposed` if that does, or else the one that
/// they dictate on a grid. There is a row for each point. Throws InputError if a row fits no point.
RowOrder order_of_points(RowOrder proposed, const RowCoordinates& coordinates,
                         const ArrayDomain& domain);

}  // namespace ahat::detail::cases
