// An operator of your own: Allen–Cahn with the fractional Laplacian −(−d²/dx²)^s on (0, π).

#include <cmath>
#include <iostream>
#include <memory>
#include <numbers>

#include "ahat/ahat.hpp"
#include "ahat/laplacian.hpp"

using ahat::Complex;
using std::numbers::pi;

/// It multiplies sin(kx) by −k^(2s), so both it and its solves are diagonal in the sine basis.
class FractionalLaplacian : public ahat::Laplacian {
 public:
  using In = const ahat::ConstVectorRef<Complex>&;
  using Out = ahat::VectorRef<Complex>;

  FractionalLaplacian(ahat::Index points, double s)
      : k_(Eigen::VectorXd::LinSpaced(points, 1, static_cast<double>(points))),
        spacing_(pi / static_cast<double>(points + 1)),
        sines_((spacing_ * k_ * k_.transpose()).array().sin() * std::sqrt(2 * spacing_ / pi)),
        symbol_(-k_.array().pow(2 * s)) {}

  ahat::Index size() const override { return k_.size(); }
  Eigen::MatrixXd coordinates() const override { return spacing_ * k_; }
  Complex inner(In a, In b) const override { return spacing_ * a.dot(b); }

  void apply(In u, Out out) const override { out = sines_ * symbol_.cwiseProduct(sines_ * u); }

  Solver shifted_solver(Complex tau) const override {
    const Eigen::VectorXcd gain = (1 - tau * symbol_.array()).inverse();
    return [this, gain](In r, Out x) { x = sines_ * gain.cwiseProduct(sines_ * r); };
  }

 private:
  Eigen::VectorXd k_;
  double spacing_;
  Eigen::MatrixXd sines_;  // its own inverse
  Eigen::VectorXd symbol_;
};

int main() {
  const auto domain = ahat::make_domain(std::make_shared<FractionalLaplacian>(127, 0.5));

  // With s = 1/2, sin(3x) decays as exp(−3t).
  const auto linear = ahat::heat(domain, {});
  auto u = linear.sample([](double x) { return std::sin(3 * x); });
  const double initial_size = u.norm();
  ahat::Collocation decay(linear, ahat::radau(3));
  ahat::integrate(decay, u, {.end = 1, .steps = 40});
  std::cout << "decay rate " << std::log(initial_size / u.norm()) << '\n';

  const auto problem = ahat::heat(domain, {.diffusion = 0.1}, [](double v) { return 1 - v * v; });
  u = problem.sample([](double x) { return 0.1 * std::sin(2 * x); });
  ahat::LinearlyImplicit stepper(problem, ahat::radau(3));
  ahat::integrate(stepper, u, {.end = 10, .steps = 100});
  std::cout << "two phases, at " << u.minCoeff() << " and " << u.maxCoeff() << '\n';
}
