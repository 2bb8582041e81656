// Fixed-point iteration and Newton's method, each alone, on steps whose roots are known.

#include "implicit/stages.hpp"
#include "integrators/problems.hpp"

namespace ahat::testing {
namespace {

using detail::Status;

/// One step of implicit Euler of size 1, U = u + F(U), from Z = 0.
template <class Scalar>
class EulerStep {
 public:
  EulerStep(const Problem<Scalar>& problem, const Vector<Scalar>& u)
      : model_(model_of(problem)),
        u_(model_->fields(1)),
        linear_(model_->fields(1)),
        stages_(*model_, certify(radau(1), problem.problem_class()), LinearSolver::automatic,
                work) {
    model_->layout().scatter(reinterpret_cast<const double*>(u.data()), u_);
    stages_.equations().solver().apply_linear(u_, linear_);
    stages_.equations().set_step({&u_, &linear_, 0, 1}, stages_.true_terms());
  }

  Status by_fixed_point(Complex kappa, double tolerance) {
    return detail::FixedPoint(*model_, stages_.equations(), 1, work)
        .solve(stages_.increments(), kappa, {tolerance});
  }

  Status by_newton(double tolerance, bool continuation = false) {
    detail::Newton newton(*model_, stages_.equations(), stages_.solver().growth(), 1, work);
    const detail::SolveGoal goal{.tolerance = tolerance, .is_step_fixed = true};
    return continuation ? newton.solve_by_continuation(stages_.increments(), goal)
                        : newton.solve(stages_.increments(), goal);
  }

  Vector<Scalar> root() {
    const detail::Layout& layout = model_->layout();
    detail::Fields stage = model_->fields(1);
    layout.copy(u_, stage);
    layout.add(1, stages_.increments(), stage);
    Vector<Scalar> values(layout.points());
    layout.gather(stage, reinterpret_cast<double*>(values.data()));
    return values;
  }

  Work work;

