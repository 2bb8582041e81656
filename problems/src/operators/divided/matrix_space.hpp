#pragma once

#include <memory>
#include <string>

#include "domains/point_set.hpp"
#include "operators/divided/divided_pair.hpp"

namespace ahat::detail {

/// One rank's nodes of a mesh that is known by its matrices.
class MatrixSpace final : public PointSet {
 public:
  /// From this rank's rows of Hermitian matrices. Throws InputError unless M is positive definite
  /// and K positive semidefinite.
  MatrixSpace(const Sparse& K, const Sparse& M, const Eigen::MatrixXd& coordinates, LocalRange rows,
              const Ranks& ranks, const petsc::Context& context);

  double inner(const Fields& a, const Fields& b) const override;
  bool is_lumped() const override { return pair_->is_lumped(); }
  std::shared_ptr<const LinearOperator> laplacian(Complex c) const override;
  std::string class_evidence() const override { return evidence_; }
  void require_real() const override;

 private:
  void require_definite_mass(const Sparse& M) const;

  /// Returns how it is known.
  std::string require_semidefinite_stiffness(const Sparse& K) const;

  /// Why conjugate gradients do not find A definite, or nothing if they do.
  std::string fault_of(const petsc::Combination& A, petsc::Preconditioner* P) const;

  std::shared_ptr<DividedPair> pair_;
  Fields weights_;  ///< the diagonal of M
  bool is_stiffness_real_;
  bool is_mass_real_;
  std::string evidence_;
};

}  // namespace ahat::detail
