#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ahat/vector.hpp"

namespace ahat::detail::cases {

/// A table of finite numbers, with at least one row.
template <StateScalar Scalar>
struct Columns {
  std::vector<std::string> names;  ///< one for each column, or none without a header
  Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> values;
};

/// Text whose cells are parted by commas, semicolons or blanks, and perhaps quoted, under any title
/// and header. A first column that has no name and numbers the rows, as pandas writes, is left out,
/// and so are columns of text beside ones named x, y, u and so on.
/// Throws InputError, with the file and the line; an imaginary part is refused rather than dropped.
template <StateScalar Scalar>
Columns<Scalar> read_columns(const std::filesystem::path& path);

/// The same for decoded text at hand, which messages call `name`.
template <StateScalar Scalar>
Columns<Scalar> parse_columns(std::string_view text, std::string_view name);

/// The first column whose name is one of these, whatever its case and its unit, as in "X (m)".
std::optional<Index> column_named(const std::vector<std::string>& names,
                                  const std::vector<std::string>& choices);

/// The columns named x, y and z, in that order, if there is an x; otherwise all as they stand.
/// Throws InputError if that would drop an axis, or take row numbers for one.
Eigen::MatrixXd coordinates_of(const Columns<double>& columns);

}  // namespace ahat::detail::cases
