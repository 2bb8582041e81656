#pragma once

#include "operators/mesh/sparse.hpp"

namespace ahat::detail {

/// Relative to the diagonal, the error that assembly in double precision may leave in an entry.
inline constexpr double assembly_rounding = 1e-12;

/// The same for a file written with six digits. Such an error is refused, with a hint at its cause.
inline constexpr double export_rounding = 1e-5;
inline constexpr const char* export_hint =
    ". It misses only narrowly: if the entries were rounded, write them with 17 digits";

/// Exactly Hermitian matrices of one size, with no stored zeros. The diagonal of M is positive,
/// and that of K is not negative.
struct MeshMatrices {
  Sparse K;
  Sparse M;
};

/// All the checks that need no factorisation. Throws InputError with the entry at fault and, where
/// it looks like a known way of exporting matrices, with what to do. An empty M is the identity.
MeshMatrices checked_matrices(Sparse K, Sparse M);

/// Gershgorin's test for A + slack · diag(A), on rows from the number `first` on. If all rows pass,
/// that matrix is positive semidefinite.
bool is_diagonally_dominant(const Sparse& rows, std::size_t first, double slack);

inline constexpr const char* dominance_evidence = "since K is diagonally dominant";

/// For the heat equation. Throws InputError unless both are.
void require_real_matrices(bool is_stiffness_real, bool is_mass_real);

}  // namespace ahat::detail
