#pragma once

#include <string>
#include <vector>

#include "formats/array_domain.hpp"
#include "formats/columns.hpp"

// A table of text as values at points, or as coordinates. `wanted` holds the names of the columns
// that the case asks for. If it is empty, the header decides, and a column that is left over gets a
// warning. Every fault is an InputError.

namespace ahat::detail::cases {

template <StateScalar Scalar>
struct TableValues {
  Vector<Scalar> values;  ///< for each point of the domain
  bool is_named = false;  ///< whether a name says that these are the values
  std::vector<std::string> warnings{};
};

struct TableCoordinates {
  Eigen::MatrixXd nodes;  ///< a row for each
  std::vector<std::string> warnings{};
};

/// The table is an array of the domain's shape, or has a row for each point. Such rows are placed
/// by their coordinates, or else by their ids. Messages call the table `name`.
template <StateScalar Scalar>
TableValues<Scalar> values_of(Columns<Scalar> table, const std::string& name,
                              const ColumnNames& wanted, const ArrayDomain& domain);

/// The columns x, y and z if there is an x, or else all but the ids, with the rows in their order.
TableCoordinates coordinates_of(Columns<double> table, const ColumnNames& wanted = {});

}  // namespace ahat::detail::cases
