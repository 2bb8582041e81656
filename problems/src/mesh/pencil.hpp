#pragma once

#include <memory>

#include "ahat/detail/layout.hpp"

#include "mesh/cholesky.hpp"
#include "mesh/matrix_checks.hpp"
#include "mesh/ordering.hpp"
#include "mesh/panels.hpp"

namespace ahat::detail {

/// A mesh's matrices in elimination order, and all that its solvers share. One exists only if M is
/// positive definite and K is positive semidefinite.
class MatrixPencil {
 public:
  explicit MatrixPencil(const MeshMatrices& matrices);

  /// For matrices that are so by construction, and are not checked. The row sums are those that K
  /// has before its diagonal is rounded.
  MatrixPencil(const MeshMatrices& matrices, const Vector<double>& row_sums);

  MatrixPencil(const MatrixPencil&) = delete;
  MatrixPencil& operator=(const MatrixPencil&) = delete;

  const Ordering& ordering() const { return ordering_; }
  const Panels& panels() const { return panels_; }
  const Sparse& K() const { return K_; }
  const Sparse& M() const { return M_; }
  const Vector<Complex>& row_sums() const { return row_sums_; }

  /// M is definite, so it stores its whole diagonal.
  bool is_lumped() const { return M_.nonZeros() == M_.rows(); }

  /// out = M⁻¹K u = −Δu, for complex numbers in Buffers and in elimination order.
  void apply(const Layout& layout, const double* u, double* out) const;

 private:
  /// Only orders and analyses.
  MatrixPencil(const Sparse& K, const Sparse& M);

  Ordering ordering_;
  Sparse K_;
  Sparse M_;
  Panels panels_;
  std::unique_ptr<const Cholesky> mass_factor_;
  Vector<Complex> row_sums_;  ///< of K
};

}  // namespace ahat::detail
