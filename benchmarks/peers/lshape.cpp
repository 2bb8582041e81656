#include <algorithm>
#include <stdexcept>

#include "../mesh/refined_l_shape.hpp"
#include "sparse_lu.hpp"
#include "workload.hpp"

namespace ahat::peers {
namespace {

using Matrix = Eigen::SparseMatrix<double>;

/// i u_t = M⁻¹K u/2 + 20 |u|² u on the L-shaped mesh, from a packet that runs at the corner.
class LShape final : public Schroedinger {
 public:
  explicit LShape(const l_shape::Elements& elements)
      : stiffness_(elements.stiffness),
        n_(stiffness_.rows()),
        weight_(0.5 * elements.lumped_mass.diagonal().cwiseInverse()),
        lu_({stiffness_.outerIndexPtr(), stiffness_.outerIndexPtr() + n_ + 1},
            {stiffness_.innerIndexPtr(), stiffness_.innerIndexPtr() + stiffness_.nonZeros()}) {
    banded = false;
    end = 0.03;
    coupling = 20;
    potential.resize(n_);
    u.resize(2 * n_);
    for (long j = 0; j < n_; ++j) {
      const double x = elements.coordinates(j, 0), y = elements.coordinates(j, 1);
      as_complex(u.data())[j] =
          std::exp(Complex(-80 * (square(x + 0.47) + square(y - 0.47)), 8 * x - 6 * y));
    }
  }

  Reals eigenvalues() const override { no_transform(); }
  void forward(Out, Out) override { no_transform(); }

  void rhs(In y, Out f) override {
    const Complex* const v = as_complex(y);
    apply(v, f, [&](long j) { return coupling * density(v[j]) * v[j]; });
  }

  void linear(In y, Out f) override {
    apply(as_complex(y), f, [](long) { return Complex(); });
  }

  void jacobian_times(In y, In direction, Out product) override {
    const Complex* const v = as_complex(y);
    const Complex* const d = as_complex(direction);
    apply(d, product, [&](long j) {
      return coupling * (2 * density(v[j]) * d[j] + v[j] * v[j] * std::conj(d[j]));
    });
  }

  void factor(double gamma, In) override {
    entries_.clear();
    for (long j = 0; j < n_; ++j) {
      for (Matrix::InnerIterator k(stiffness_, j); k; ++k) {
        entries_.push_back(k.row() == j ? 1 : 0);
        entries_.push_back(gamma * weight_[k.row()] * k.value());
      }
    }
    lu_.factor(entries_.data());
  }

  void solve(In b, Out x) override {
    if (x != b) std::copy_n(b, 2 * n_, x);
    lu_.solve(x);
  }

 private:
  [[noreturn]] static void no_transform() {
    throw std::invalid_argument("no fast transform diagonalises the Laplacian of a mesh");
  }

  static double density(Complex z) { return square(z.real()) + square(z.imag()); }

  /// f = −i (M⁻¹K v/2 + extra). K is symmetric, so its columns serve as its rows.
  template <class Extra>
  void apply(const Complex* v, Out f, Extra extra) const {
    for (long j = 0; j < n_; ++j) {
      Complex sum = 0;
      for (Matrix::InnerIterator k(stiffness_, j); k; ++k) sum += k.value() * v[k.row()];
      sum = weight_[j] * sum + extra(j);
      as_complex(f)[j] = {sum.imag(), -sum.real()};
    }
  }

  Matrix stiffness_;
  long n_;
  Eigen::VectorXd weight_;  ///< M⁻¹/2
  SparseLu lu_;
  Reals entries_;
};

}  // namespace

std::unique_ptr<Workload> lshape() {
  return std::make_unique<LShape>(benchmarks::refined_l_shape());
}

}  // namespace ahat::peers
