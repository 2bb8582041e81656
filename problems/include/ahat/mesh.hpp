#pragma once

#include <Eigen/SparseCore>

#include "ahat/domain.hpp"
#include "ahat/vector.hpp"

namespace ahat {

/// The nodes of a mesh, known by its stiffness matrix K and its mass matrix M. Δ is −M⁻¹K, the
/// inner product is u* M v, and pointwise terms act on nodal values.
///
/// Schrödinger's equation with a potential or a nonlinearity conserves mass only if M is diagonal.
class Mesh : public Domain {
 public:
  /// Any of Eigen's sparse matrices or expressions, real or complex, with both triangles filled.
  class Matrix {
   public:
    Matrix() = default;

    template <class Derived>
    Matrix(const Eigen::SparseMatrixBase<Derived>& matrix)
        : entries_(matrix.derived().template cast<Complex>()) {}

   private:
    friend Mesh;
    Eigen::SparseMatrix<Complex> entries_;
  };

  /// An empty `mass` is the identity. `coordinates` has a row of 1 to 3 numbers for each node, and
  /// without it the dimension is 0.
  ///
  /// Throws InputError unless both matrices are Hermitian to rounding, M is positive definite and
  /// K is positive semidefinite. Only schroedinger() takes a mesh whose entries are not all real.
  explicit Mesh(const Matrix& stiffness, const Matrix& mass = {},
                const Eigen::MatrixXd& coordinates = {});
};

}  // namespace ahat
