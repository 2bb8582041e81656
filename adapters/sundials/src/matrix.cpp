#include "matrix.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include <sunmatrix/sunmatrix_band.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>

namespace ahat::sundials {
namespace {

class MatrixReader {
 public:
  MatrixReader(SUNMatrix A, const std::string& name) : A_(A), name_(name) {}

  Matrix read() {
    if (A_ == nullptr) refuse("is a null pointer");
    const Storage storage = read_entries();
    Entries entries(size_, size_);
    entries.setFromTriplets(triplets_.begin(), triplets_.end());
    return {entries, storage, A_->sunctx};
  }

 private:
  [[noreturn]] void refuse(const std::string& fault) const {
    throw InputError(name_, fmt::format("the matrix {} {}", name_, fault));
  }

  Storage read_entries() {
    switch (SUNMatGetID(A_)) {
      case SUNMATRIX_DENSE:
        return read_dense();
      case SUNMATRIX_BAND:
        return read_band();
      case SUNMATRIX_SPARSE:
        return read_sparse();
      default:
        refuse("must be SUNDIALS's dense, band or sparse matrix");
    }
  }

  void set_size(Index rows, Index columns) {
    if (rows != columns) refuse(fmt::format("is {} × {}: it must be square", rows, columns));
    size_ = rows;
  }

  void take(Index i, Index j, double value) {
    if (std::min(i, j) < 0 || std::max(i, j) >= size_) {
      refuse(fmt::format("has an entry at ({}, {}), and only {} rows", i, j, size_));
    }
    if (!std::isfinite(value)) refuse(fmt::format("has {} at ({}, {})", value, i, j));
    if (value != 0) triplets_.emplace_back(i, j, value);
  }

  Storage read_dense() {
    set_size(SM_ROWS_D(A_), SM_COLUMNS_D(A_));
    for (Index j = 0; j < size_; ++j) {
      for (Index i = 0; i < size_; ++i) take(i, j, SM_ELEMENT_D(A_, i, j));
    }
    return Storage::dense;
  }

  Storage read_band() {
    set_size(SM_ROWS_B(A_), SM_COLUMNS_B(A_));
    for (Index j = 0; j < size_; ++j) {
      const Index end = std::min<Index>(j + SM_LBAND_B(A_) + 1, size_);
      for (Index i = std::max<Index>(j - SM_UBAND_B(A_), 0); i < end; ++i) {
        take(i, j, SM_ELEMENT_B(A_, i, j));
      }
    }
    return Storage::band;
  }

  Storage read_sparse() {
    set_size(SM_ROWS_S(A_), SM_COLUMNS_S(A_));
    const bool by_rows = SM_SPARSETYPE_S(A_) == CSR_MAT;
    const sunindextype* starts = SM_INDEXPTRS_S(A_);
    if (starts[0] != 0 || !std::is_sorted(starts, starts + size_ + 1) ||
        starts[size_] > SM_NNZ_S(A_)) {
      refuse(fmt::format("has index pointers that do not rise from 0 to at most its {} entries",
                         SM_NNZ_S(A_)));
    }
    for (Index outer = 0; outer < size_; ++outer) {
      for (Index k = starts[outer]; k < starts[outer + 1]; ++k) {
        const Index inner = SM_INDEXVALS_S(A_)[k];
        take(by_rows ? outer : inner, by_rows ? inner : outer, SM_DATA_S(A_)[k]);
      }
    }
    return by_rows ? Storage::by_rows : Storage::by_columns;
  }

  SUNMatrix A_;
  const std::string& name_;
  Index size_ = 0;
  std::vector<Eigen::Triplet<double>> triplets_;
};

void write_compressed(const Entries& by_outer, SUNMatrix A) {
  std::copy_n(by_outer.outerIndexPtr(), by_outer.cols() + 1, SM_INDEXPTRS_S(A));
  std::copy_n(by_outer.innerIndexPtr(), by_outer.nonZeros(), SM_INDEXVALS_S(A));
  std::copy_n(by_outer.valuePtr(), by_outer.nonZeros(), SM_DATA_S(A));
}

}  // namespace

Matrix read_matrix(SUNMatrix A, const std::string& name) { return MatrixReader(A, name).read(); }

Owned<SUNMatrix> allocate_like(const Matrix& model, const Entries& entries) {
  const auto n = static_cast<sunindextype>(entries.rows());
  if (model.storage == Storage::dense) return own(SUNDenseMatrix(n, n, model.context));
  if (model.storage != Storage::band) {
    return own(SUNSparseMatrix(n, n, static_cast<sunindextype>(entries.nonZeros()),
                               model.storage == Storage::by_rows ? CSR_MAT : CSC_MAT,
                               model.context));
  }
  sunindextype upper = 0;
  sunindextype lower = 0;
  for_each_entry(entries, [&](Index i, Index j, double) {
    upper = std::max(upper, static_cast<sunindextype>(j - i));
    lower = std::max(lower, static_cast<sunindextype>(i - j));
  });
  return own(SUNBandMatrix(n, upper, lower, model.context));
}

void write_matrix(const Entries& entries, SUNMatrix A) {
  SUNMatZero(A);
  if (SUNMatGetID(A) == SUNMATRIX_DENSE) {
    for_each_entry(entries, [&](Index i, Index j, double a) { SM_ELEMENT_D(A, i, j) = a; });
  } else if (SUNMatGetID(A) == SUNMATRIX_BAND) {
    for_each_entry(entries, [&](Index i, Index j, double a) { SM_ELEMENT_B(A, i, j) = a; });
  } else if (SM_SPARSETYPE_S(A) == CSR_MAT) {
    write_compressed(entries.transpose(), A);
  } else {
    write_compressed(entries, A);
  }
}

double row_norm(const Entries& a) {
  Vector<double> sums = Vector<double>::Zero(a.rows());
  for_each_entry(a, [&](Index i, Index, double value) { sums[i] += std::abs(value); });
  return sums.maxCoeff();
}

}  // namespace ahat::sundials
