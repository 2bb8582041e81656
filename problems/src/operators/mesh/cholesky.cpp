#include "operators/mesh/cholesky.hpp"

#include <array>

#include <Eigen/SparseCholesky>

#include "ahat/detail/subnormals.hpp"

#include "operators/mesh/ldlt.hpp"

namespace ahat::detail {
namespace {

Eigen::Map<Vector<Complex>> complex_view(double* x, Index size) {
  return {reinterpret_cast<Complex*>(x), size};
}

class DiagonalCholesky final : public Cholesky {
 public:
  explicit DiagonalCholesky(const Sparse& a) : diagonal_(a.coeffs().real()) {}

  Vector<double> pivots() const override { return diagonal_; }

  void solve(double* x) const override {
    for (Index i = 0; i < 2 * diagonal_.size(); ++i) x[i] /= diagonal_[i / 2];
  }

 private:
  Vector<double> diagonal_;
};

class RealCholesky final : public Cholesky {
 public:
  RealCholesky(const Sparse& a, const Panels& panels) : size_(a.rows()), ldlt_(panels, 1) {
    ldlt_.factor(a, Sparse(size_, size_), std::array{Complex()});
  }

  Vector<double> pivots() const override {
    return Vector<double>::NullaryExpr(size_, [&](Index i) { return ldlt_.pivot(i).real(); });
  }

  void solve(double* x) const override { ldlt_.substitute(x); }

 private:
  Index size_;
  Ldlt ldlt_;
};

class ComplexCholesky final : public Cholesky {
 public:
  explicit ComplexCholesky(const Sparse& a) : ldlt_(a), pivots_(a.rows()) {
    // Eigen stops at a pivot that is zero, and leaves the rest unset.
    const Vector<Complex> d = ldlt_.vectorD();
    pivots_.setZero();
    for (Index i = 0; i < d.size() && d[i] != 0.0; ++i) pivots_[i] = d[i].real();
  }

  Vector<double> pivots() const override { return pivots_; }

  void solve(double* x) const override {
    auto y = complex_view(x, pivots_.size());
    ldlt_.matrixL().solveInPlace(y);
    y.array() /= pivots_.array();
    ldlt_.matrixU().solveInPlace(y);
  }

 private:
  Eigen::SimplicialLDLT<Eigen::SparseMatrix<Complex>, Eigen::Lower, Eigen::NaturalOrdering<int>>
      ldlt_;
  Vector<double> pivots_;
};

}  // namespace

std::unique_ptr<Cholesky> cholesky(const Sparse& a, const Panels& panels) {
  const FlushSubnormals flush;  // the factor of a mass matrix decays exponentially
  if (a.nonZeros() == a.rows()) return std::make_unique<DiagonalCholesky>(a);
  if (is_real(a)) return std::make_unique<RealCholesky>(a, panels);
  return std::make_unique<ComplexCholesky>(a);
}

}  // namespace ahat::detail
