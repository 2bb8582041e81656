#pragma once

#include <complex>
#include <vector>

#include "ahat/detail/archive.hpp"

#include "decoupled_solver.hpp"

namespace ahat::detail {

/// The Newton systems (B − L − J) X = R of an operator that has no direct solver for them, by
/// restarted GMRES. The preconditioner P = B − L − κ is the decoupled solve, with κ a mean of J, so
/// the iteration sees I − P⁻¹(J − κ) and never applies L.
class Krylov {
 public:
  Krylov(const Model& model, int stages);

  /// For a step of h from u. The mean of J is taken where u is large.
  void factor(DecoupledSolver& solver, double h, const Fields& u, const Fields& jacobian);

  /// Replaces R by X. False if the residual cannot be reduced by the factor `accuracy`.
  bool solve(DecoupledSolver& solver, Fields& x, double accuracy);

  void exchange(Archive& archive, const std::string& prefix);

 private:
  std::complex<double> mean_jacobian(const Fields& u) const;
  void apply(DecoupledSolver& solver, const Fields& in, Fields& out) const;

  /// One cycle from the residual `size` · basis_[0], which it replaces. Returns the new size.
  double cycle(DecoupledSolver& solver, Fields& x, double size, double goal);

  const Layout& layout_;
  const Fields* jacobian_ = nullptr;
  std::complex<double> kappa_ = 0;
  std::vector<Fields> basis_;
};

}  // namespace ahat::detail
