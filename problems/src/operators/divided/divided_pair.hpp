#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "ahat/detail/layout.hpp"
#include "ahat/detail/petsc_backend.hpp"

#include "operators/mesh/sparse.hpp"

namespace ahat::detail {

/// A mesh's K and M on PETSc, and all that its solvers share. All ranks call it together. Below, D
/// is the diagonal of M.
class DividedPair {
 public:
  /// From this rank's rows, which it does not keep. D must be positive.
  DividedPair(petsc::Context context, const Layout& layout, const Sparse& K, const Sparse& M,
              const Vector<Complex>& row_sums);

  const Layout& layout() const { return layout_; }
  petsc::Matrices& matrices() const { return *matrices_; }
  const Vector<double>& diagonal() const { return diagonal_; }
  bool is_lumped() const { return is_lumped_; }

  /// Gershgorin's bound on the eigenvalues of D⁻¹K.
  double radius() const { return radius_; }

  /// Multigrid for M + tK, with the power of 2 that is nearest to `tau` for t. Solvers with similar
  /// shifts so share one, and the choice does not depend on earlier steps.
  std::shared_ptr<petsc::Preconditioner> multigrid_near(double tau);

  /// A new one for these positive numbers.
  std::shared_ptr<petsc::Preconditioner> multigrid(const petsc::Combination& P);

  /// x ← the solution of D⁻¹A x = b. `gain` bounds the norm of that inverse. Returns the bound that
  /// the true residual gives for the relative error, which is infinite if the iteration has failed.
  /// It is above the tolerance only if rounding leaves no smaller residual.
  double solve(const petsc::Combination& A, petsc::Preconditioner* P, double gain, double tolerance,
               std::span<Complex> values);

  /// y = M⁻¹K x. It is NaN if M cannot be inverted.
  void apply(std::span<const Complex> x, std::span<Complex> y);

 private:
  double norm(const ConstVectorRef<Complex>& x) const;
  double fail(std::string reason) const;

  petsc::Context context_;
  const Layout& layout_;
  Vector<double> diagonal_;
  bool is_lumped_;
  double radius_;
  std::unique_ptr<petsc::Matrices> matrices_;
  std::mutex mutex_;                                              ///< for all below, and the counts
  std::map<int, std::weak_ptr<petsc::Preconditioner>> by_power_;  ///< of 2
  Vector<Complex> right_side_;
  Vector<Complex> residual_;
};

inline std::span<Complex> span_of(Vector<Complex>& x) { return {x.data(), x.data() + x.size()}; }

}  // namespace ahat::detail
