#pragma once

#include <filesystem>
#include <string_view>

#include "ahat/vector.hpp"

#include "formats/header.hpp"

namespace ahat::detail::cases {

/// A table of finite numbers, with at least one row.
template <StateScalar Scalar>
struct Columns {
  ColumnNames names;  ///< one for each column, or none without a header
  Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> values;
  ColumnNames labels{};   ///< of the columns that were left out because they hold no numbers
  ColumnNames comment{};  ///< the words of a comment above the rows, if it has one for each column
};

/// Text whose cells are parted by commas, semicolons, tabs or spaces, and perhaps quoted, under any
/// title and header. A first column that has no name and numbers the rows, as pandas writes, is
/// left out, and so are columns without numbers under a header. Throws InputError, with the file
/// and the line; an imaginary part is refused rather than dropped.
template <StateScalar Scalar>
Columns<Scalar> read_columns(const std::filesystem::path& path);

/// The same for decoded text at hand, which messages call `name`.
template <StateScalar Scalar>
Columns<Scalar> parse_columns(std::string_view text, std::string_view name);

}  // namespace ahat::detail::cases
