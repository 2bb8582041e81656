#include "backend.hpp"

#include <algorithm>
#include <cmath>
#include <exception>
#include <optional>

#include "ahat/detail/checks.hpp"

#include "multigrid.hpp"

namespace ahat::detail::petsc {
namespace {

/// Multigrid needs a few dozen iterations. So many mean that it does not suit the system.
constexpr PetscInt most_iterations = 500;

/// The residual that GMRES reckons with parts from the true one below this.
constexpr double deepest_reduction = 1e-10;

/// The options of the test of definiteness, which the user's own do not touch.
constexpr const char* test_prefix = "ahat_test_";

bool is_real_on_all(const Ranks& ranks, const Rows& rows) {
  return !ranks.any((rows.coeffs().imag() != 0).any());
}

/// To PETSc a complex system is a real one of twice the size, whose matrix and preconditioner are
/// calls back to this class.
class PetscMatrices final : public Matrices {
 public:
  explicit PetscMatrices(const MatricesDefinition& given)
      : comm_(given.ranks), prefix_(given.options_prefix) {
    const bool is_stiffness_real = is_real_on_all(given.ranks, given.K);
    const bool is_mass_real = is_real_on_all(given.ranks, given.M);
    Vector<Complex> mass_sums(given.M.rows());
    Vector<Complex> masses(given.M.rows());
    for (Index i = 0; i < masses.size(); ++i) {
      mass_sums[i] = given.M.row(i).sum();
      masses[i] = given.M.coeff(i, static_cast<Index>(given.rows.first) + i);
    }
    comm_.together([&] {
      partition_.emplace(matrix_of(comm_, given.K, Part::real), prefix_);
      K_.emplace(comm_, *partition_, given.K, is_stiffness_real, given.row_sums);
      M_.emplace(comm_, *partition_, given.M, is_mass_real,
                 std::span(mass_sums.data(), mass_sums.size()));
      b_ = partition_->complex_vector();
      x_ = partition_->complex_vector();
      masses_ = in_own_order({masses.data(), given.rows.count}).real();
      make_shell();
      solver_ = make_iteration(KSPGMRES, prefix_);
      check(KSPSetPCSide(solver_, PC_RIGHT));
      check(KSPSetFromOptions(solver_));
      check(KSPSetConvergenceTest(solver_, test_convergence, this, nullptr));
    });
  }

  void multiply(const Combination& A, std::span<const Complex> x, std::span<Complex> y) override {
    comm_.together([&] {
      set_system(A, nullptr, true);
      partition_->scatter(x, x_);
      multiply(x_, b_);
      partition_->gather(b_, y);
    });
  }

  std::shared_ptr<Preconditioner> preconditioner(const Combination& P, bool for_test) override {
    std::shared_ptr<Preconditioner> made;
    comm_.together([&] {
      Owned<Mat> matrix;
      K_->add_magnitude(P.stiffness.real(), matrix);
      M_->add_magnitude(P.mass.real(), matrix);
      if (!P.diagonal.empty()) {
        Owned<Vec> diagonal;
        check(MatCreateVecs(matrix, diagonal.out(), nullptr));
        const Eigen::ArrayXd values = in_own_order(P.diagonal).real();
        std::ranges::copy(values, Entries<double>(diagonal).data());
        check(MatDiagonalSet(matrix, diagonal, ADD_VALUES));
      }
      made = std::make_shared<RealPreconditioner>(matrix, for_test ? test_prefix : prefix_);
    });
    return made;
  }

  KrylovOutcome solve(const Combination& A, Preconditioner* P, KrylovGoal goal,
                      std::span<Complex> b) override {
    KrylovOutcome outcome;
    comm_.together([&] {
      set_system(A, P, true);
      goal_ = goal;
      guessed_gain_.reset();
      outcome = iterate(solver_, b);
      partition_->gather(x_, b);
    });
    return outcome;
  }

  KrylovOutcome test_definite(const Combination& A, Preconditioner* P, double factor,
                              std::span<const Complex> b) override {
    KrylovOutcome outcome;
    comm_.together([&] {
      set_system(A, P, false);
      const Owned<KSP> gradients = make_iteration(KSPCG, test_prefix);
      check(KSPSetNormType(gradients, KSP_NORM_UNPRECONDITIONED));
      // On a nearly singular matrix the residual may first grow by any factor.
      check(KSPSetTolerances(gradients, factor, 0, PETSC_MAX_REAL, most_iterations));
      outcome = iterate(gradients, b);
    });
    return outcome;
  }

 private:
  /// Exceptions must not pass through PETSc. One is thrown again once that has returned.
  template <class Work>
  PetscErrorCode called_back(const Work& work) noexcept {
    try {
      work();
      return 0;
    } catch (...) {
      pending_ = std::current_exception();
      return PETSC_ERR_LIB;
    }
  }

  static PetscErrorCode multiply_shell(Mat shell, Vec x, Vec y) {
    PetscMatrices* self = nullptr;
    PetscCall(MatShellGetContext(shell, &self));
    return self->called_back([&] { self->multiply(x, y); });
  }

  static PetscErrorCode precondition_shell(PC shell, Vec r, Vec z) {
    PetscMatrices* self = nullptr;
    PetscCall(PCShellGetContext(shell, &self));
    return self->called_back([&] { self->precondition(r, z); });
  }

