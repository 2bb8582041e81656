#pragma once

#include <complex>
#include <filesystem>
#include <string_view>

#include <Eigen/SparseCore>

namespace ahat::detail::cases {

using MarketMatrix = Eigen::SparseMatrix<std::complex<double>>;

/// A Matrix Market file of any format, field and symmetry that has values. Both triangles are
/// filled, and repeated entries are summed. Throws InputError, with the file and the line.
MarketMatrix read_matrix_market(const std::filesystem::path& path);

/// The same for decoded text at hand, which messages call `name`.
MarketMatrix parse_matrix_market(std::string_view text, std::string_view name);

}  // namespace ahat::detail::cases
