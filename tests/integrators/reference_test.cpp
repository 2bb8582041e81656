// Both integrators beside a plain dense implementation that shares none of their machinery.

#include <functional>
#include <optional>
#include <string>

#include <Eigen/LU>

#include "integrators/problems.hpp"

namespace ahat::testing {
namespace {

using Matrix = Eigen::MatrixXcd;
using State = Eigen::VectorXcd;

/// u' = L u + N(u, t) u + f(t).
struct DenseSystem {
  Matrix L;
  std::function<State(const State&, double)> N;
  std::function<State(double)> f;
};

Matrix laplacian(const Grid& grid) {
  Matrix matrix = -2 * Matrix::Identity(grid.size(), grid.size());
  matrix.diagonal(1).setOnes();
  matrix.diagonal(-1).setOnes();
  return matrix / std::pow(grid.spacing(), 2);
}

/// The slopes, a column a stage, of U_i = u + h Σ_j a_ij ((L + γ_j) U_j + f_j); and U itself.
std::pair<Matrix, Matrix> linear_stages(const DenseSystem& system, const Method& method,
                                        const Matrix& gamma, const State& u, double t, double h) {
  const Index n = u.size();
  const int s = method.stages();
  Matrix matrix = Matrix::Identity(n * s, n * s);
  State right = u.replicate(s, 1);
  for (int k = 0; k < s; ++k) {
    for (int j = 0; j < s; ++j) {
      const double weight = h * method.A()[k][j];
      matrix.block(k * n, j * n, n, n) -= weight * system.L;
      matrix.block(k * n, j * n, n, n).diagonal() -= weight * gamma.col(j);
      right.segment(k * n, n) += weight * system.f(t + method.c()[j] * h);
    }
  }
  const State solution = matrix.partialPivLu().solve(right);
  const Matrix stages = solution.reshaped(n, s);
  Matrix slopes = system.L * stages + gamma.cwiseProduct(stages);
  for (int j = 0; j < s; ++j) slopes.col(j) += system.f(t + method.c()[j] * h);
  return {slopes, stages};
}

Matrix collocation_rates(const DenseSystem& system, const Method& method, const State& u, double t,
                         double h) {
  Matrix stages = u.replicate(1, method.stages());
  Matrix gamma = stages;
  for (double change = 1; change > 1e-14;) {
    for (int j = 0; j < method.stages(); ++j) {
      gamma.col(j) = system.N(stages.col(j), t + method.c()[j] * h);
    }
    const Matrix next = linear_stages(system, method, gamma, u, t, h).second;
    change = relative_error(stages, next);
    stages = next;
  }
  return gamma;
}

/// Collocation, or with a relaxation its linearly implicit method, by Γ ← DΓ + θN.
State dense_run(const DenseSystem& system, const Method& method,
                const std::optional<Relaxation>& relaxation, State u, double end, int steps) {
  const double h = end / steps;
  Matrix gamma;
  for (int n = 0; n < steps; ++n) {
    if (relaxation && n > 0) {
      const Matrix old = gamma;
      for (int k = 0; k < method.stages(); ++k) {
        gamma.col(k) = relaxation->theta()[k] * system.N(u, n * h);
        for (int j = 0; j < method.stages(); ++j)
          gamma.col(k) += relaxation->D()[k][j] * old.col(j);
      }
    } else {
      gamma = collocation_rates(system, method, u, n * h, h);
    }
    const Matrix slopes = linear_stages(system, method, gamma, u, n * h, h).first;
    for (int j = 0; j < method.stages(); ++j) u += h * method.b()[j] * slopes.col(j);
  }
  return u;
}

struct Choice {
  std::string nodes;
  std::string eigenvalues;  ///< empty for collocation
};

class Reference : public ::testing::TestWithParam<Choice> {
 protected:
  template <class Scalar>
  void compare(const Problem<Scalar>& problem, const DenseSystem& system, const Vector<Scalar>& u) {
    const Method method = nodes(GetParam().nodes);
    std::optional<Relaxation> relaxation;
    if (!GetParam().eigenvalues.empty()) relaxation.emplace(method, GetParam().eigenvalues);
    const Vector<Scalar> ours =
        relaxation ? solve(LinearlyImplicit(problem, *relaxation, uncertified), u, 0.5, 6)
                   : solve(Collocation(problem, method, uncertified), u, 0.5, 6);
    const State truth = dense_run(system, method, relaxation, u, 0.5, 6);
    EXPECT_LT(relative_error(State(ours), truth), 1e-12);
  }

  const Grid grid_ = Grid::dirichlet({-4, 5}, 13);
  const State x_ = grid_.coordinates();
};

TEST_P(Reference, Heat) {
  const auto problem =
      heat(grid_, {.diffusion = 0.7, .source = [](double x, double t) { return x * std::sin(t); }},
           [](double u, double x, double t) { return 1 - u * u + 0.1 * x * t; });
  const DenseSystem system{0.7 * laplacian(grid_),
                           [&](const State& u, double t) {
                             return State(1 - u.array().square() + 0.1 * t * x_.array());
                           },
                           [&](double t) { return State(std::sin(t) * x_); }};
  compare(problem, system, problem.sample([](double x) { return std::exp(-x * x); }));
}

TEST_P(Reference, Schroedinger) {
  const auto problem =
      schroedinger(grid_,
                   {.kinetic = 0.6,
                    .damping = 0.1,
                    .potential = [](double x, double t) { return x * t; },
                    .absorption = [](double x) { return x * x / 20; },
                    .source = [](double x, double t) { return Complex(x, t) / 10.0; }},
                   [](double rho) { return -rho; });
  const DenseSystem system{
      Complex(0.1, 0.6) * laplacian(grid_),
      [&](const State& u, double t) {
        return State(-i * (t * x_.array() - u.array().abs2()) - x_.array().square() / 20);
      },
      [&](double t) { return State(-i * (x_.array() + i * t) / 10); }};
  compare(problem, system, problem.sample([](double x) { return std::exp(i * x - x * x); }));
}

INSTANTIATE_TEST_SUITE_P(Methods, Reference,
                         ::testing::ValuesIn(std::vector<Choice>{
                             {"gauss:1", ""},
                             {"gauss:2", ""},
                             {"gauss:3", ""},
                             {"gauss:4", ""},
                             {"radau:1", ""},
                             {"radau:3", ""},
                             {"lobatto:2", ""},
                             {"lobatto:4", ""},
                             {"0", ""},
                             {"radau-left:3", ""},
                             {"-1/2,0,1", ""},
                             {"1/2,2", ""},
                             {"3-2*sqrt(2),1", ""},  // A has no basis of eigenvectors

                             {"1/2", "-1"},
                             {"1", "0"},
                             {"0", "1/2"},
                             {"0,1", "1/2,-1/2"},
                             {"gauss:2", "0,0"},
                             {"radau:3", "0,0,0"},
                             {"-1/2,0,1", "0,0,0"},
                             {"gauss:4", "0,1/2,i/2,-i/2"},
                             {"0,1/3,2/3,1", "0,1/4,1/2,3/4"}}),
                         [](const auto& info) { return std::to_string(info.index); });

}  // namespace
}  // namespace ahat::testing