 private:
  std::shared_ptr<const detail::Model> model_;
  detail::Fields u_;
  detail::Fields linear_;
  detail::Stages stages_;
};

/// Two points with no diffusion: x = 0 and x = 1.
Problem<double> two_points(const Function<double>& reaction) {
  return heat(Grid::periodic({0, 2}, 2), {.diffusion = 0, .reaction = reaction});
}

TEST(FixedPoint, LeavesAboutTheErrorThatItIsAllowed) {
  const auto problem = two_points([](double u) { return -u * u / 8; });
  for (const double tolerance : {1e-3, 1e-8, 1e-15}) {
    EulerStep step(problem, problem.sample(1));
    ASSERT_EQ(step.by_fixed_point(0, tolerance), Status::ok);
    EXPECT_NEAR(step.root()[0], std::sqrt(24) - 4, tolerance);
    EXPECT_LE(step.work.iterations, 2 + std::log(tolerance) / std::log(0.23));
  }
}

// With κ in the middle of the range, the soft point moves by 1e-10 in an iteration.
TEST(FixedPoint, DoesNotTakeASmallChangeForASmallError) {
  const auto problem = two_points([](double u, double x) { return x < 0.5 ? -u : 1e10 * (1 - u); });
  EulerStep step(problem, problem.sample(1));
  EXPECT_EQ(step.by_fixed_point(-5e9, 1e-3), Status::not_converged);
  EXPECT_LE(step.work.iterations, 10);
}

TEST(FixedPoint, GivesUpSoonWhenItDiverges) {
  const auto problem = two_points([](double u) { return -3 * u; });
  EulerStep step(problem, problem.sample(1));
  EXPECT_EQ(step.by_fixed_point(0, 1e-6), Status::not_converged);
  EXPECT_LE(step.work.iterations, 10);
}

TEST(Newton, SolvesASoftPointBesideAStiffOne) {
  const auto problem = two_points([](double u, double x) { return x < 0.5 ? -u : 1e10 * (3 - u); });
  EulerStep step(problem, problem.sample(1));
  ASSERT_EQ(step.by_newton(1e-14), Status::ok);
  EXPECT_NEAR(step.root()[0], 0.5, 1e-13);
  EXPECT_NEAR(step.root()[1], (1 + 3e10) / (1 + 1e10), 1e-13);
  EXPECT_LE(step.work.newton_steps, 3);
}

// At u = 0 the tangent is −1e9, which makes the residual of 2 look like an error of 2e-9.
TEST(Newton, DoesNotTrustTheTangentOfATermThatSaturates) {
  const auto problem =
      two_points([](double u, double x) { return x < 0.5 ? 2 - u / (u + 1e-9) : 0; });
  EulerStep step(problem, problem.sample([](double x) { return x; }));
  ASSERT_EQ(step.by_newton(1e-4), Status::ok);
  EXPECT_NEAR(step.root()[0], 1, 1e-3);
}

// U = 1 − 14 U/(U + K) has the roots K/13 and −13, nearly, with the pole between them.
TEST(Newton, StaysOnItsSideOfAPole) {
  constexpr double K = 1e-4;
  const auto problem = two_points([](double u) { return -14 * u / (u + K); });
  EulerStep step(problem, problem.sample(1));
  ASSERT_EQ(step.by_newton(1e-14), Status::ok);
  EXPECT_NEAR(step.root()[0], 2 * K / (13 + K + std::sqrt((13 + K) * (13 + K) + 4 * K)), 1e-13);
}

TEST(Newton, FindsTheRootOfASquareRootAndOfAJump) {
  const auto problem = two_points([](double u, double x) {
    return x < 0.5 ? -400 * std::sqrt(std::max(u, 0.0)) : (u < 1.5 ? 20 : 0);
  });
  EulerStep step(problem, problem.sample(1));
  ASSERT_EQ(step.by_newton(1e-7), Status::ok);
  EXPECT_NEAR(step.root()[0], std::pow(std::sqrt(40001) - 200, 2), 1e-7);
  EXPECT_NEAR(step.root()[1], 1.5, 1e-7);
}

// From 0.01, the iteration converges at once to the unstable root near 0.
TEST(Newton, FindsOutARootBeyondThePoleOfTheMethod) {
  const auto problem = two_points([](double u) { return 100 * u * (1 - u * u); });
  EulerStep step(problem, problem.sample(0.01));
  EXPECT_EQ(step.by_newton(1e-12), Status::false_root);
  ASSERT_EQ(step.by_newton(1e-12, true), Status::ok);
  const double y = step.root()[0];
  EXPECT_GT(y, 0.99);
  EXPECT_NEAR(y - 100 * y * (1 - y * y), 0.01, 1e-9);
}

TEST(Newton, TakesAHardWallInFewIterationsWithEveryScheme) {
  for (const Scheme scheme : {Scheme::fd2, Scheme::fd4, Scheme::spectral}) {
    for (const Index points : {20, 60}) {
      const Grid grid({{{0, 1}, points}, {{0, 1}, points}}, scheme);
      const auto wall = [](double x, double y) {
        return std::hypot(x - 0.6, y - 0.5) < 0.2 ? 1e10 : 0;
      };
      const auto problem = schroedinger(grid, {.kinetic = 1, .potential = wall});
      const auto u =
          problem.sample([](double x, double y) { return x < 0.3 ? x * y * (1 - y) : 0; });
      EulerStep step(problem, u);
      ASSERT_EQ(step.by_newton(1e-12), Status::ok);
      EXPECT_LT(step.work.iterations, 300);
      // ⟨U, U − u⟩ = −i ⟨U, H U⟩.
      const Vector<Complex> root = step.root();
      const double cell = grid.spacing(0) * grid.spacing(1);
      EXPECT_LT(std::abs(cell * root.dot(root - u) / problem.energy(root) + i), 1e-8);
    }
  }
}

}  // namespace
}  // namespace ahat::testing
