#include "operators/mesh/conservative_operator.hpp"

#include "operators/mesh/mesh_solver.hpp"

namespace ahat::detail {

ConservativeForm::ConservativeForm(const Medium& medium)
    : phase(medium.common_phase()),
      alpha(medium.factor * phase.value_or(1)),
      range(medium.factor.real() == 0 && medium.damping == 0 ? NumericalRange::imaginary_axis
                                                             : NumericalRange::left_half_plane) {}

ConservativeOperator::ConservativeOperator(const Layout& layout, const Medium& medium)
    : layout_(layout), form_(medium) {}

std::unique_ptr<DirectSolver> ConservativeOperator::direct_solver(int systems) const {
  return mesh_solver(matrices(), layout_, alpha(), systems);
}

/// Each field has capacities of its own, so they are divided out.
SparseLaplacian ConservativeOperator::sparse_laplacian() const {
  SparseLaplacian laplacian = matrices().entries(alpha());
  for (SparseLaplacian::Entry& entry : laplacian.entries) {
    const double capacity = matrices().M().valuePtr()[entry.row].real();
    entry.stiffness /= capacity;
    if (entry.mass != 0.0) entry.mass = 1;
  }
  return laplacian;
}

const MatrixPair& ConservativeOperator::matrices() const {
  const std::scoped_lock lock(mutex_);
  if (!matrices_) matrices_ = make_matrices();
  return *matrices_;
}

std::unique_ptr<const MatrixPair> conservative_matrices(const Sparse& upper,
                                                        const Vector<Complex>& row_sums,
                                                        const Vector<double>& capacities) {
  MeshMatrices matrices{.K = upper + Sparse(upper.transpose()), .M = diagonal_matrix(capacities)};
  Sparse diagonal = matrices.M;
  diagonal.coeffs() = row_sums - matrices.K * Vector<Complex>::Ones(row_sums.size());
  matrices.K += diagonal;
  return std::make_unique<MatrixPair>(matrices, row_sums);
}

}  // namespace ahat::detail
