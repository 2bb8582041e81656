#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include <Eigen/SparseCore>

#include "ahat/detail/ranks.hpp"
#include "ahat/vector.hpp"

// All that the library knows of PETSc. adapters/petsc implements it, as a module that is loaded
// when a run first needs it.
//
// A vector here is one rank's range of the nodes, in the user's order. All ranks make every call
// together. An error of PETSc is thrown on all of them.

namespace ahat::detail::petsc {

/// One rank's rows of a matrix, with the columns of all.
using Rows = Eigen::SparseMatrix<Complex, Eigen::RowMajor>;

/// The matrix mass · M + stiffness · K + diag(diagonal). An empty diagonal is 0.
struct Combination {
  Complex mass;
  Complex stiffness;
  std::span<const Complex> diagonal{};
};

/// One cycle of algebraic multigrid, or the preconditioner that PETSc's options name.
class Preconditioner {
 public:
  virtual ~Preconditioner() = default;
};

/// An iteration stops once its residual is below either of these.
struct KrylovGoal {
  double relative = 0;  ///< to the preconditioner's guess of the solution
  double absolute = 0;
};

struct KrylovOutcome {
  int iterations = 0;
  std::string failure{};  ///< PETSc's reason, such as DIVERGED_ITS. It is empty after convergence.
};

/// K and M, partitioned by their graph. Below, D is the diagonal of M.
class Matrices {
 public:
  virtual ~Matrices() = default;

  /// y = D⁻¹A x, with K in differences of neighbours, so that its size does not multiply the
  /// rounding of a smooth x.
  virtual void multiply(const Combination& A, std::span<const Complex> x, std::span<Complex> y) = 0;

  /// For a combination of positive numbers, in which M and K stand for real, semidefinite matrices
  /// of their size. One `for_test` is symmetric, whatever the user's options.
  virtual std::shared_ptr<Preconditioner> preconditioner(const Combination& P, bool for_test) = 0;

  /// Replaces b by the solution of D⁻¹A x = b, whose l2 residual meets the goal. Without a
  /// preconditioner it takes D.
  virtual KrylovOutcome solve(const Combination& A, Preconditioner* P, KrylovGoal goal,
                              std::span<Complex> b) = 0;

  /// Runs conjugate gradients on a Hermitian A x = b, until the residual has fallen by the factor.
  /// They fail if they meet a direction in which A is not positive.
  virtual KrylovOutcome test_definite(const Combination& A, Preconditioner* P, double factor,
                                      std::span<const Complex> b) = 0;
};

struct MatricesDefinition {
  const Ranks& ranks;
  LocalRange rows;
  const Rows& K;                      ///< Its pattern is symmetric, and covers that of M.
  std::span<const Complex> row_sums;  ///< of K, before its diagonal was rounded
  const Rows& M;
  std::string options_prefix;
};

class Backend {
 public:
  /// Starts PETSc, unless the program has.
  virtual std::unique_ptr<Matrices> matrices(const MatricesDefinition& definition) = 0;

  /// Ends PETSc, if it was started here.
  virtual void finalize() = 0;

 protected:
  ~Backend() = default;
};

/// The module's file, and its function that returns the Backend.
inline constexpr const char* module_file = "libahat-petsc.so";
inline constexpr const char* module_entry = "ahat_petsc_backend";

/// What the solves on one domain have done in this process.
struct Counts {
  std::int64_t solves = 0;
  std::int64_t iterations = 0;
  std::int64_t preconditioners = 0;
  std::int64_t failures = 0;
  std::string last_failure{};
};

/// What the operators of one domain share.
struct Context {
  Backend* backend;
  std::string options_prefix{};
  std::shared_ptr<const Ranks> ranks{};  ///< if nothing else keeps them alive
  std::shared_ptr<Counts> counts = std::make_shared<Counts>();
};

}  // namespace ahat::detail::petsc
