// The grids' operators, through the seam that the integrators use, against dense matrices.

#include <array>
#include <cmath>
#include <vector>

#include <omp.h>

#include "ahat/detail/model.hpp"
#include "ahat/heat.hpp"
#include "ahat/schroedinger.hpp"

#include "dense_laplacian.hpp"
#include "seam.hpp"
#include "support/errors.hpp"
#include "support/grids.hpp"

namespace ahat::testing {
namespace {

using Shape = std::vector<Index>;

constexpr Complex alpha{0.3, 2};

/// L = α Δ.
Seam complex_seam(const Grid& grid) {
  return Seam(schroedinger(grid, {.kinetic = alpha.imag(), .damping = alpha.real()}));
}

std::vector<State> random_states(const Grid& grid, std::size_t count) {
  std::vector<State> states(count);
  for (State& u : states) u = State::Random(grid.size());
  return states;
}

/// Shapes that leave strands, pencils and tiles ragged in every way, and that reach each transform.
class Shapes : public ::testing::TestWithParam<Shape> {
 protected:
  template <class Check>
  void for_each_grid(const Check& check) const {
    for (const auto& axes : boxes_of(GetParam())) {
      for (const Scheme scheme : schemes) {
        SCOPED_TRACE(name_of(axes, scheme));
        const Grid grid(axes, scheme);
        check(grid, DenseLaplacian(grid));
      }
    }
  }
};

TEST_P(Shapes, ApplyTheLaplacian) {
  for_each_grid([](const Grid& grid, const DenseLaplacian& laplacian) {
    const std::vector<State> u = random_states(grid, 3);
    const std::vector<State> complex = complex_seam(grid).apply(u, 2);
    const std::vector<State> real = Seam(heat(grid, {.diffusion = 2})).apply(u, 0);
    for (std::size_t i = 0; i < u.size(); ++i) {
      const State truth = laplacian(u[i]);
      const double rounding = 5e-15 * laplacian.norm() * u[i].norm();
      EXPECT_LT((complex[i] - alpha * truth).norm(), rounding);
      EXPECT_LT((real[i] - 2 * truth.real()).norm(), rounding);
    }
  });
}

TEST_P(Shapes, SolveShiftedSystemsOfEverySize) {
  for_each_grid([](const Grid& grid, const DenseLaplacian& laplacian) {
    // The last shift makes the system indefinite, as an imaginary eigenvalue of A does.
    std::vector<Complex> shifts{0, 1e-9, {0.2, -0.5}, {3e3, 1e3}, 1e10, -7.7 / alpha};
    for (Complex& shift : shifts) shift /= laplacian.norm();
    const std::vector<State> r = random_states(grid, shifts.size());
    const std::vector<State> x = complex_seam(grid).solve(shifts, r);
    for (std::size_t k = 0; k < shifts.size(); ++k) {
      const double size = 1 + std::abs(shifts[k] * alpha) * laplacian.norm();
      const State residual = r[k] - (x[k] - shifts[k] * alpha * laplacian(x[k]));
      // Rounding w moves q by about √q units in the last place.
      EXPECT_LT(residual.norm(), 1e-14 * std::sqrt(size) * (size * x[k].norm())) << "shift " << k;
      // No flux leaves such a box, so the sum must come through to rounding at any shift.
      if (std::ranges::count(grid.axes(), Boundary::dirichlet, &Axis::boundary) > 0) continue;
      EXPECT_LT(std::abs(x[k].sum() - r[k].sum()), 1e-14 * (x[k].lpNorm<1>() + r[k].lpNorm<1>()))
          << "shift " << k;
    }
  });
}

/// exp(zΔ) u by Taylor's series, for |z| ‖Δ‖ ≤ 1/20.
State series(const DenseLaplacian& laplacian, Complex z, State u) {
  State term = u;
  for (int k = 1; k <= 8; ++k) u += term = z / static_cast<double>(k) * laplacian(term);
  return u;
}

TEST_P(Shapes, FollowTheFlowBothWays) {
  for_each_grid([](const Grid& grid, const DenseLaplacian& laplacian) {
    const double tau = 0.05 / std::abs(alpha) / laplacian.norm();
    const State u = State::Random(grid.size());
    State truth = series(laplacian, tau * alpha, u);
    for (Index j = 0; j < u.size(); ++j) truth[j] *= Seam::weight(j);
    truth = series(laplacian, -0.7 * tau * alpha, truth);
    EXPECT_LT(relative_error(complex_seam(grid).flow(u, {tau, -0.7 * tau}), truth), 3e-15);
  });
}

std::string name_shape(const ::testing::TestParamInfo<Shape>& info) {
  std::string name;
  for (const Index n : info.param) name += (name.empty() ? "" : "x") + std::to_string(n);
  return name;
}

const std::vector<Shape> lines{{1},  {2},  {3},  {7},  {8},  {9},   {17},  {56},  {57}, {63},
                               {64}, {65}, {71}, {72}, {73}, {128}, {129}, {200}, {203}};
const std::vector<Shape> boxes{{1, 1},      {1, 9},     {9, 1},    {2, 2},     {70, 3},
                               {8, 8},      {13, 5},    {16, 31},  {24, 64},   {67, 10},
                               {10, 66},    {3, 130},   {1, 1, 1}, {2, 3, 4},  {7, 8, 9},
                               {11, 2, 16}, {4, 15, 1}, {3, 192},  {3, 2, 128}};

INSTANTIATE_TEST_SUITE_P(Lines, Shapes, ::testing::ValuesIn(lines), name_shape);
INSTANTIATE_TEST_SUITE_P(Boxes, Shapes, ::testing::ValuesIn(boxes), name_shape);

TEST(ShiftedSolve, IsTheIdentityWithoutDiffusion) {
  for (const Shape& shape : {Shape{11}, Shape{5, 6}}) {
    for (const auto& axes : boxes_of(shape)) {
      for (const Scheme scheme : schemes) {
        const Grid grid(axes, scheme);
        const std::vector<State> r = random_states(grid, 1);
        const std::vector<State> x = Seam(heat(grid, {.diffusion = 0})).solve({{1, 2}}, r);
        EXPECT_LT(relative_error(x[0], r[0]), 1e-15) << name_of(axes, scheme);
      }
    }
  }
}

TEST(ShiftedSolve, SurvivesAZeroOnTheDiagonal) {
  // With h = 1 and one point across, 1 − σΔ is (1 + 2σ) − σδ². Its diagonal vanishes at σ = −1/4,
  // its constant term at −1/2, and at −1/6 it has w = −1; none of them is singular.
  const Grid grid({{{0, 11}, 10}, {{0, 2}, 1}});
  const std::vector<Complex> shifts{-0.25, -0.5, -1.0 / 6};
  const std::vector<State> r = random_states(grid, shifts.size());
  const std::vector<State> x = Seam(heat(grid, {})).solve(shifts, r);
  for (std::size_t k = 0; k < shifts.size(); ++k) {
    EXPECT_LT(relative_error(x[k] - shifts[k] * DenseLaplacian(grid)(x[k]), r[k]), 1e-13) << k;
  }
}

TEST(Threads, DoNotChangeABit) {
  const int threads_before = omp_get_max_threads();
  for (const Shape& shape :
       {Shape{227, 219}, Shape{9901, 5}, Shape{257, 192}, Shape{11, 4481}, Shape{39, 35, 37}}) {
    for (const Scheme scheme : {Scheme::fd4, Scheme::spectral}) {
      const std::vector<Axis> axes = boxes_of(shape)[5];
      const std::vector<State> r = random_states(Grid(axes), 2);
      const auto results = [&](int threads) {
        omp_set_num_threads(threads);
        const Seam seam = complex_seam(Grid(axes, scheme));
        EXPECT_EQ(seam.model().layout().threads(), threads);
        return std::array{seam.apply(r, 2), seam.solve({0.1, {0.01, 0.02}}, r),
                          std::vector{seam.flow(r[0], {1e-4, 2e-4})}};
      };
      const auto serial = results(1);
      EXPECT_TRUE(results(2) == serial) << name_of(axes, scheme);
      EXPECT_TRUE(results(3) == serial) << name_of(axes, scheme);
    }
  }
  omp_set_num_threads(threads_before);
}

}  // namespace
}  // namespace ahat::testing
