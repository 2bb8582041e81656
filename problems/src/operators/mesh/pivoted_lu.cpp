#include "operators/mesh/pivoted_lu.hpp"

#include <array>
#include <new>
#include <vector>

#include <fmt/format.h>
#include <umfpack.h>

#include "ahat/error.hpp"

#include "operators/mesh/matrix_pair.hpp"

namespace ahat::detail {
namespace {

void require_success(SuiteSparse_long status) {
  if (status == UMFPACK_ERROR_out_of_memory) throw std::bad_alloc();
  if (status < UMFPACK_OK) throw Error(fmt::format("UMFPACK failed with status {}", status));
}

class PivotedLu final : public Factors {
 public:
  PivotedLu() {
    umfpack_zl_defaults(control_.data());
    control_[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    control_[UMFPACK_ORDERING] = UMFPACK_ORDERING_NONE;  // the matrices come ordered
    // Stricter pivots than the default's, in place of refinement that would double a solve.
    control_[UMFPACK_SYM_PIVOT_TOLERANCE] = 0.05;
    control_[UMFPACK_IRSTEP] = 0;
  }
  PivotedLu(const PivotedLu&) = delete;
  PivotedLu& operator=(const PivotedLu&) = delete;
  ~PivotedLu() override {
    umfpack_zl_free_numeric(&numeric_);
    umfpack_zl_free_symbolic(&symbolic_);
  }

  void factor(const Sparse& M, const Sparse& K, std::span<const Complex> tau) override {
    factor_matrix(M + tau[0] * K, UMFPACK_DEFAULT_SCALE);
  }

  /// A large d scales columns, which does not affect pivoting. Scaling the rows by their sums would
  /// shrink those beside a high potential wall, and so reject their good pivots.
  bool factor_with(const MatrixPair& pair, std::span<const Complex> tau,
                   const PointwiseTerm& term) override {
    const Vector<Complex> diagonal = 1.0 - term.sigma[0] * term.d.array();
    const Sparse mass = pair.M() * diagonal.asDiagonal();
    factor_matrix(mass + tau[0] * pair.K(), UMFPACK_SCALE_NONE);
    return true;
  }

  void solve(double* x) override {
    std::copy_n(x, right_side_.size(), right_side_.begin());
    require_success(umfpack_zl_wsolve(UMFPACK_A, nullptr, nullptr, nullptr, nullptr, x, nullptr,
                                      right_side_.data(), nullptr, numeric_, control_.data(),
                                      nullptr, index_work_.data(), work_.data()));
  }

 private:
  void factor_matrix(const Eigen::SparseMatrix<Complex, Eigen::ColMajor, SuiteSparse_long>& a,
                     int row_scaling) {
    const Index n = a.rows();
    const auto* values = reinterpret_cast<const double*>(a.valuePtr());
    if (symbolic_ == nullptr) {
      require_success(umfpack_zl_symbolic(n, n, a.outerIndexPtr(), a.innerIndexPtr(), values,
                                          nullptr, &symbolic_, control_.data(), nullptr));
    }
    control_[UMFPACK_SCALE] = row_scaling;
    umfpack_zl_free_numeric(&numeric_);
    require_success(umfpack_zl_numeric(a.outerIndexPtr(), a.innerIndexPtr(), values, nullptr,
                                       symbolic_, &numeric_, control_.data(), nullptr));
    right_side_.resize(2 * n);
    work_.resize(4 * n);
    index_work_.resize(n);
  }

  std::array<double, UMFPACK_CONTROL> control_{};
  void* symbolic_ = nullptr;
  void* numeric_ = nullptr;
  std::vector<double> right_side_;
  std::vector<double> work_;
  std::vector<SuiteSparse_long> index_work_;
};

}  // namespace

std::unique_ptr<Factors> pivoted_lu() { return std::make_unique<PivotedLu>(); }

}  // namespace ahat::detail
