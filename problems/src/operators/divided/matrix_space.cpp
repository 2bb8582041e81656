#include "operators/divided/matrix_space.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "ahat/detail/random.hpp"
#include "ahat/error.hpp"

#include "domains/weighted_inner.hpp"
#include "operators/divided/krylov_operator.hpp"
#include "operators/mesh/matrix_checks.hpp"

// While conjugate gradients meet only positive curvature, their residual polynomial has only
// positive roots. It therefore cannot shrink the part of b along an eigenvector whose eigenvalue is
// not positive. A random b has about 1/√n of its length there. So if the residual falls by a factor
// f, the matrix is definite but for a chance of about f√n.

namespace ahat::detail {
namespace {

constexpr double test_reduction = 1e-10;

/// K + slack · diag(K) is tested, since K may be singular. A smaller slack would leave the
/// multigrid's coarsest system to rounding.
constexpr double test_slack = 1e-10;

/// A row with no positive diagonal entry must be 0 if that is allowed.
void require_positive_diagonal(const Sparse& a, LocalRange rows, const std::string& name,
                               bool may_be_zero) {
  const Vector<double> diagonal = diagonal_of(a, rows).real();
  for (Index i = 0; i < a.rows(); ++i) {
    if (diagonal[i] > 0 || (may_be_zero && a.row(i).cwiseAbs().sum() == 0)) continue;
    throw InputError(name,
                     fmt::format("the {} matrix is not positive {}definite: its diagonal is "
                                 "{} in row {}",
                                 name, may_be_zero ? "semi" : "", diagonal[i], rows.first + i + 1));
  }
}

}  // namespace

MatrixSpace::MatrixSpace(const Sparse& K, const Sparse& M, const Eigen::MatrixXd& coordinates,
                         LocalRange rows, const Ranks& ranks, const petsc::Context& context)
    : PointSet(ranks, rows, coordinates),
      weights_(layout().tiles(), real_scalar, 1),
      is_stiffness_real_(!ranks.any(!is_real(K))),
      is_mass_real_(!ranks.any(!is_real(M))) {
  checked_dimension(coordinates, K.rows());
  require_positive_diagonal(K, rows, "stiffness", true);
  require_positive_diagonal(M, rows, "mass", false);
  pair_ = std::make_shared<DividedPair>(context, layout(), K, M, sums_of_rows(K));
  layout().scatter(pair_->diagonal().data(), weights_);
  require_definite_mass(M);
  evidence_ = require_semidefinite_stiffness(K);
}

void MatrixSpace::require_definite_mass(const Sparse& M) const {
  const bool is_dominant = is_diagonally_dominant(M, layout().local_range().first, -test_slack);
  if (!layout().ranks().any(!is_dominant)) return;
  Vector<Complex> shift = -test_slack * pair_->diagonal();
  if (const std::string fault = fault_of({1, 0, span_of(shift)}, nullptr); !fault.empty()) {
    throw InputError("mass", "the mass matrix is not positive definite: " + fault);
  }
}

std::string MatrixSpace::require_semidefinite_stiffness(const Sparse& K) const {
  const LocalRange rows = layout().local_range();
  if (!layout().ranks().any(!is_diagonally_dominant(K, rows.first, assembly_rounding))) {
    return dominance_evidence;
  }
  Vector<Complex> shift = test_slack * diagonal_of(K, rows);
  std::ranges::replace(shift, Complex(0), Complex(1));
  const petsc::Combination A{0, 1, span_of(shift)};
  const std::string fault = fault_of(A, pair_->matrices().preconditioner(A, true).get());
  if (!fault.empty()) {
    throw InputError("stiffness", fmt::format("the stiffness matrix is not shown to be positive "
                                              "semidefinite: {}. Look for inverted elements, write "
                                              "the entries with 17 digits, and give a negative "
                                              "term as the potential or the rate",
                                              fault));
  }
  return fmt::format(
      "as conjugate gradients on K from a random start show, but for a chance of {:.0e}",
      test_reduction * std::sqrt(static_cast<double>(rows.total)));
}

std::string MatrixSpace::fault_of(const petsc::Combination& A, petsc::Preconditioner* P) const {
  Vector<Complex> b(layout().points());
  for (Index i = 0; i < b.size(); ++i) {
    b[i] = 2 * random_fraction(0, layout().local_range().first + i) - 1;
  }
  const auto [iterations, failure] =
      pair_->matrices().test_definite(A, P, test_reduction, span_of(b));
  if (failure.empty()) return {};
  return fmt::format("conjugate gradients end with {} after {} iterations", failure, iterations);
}

double MatrixSpace::inner(const Fields& a, const Fields& b) const {
  if (is_lumped()) return weighted_inner(layout(), weights_, a, b);
  Vector<Complex> x(layout().points());
  Vector<Complex> y(layout().points());
  const auto read = [&](const Fields& all, int field) {
    layout().for_each_tile([&](std::size_t tile) {
      gather_complex(layout(), tile, all[tile].scalars().field(field), x);
    });
  };
  double sum = 0;
  for (int field = 0; field < a[0].scalars().count; ++field) {
    read(b, field);
    pair_->matrices().multiply({1, 0}, span_of(x), span_of(y));
    read(a, field);
    sum += x.dot(y.cwiseProduct(pair_->diagonal())).real();
  }
  return layout().ranks().sum(sum);
}

std::shared_ptr<const LinearOperator> MatrixSpace::laplacian(Complex c) const {
  return krylov_operator(
      pair_, c, c.real() == 0 ? NumericalRange::imaginary_axis : NumericalRange::left_half_plane);
}

void MatrixSpace::require_real() const { require_real_matrices(is_stiffness_real_, is_mass_real_); }

}  // namespace ahat::detail
