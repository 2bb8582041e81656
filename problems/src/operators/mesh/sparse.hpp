#pragma once

#include <Eigen/SparseCore>

#include "ahat/detail/ranks.hpp"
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

/// The sums are taken in extended precision, because a row's entries nearly cancel.
inline Vector<Complex> sums_of_rows(const Sparse& a) {
  return Vector<Complex>::NullaryExpr(a.rows(), [&](Index i) {
    std::complex<long double> sum = 0;
    for_entries(a, i, [&](Index, Complex value) { sum += std::complex<long double>(value); });
    return Complex(sum);
  });
}

/// One rank's rows of a diagonal matrix.
inline Sparse diagonal_rows(const Vector<Complex>& diagonal, LocalRange rows) {
  Sparse a(diagonal.size(), static_cast<Index>(rows.total));
  a.reserve(diagonal.size());
  for (Index i = 0; i < a.rows(); ++i) {
    a.startVec(i);
    a.insertBack(i, static_cast<Index>(rows.first) + i) = diagonal[i];
  }
  a.finalize();
  return a;
}

/// The reverse, for the rows of any matrix.
inline Vector<Complex> diagonal_of(const Sparse& a, LocalRange rows) {
  return Vector<Complex>::NullaryExpr(
      a.rows(), [&](Index i) { return a.coeff(i, static_cast<Index>(rows.first) + i); });
}

inline Sparse diagonal_matrix(const Vector<double>& diagonal) {
  Sparse a(diagonal.size(), diagonal.size());
  a.setIdentity();
  a.coeffs() = diagonal.array().cast<Complex>();
  return a;
}

}  // namespace ahat::detail
