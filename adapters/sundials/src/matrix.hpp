#pragma once

#include <string>

#include <Eigen/SparseCore>

#include "ahat/vector.hpp"

#include "handles.hpp"

namespace ahat::sundials {

using Entries = Eigen::SparseMatrix<double>;

enum class Storage { dense, band, by_columns, by_rows };

/// A copy of a user's matrix, and what it takes to make others of its kind.
struct Matrix {
  Entries entries;
  Storage storage;
  SUNContext context;
};

/// Throws InputError, for the field `name`, unless A is square, finite, and dense, band or sparse.
Matrix read_matrix(SUNMatrix A, const std::string& name);

/// A matrix like `model`, with room for the pattern of `entries`.
Owned<SUNMatrix> allocate_like(const Matrix& model, const Entries& entries);

/// Overwrites one that was allocated for this pattern.
void write_matrix(const Entries& entries, SUNMatrix A);

/// The largest sum of magnitudes in a row.
double row_norm(const Entries& a);

/// Calls each(row, column, value).
template <class Visit>
void for_each_entry(const Entries& a, const Visit& each) {
  for (Index j = 0; j < a.cols(); ++j) {
    for (Entries::InnerIterator entry(a, j); entry; ++entry) each(entry.row(), j, entry.value());
  }
}

}  // namespace ahat::sundials
