#pragma once

#include <memory>

#include "ahat/detail/layout.hpp"
#include "ahat/detail/linear_operator.hpp"

#include "operators/mesh/cholesky.hpp"
#include "operators/mesh/matrix_checks.hpp"
#include "operators/mesh/ordering.hpp"
#include "operators/mesh/panels.hpp"

namespace ahat::detail {

/// A mesh's matrices in elimination order, and all that its solvers share. One exists only if M is
/// positive definite and K is positive semidefinite.
class MatrixPair {
 public:
  explicit MatrixPair(const MeshMatrices& matrices);

  /// For matrices that are so by construction, and are not checked. The row sums are those that K
  /// has before its diagonal is rounded.
  MatrixPair(const MeshMatrices& matrices, const Vector<double>& row_sums);

  MatrixPair(const MatrixPair&) = delete;
  MatrixPair& operator=(const MatrixPair&) = delete;

  const Ordering& ordering() const { return ordering_; }
  const Panels& panels() const { return panels_; }
  const Sparse& K() const { return K_; }
  const Sparse& M() const { return M_; }
  const Vector<Complex>& row_sums() const { return row_sums_; }

  /// M is definite, so it stores its whole diagonal.
  bool is_lumped() const { return M_.nonZeros() == M_.rows(); }

  SparseLaplacian entries() const;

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
};

}  // namespace ahat::detail
