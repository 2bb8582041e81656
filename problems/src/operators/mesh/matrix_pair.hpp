#pragma once

#include <memory>

#include "ahat/detail/layout.hpp"
#include "ahat/detail/linear_operator.hpp"

#include "operators/mesh/cholesky.hpp"
#include "operators/mesh/matrix_checks.hpp"
#include "operators/mesh/ordering.hpp"
#include "operators/mesh/panels.hpp"

namespace ahat::detail {

/// A mesh's matrices in elimination order, and all that its solvers share.
class MatrixPair {
 public:
  /// Throws InputError unless M is positive definite and K is positive semidefinite.
  explicit MatrixPair(const MeshMatrices& matrices);

  /// For a diagonal M and a symmetric K, which may be complex or indefinite, and are not checked.
  /// The row sums are those that K has before its diagonal is rounded.
  MatrixPair(const MeshMatrices& matrices, const Vector<Complex>& row_sums);

  MatrixPair(const MatrixPair&) = delete;
  MatrixPair& operator=(const MatrixPair&) = delete;

  const Ordering& ordering() const { return ordering_; }
  const Panels& panels() const { return panels_; }
  const Sparse& K() const { return K_; }
  const Sparse& M() const { return M_; }
  const Vector<Complex>& row_sums() const { return row_sums_; }

  /// M is definite, so it stores its whole diagonal.
  bool is_lumped() const { return M_.nonZeros() == M_.rows(); }

  bool has_exact_row_sums() const { return has_exact_row_sums_; }

  SparseLaplacian entries(Complex multiple) const;

  /// out = M⁻¹K u = −Δu, for complex numbers in Buffers and in elimination order.
  void apply(const Layout& layout, const double* u, double* out) const;

 private:
  /// Only orders and analyses.
  MatrixPair(const Sparse& K, const Sparse& M);

  Ordering ordering_;
  Sparse K_;
  Sparse M_;
  Panels panels_;
  std::unique_ptr<const Cholesky> mass_factor_;
  Vector<Complex> row_sums_;  ///< of K
  bool has_exact_row_sums_ = false;
};

}  // namespace ahat::detail