  static PetscErrorCode test_convergence(KSP /*solver*/, PetscInt iteration, PetscReal residual,
                                         KSPConvergedReason* reason, void* context) {
    auto& self = *static_cast<PetscMatrices*>(context);
    if (iteration == 0) self.first_residual_ = residual;
    const double reduction =
        std::max(self.goal_.relative * self.guessed_gain_.value_or(0), deepest_reduction);
    const bool is_met = residual <= std::max(self.goal_.absolute, reduction * self.first_residual_);
    *reason = !std::isfinite(residual) ? KSP_DIVERGED_NANORINF
              : is_met                 ? KSP_CONVERGED_RTOL
                                       : KSP_CONVERGED_ITERATING;
    return 0;
  }

  void make_shell() {
    const PetscInt size = 2 * partition_->size();
    check(MatCreateShell(comm_, size, size, PETSC_DETERMINE, PETSC_DETERMINE, this, shell_.out()));
    check(MatShellSetOperation(shell_, MATOP_MULT, reinterpret_cast<void (*)()>(multiply_shell)));
  }

  /// The options for a PC belong to the multigrid, so the shell gets a prefix of its own.
  Owned<KSP> make_iteration(KSPType type, const std::string& prefix) {
    Owned<KSP> iteration;
    PC shell = nullptr;  // borrowed
    check(KSPCreate(comm_, iteration.out()));
    check(KSPSetOptionsPrefix(iteration, prefix.c_str()));
    check(KSPSetType(iteration, type));
    check(KSPSetOperators(iteration, shell_, shell_));
    check(
        KSPSetTolerances(iteration, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, most_iterations));
    check(KSPGetPC(iteration, &shell));
    check(PCSetOptionsPrefix(shell, "ahat_shell_"));
    check(PCSetType(shell, PCSHELL));
    check(PCShellSetContext(shell, this));
    check(PCShellSetApply(shell, precondition_shell));
    return iteration;
  }

  /// It leaves the solution in x_.
  KrylovOutcome iterate(KSP iteration, std::span<const Complex> b) {
    partition_->scatter(b, b_);
    check(VecZeroEntries(x_));
    const PetscErrorCode code = KSPSolve(iteration, b_, x_);
    if (pending_) std::rethrow_exception(std::exchange(pending_, nullptr));
    check(code);
    PetscInt iterations = 0;
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    check(KSPGetIterationNumber(iteration, &iterations));
    check(KSPGetConvergedReason(iteration, &reason));
    return {static_cast<int>(iterations), reason > 0 ? "" : KSPConvergedReasons[reason]};
  }

  Eigen::ArrayXcd in_own_order(std::span<const Complex> values) {
    partition_->scatter(values, b_);
    return as_complex(Entries<const double>(b_));
  }

  /// The preconditioned eigenvalues lie between 1 and e^(iθ). A real iteration also sees their
  /// conjugates, so they are turned by −θ/2, which makes the two sets one.
  void set_system(const Combination& A, Preconditioner* P, bool is_scaled) {
    mass_ = A.mass;
    stiffness_ = A.stiffness;
    has_diagonal_ = !A.diagonal.empty();
    if (has_diagonal_) diagonal_ = in_own_order(A.diagonal);
    preconditioner_ = static_cast<const RealPreconditioner*>(P);
    is_scaled_ = is_scaled;
    turn_ =
        P != nullptr && is_scaled ? std::polar(1.0, -std::arg(stiffness_ * K_->trace()) / 2) : 1;
  }

  void multiply(Vec x, Vec image) const {
    const Entries<double> entries(image);
    ComplexArray y = as_complex(entries);
    y.setZero();
    if (has_diagonal_) y = diagonal_ * as_complex(Entries<const double>(x));
    M_->add_product(mass_, x, y);
    K_->add_product(stiffness_, x, y);
    if (is_scaled_) y /= masses_;
  }

  /// The first vector is a multiple of b, and shows how large x will be.
  void precondition(Vec r, Vec result) {
    {
      const Entries<double> entries(result);
      ComplexArray z = as_complex(entries);
      z = turn_ * as_complex(Entries<const double>(r));
      if (is_scaled_ && preconditioner_ != nullptr) z *= masses_;
      if (!is_scaled_ && preconditioner_ == nullptr) z /= masses_;
      if (preconditioner_ != nullptr) preconditioner_->apply(z);
    }
    if (guessed_gain_) return;
    double before = 0;
    double after = 0;
    check(VecNorm(r, NORM_2, &before));
    check(VecNorm(result, NORM_2, &after));
    guessed_gain_ = after / before;
  }

  Communicator comm_;
  std::string prefix_;
  std::optional<Partition> partition_;
  std::optional<ComplexMatrix> K_;
  std::optional<ComplexMatrix> M_;
  Eigen::ArrayXd masses_;  ///< D
  Owned<Vec> b_;
  Owned<Vec> x_;
  Owned<Mat> shell_;
  Owned<KSP> solver_;

  // The present system.
  Complex mass_;
  Complex stiffness_;
  bool has_diagonal_ = false;
  Eigen::ArrayXcd diagonal_;
  bool is_scaled_ = true;  ///< by D⁻¹
  const RealPreconditioner* preconditioner_ = nullptr;
  Complex turn_ = 1;
  KrylovGoal goal_;
  double first_residual_ = 0;
  std::optional<double> guessed_gain_;  ///< ‖x‖/‖b‖
  std::exception_ptr pending_;
};

class PetscBackend final : public Backend {
 public:
  std::unique_ptr<Matrices> matrices(const MatricesDefinition& definition) override {
    return std::make_unique<PetscMatrices>(definition);
  }

  void finalize() override { end_session(); }
};

}  // namespace
}  // namespace ahat::detail::petsc

ahat::detail::petsc::Backend* ahat_petsc_backend() {
  static ahat::detail::petsc::PetscBackend backend;
  return &backend;
}
