#pragma once

#include <filesystem>

#include "case/discretisation.hpp"

// Arrays that a case names, in NumPy's format or as columns of text. Faults are InputErrors.

namespace ahat::detail::cases {

/// A value for each of this rank's points. The file has the space's shape, but for axes of
/// length 1.
template <StateScalar Scalar>
Vector<Scalar> read_values(const std::filesystem::path& path, const Discretisation& space);

/// A row for each node: the columns that are named x, y and z, or else all of them.
Eigen::MatrixXd read_coordinates(const std::filesystem::path& path);

}  // namespace ahat::detail::cases
