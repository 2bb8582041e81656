#include <memory>
#include <utility>

#include "ahat/laplacian.hpp"
#include "ahat/sundials.hpp"

#include "dissipation.hpp"
#include "shifted_system.hpp"

namespace ahat::sundials {
namespace {

class MatrixLaplacian final : public Laplacian {
 public:
  MatrixLaplacian(std::shared_ptr<const Operator> op, Eigen::MatrixXd coordinates)
      : operator_(std::move(op)),
        weights_(balancing_weights(entries())),
        coordinates_(std::move(coordinates)) {
    require_symmetric();
  }

  Index size() const override { return entries().rows(); }
  Eigen::MatrixXd coordinates() const override { return coordinates_; }

  Complex inner(const ConstVectorRef<Complex>& a, const ConstVectorRef<Complex>& b) const override {
    return a.dot(weights_.cwiseProduct(b));
  }

  void apply(const ConstVectorRef<Complex>& u, VectorRef<Complex> out) const override {
    out.noalias() = entries() * u;
  }

  Solver shifted_solver(Complex tau) const override {
    const auto system = std::make_shared<ShiftedSystem>(operator_);
    system->factor(tau);
    return [system](const ConstVectorRef<Complex>& r, VectorRef<Complex> x) {
      x = r;
      system->solve(x);
    };
  }

 private:
  const Entries& entries() const { return operator_->L.entries; }

  /// Schrödinger's equation needs only Î-stability if Δ is symmetric, so every entry is checked.
  void require_symmetric() const {
    const Vector<double> root = weights_.cwiseProduct(entries().diagonal()).cwiseAbs().cwiseSqrt();
    for_each_entry(entries(), [&](Index i, Index j, double value) {
      const double mirror = entries().coeff(j, i);
      if (std::abs(weights_[i] * value - weights_[j] * mirror) <= 1e-10 * root[i] * root[j]) return;
      throw InputError(
          "laplacian",
          fmt::format("the matrix laplacian has {} at ({}, {}) and {} at ({}, {}), and "
                      "no weights make it symmetric: use make_problem() for it",
                      value, i, j, mirror, j, i));
    });
  }

  std::shared_ptr<const Operator> operator_;
  Vector<double> weights_;
  Eigen::MatrixXd coordinates_;
};

}  // namespace

Domain make_domain(SUNMatrix laplacian, SolverFactory linear_solver,
                   const Eigen::MatrixXd& coordinates) {
  return ahat::make_domain(std::make_shared<MatrixLaplacian>(
      std::make_shared<Operator>(laplacian, "laplacian", std::move(linear_solver)), coordinates));
}

}  // namespace ahat::sundials
