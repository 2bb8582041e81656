#pragma once

#include <Eigen/SparseCore>

#include "ahat/vector.hpp"

namespace ahat::detail {

/// A compressed matrix that holds both triangles. Real ones are stored in it too: beside their
/// factors, the matrices take next to no room.
using Sparse = Eigen::SparseMatrix<Complex, Eigen::RowMajor>;

inline bool is_real(const Sparse& a) { return (a.coeffs().imag() == 0).all(); }

/// Calls each(column, value) for the entries of a row.
template <class Visit>
void for_entries(const Sparse& a, Index row, const Visit& each) {
  for (int k = a.outerIndexPtr()[row]; k < a.outerIndexPtr()[row + 1]; ++k) {
    each(a.innerIndexPtr()[k], a.valuePtr()[k]);
  }
}

inline Sparse diagonal_matrix(const Vector<double>& diagonal) {
  Sparse a(diagonal.size(), diagonal.size());
  a.setIdentity();
  a.coeffs() = diagonal.array().cast<Complex>();
  return a;
}

}  // namespace ahat::detail
