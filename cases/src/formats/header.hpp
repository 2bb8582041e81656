#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ahat/vector.hpp"

// What the names of columns mean.

namespace ahat::detail::cases {

using ColumnNames = std::vector<std::string>;

/// 0, 1, …, with an index for each name.
std::vector<Index> every_column(const ColumnNames& names);

/// The first column whose name is one of these, whatever its case and its unit, as in "X (m)".
std::optional<Index> column_named(const ColumnNames& names, const ColumnNames& choices);

/// The columns that a case asks for, in its order. Throws InputError unless each of its names fits
/// just one column, and no two fit the same.
std::vector<Index> find_columns(const ColumnNames& names, const ColumnNames& wanted);

/// The column of values, or those of their real and imaginary parts, among the `candidates`: re and
/// im; or else u, or the only candidate, each with any imaginary part. Empty if there is no
/// telling.
std::vector<Index> guess_value_columns(const ColumnNames& names,
                                       const std::vector<Index>& candidates);

/// For a message: the column "T", or the columns "T" and number 1, if the first has no name.
std::string describe_columns(const ColumnNames& names, const std::vector<Index>& columns);

}  // namespace ahat::detail::cases
