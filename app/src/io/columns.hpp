#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "ahat/vector.hpp"

namespace ahat::app {

/// A table of finite numbers, with at least one row.
template <StateScalar Scalar>
struct Columns {
  std::vector<std::string> names;  ///< one for each column, or none without a header
  Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> values;
};

/// Text whose cells are parted by commas, semicolons or blanks, and perhaps quoted, under any title
/// and header. A first column that has no name and numbers the rows, as pandas writes, is left out.
/// Throws InputError, with the file and the line; an imaginary part is refused rather than dropped.
template <StateScalar Scalar>
Columns<Scalar> read_columns(const std::filesystem::path& path);

/// The same for decoded text at hand, which messages call `name`.
template <StateScalar Scalar>
Columns<Scalar> parse_columns(std::string_view text, std::string_view name);

/// The columns named x, y and z, in that order, if there is an x; otherwise all as they stand.
Eigen::MatrixXd coordinates_of(const Columns<double>& columns);

}  // namespace ahat::app
