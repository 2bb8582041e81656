#include <cmath>
#include <string>

#include <fmt/format.h>

#include "fields/operators/checks.hpp"

namespace ahat::testing {
namespace {

Problem<Complex> rotating_trap(const Grid& grid) {
  return schroedinger(grid, {.potential = Formula("(x^2 + y^2)/2"), .rotation = 0.5});
}

const std::string swinging =
    "exp(-((x*cos(t/2) - y*sin(t/2) - cos(t))^2 + (x*sin(t/2) + y*cos(t/2))^2)/2"
    " - i*(t + (x*cos(t/2) - y*sin(t/2))*sin(t) - sin(2*t)/4))";

TEST(Rotation, KeepsTheOrderOfCollocation) {
  for (const Boundary boundary : {Boundary::periodic, Boundary::dirichlet}) {
    const auto problem =
        rotating_trap(Grid({{{-7, 7}, 31, boundary}, circle(32, 7)}, Scheme::spectral));
    expect_orders(problem, swinging, 1, 8);
  }
}

TEST(Rotation, HasTheOrderOfTheScheme) {
  for (const auto& [scheme, order] : {std::pair{Scheme::fd2, 2}, {Scheme::fd4, 4}}) {
    const auto error = [s = scheme](Index cells) {
      const auto problem = rotating_trap(Grid({circle(cells, 7), {{-7, 7}, cells - 1}}, s));
      return error_of(Collocation(problem, gauss(3)), problem, swinging, {.end = 0.1, .steps = 2});
    };
    EXPECT_NEAR(std::log2(error(40) / error(80)), order, 0.2);
  }
}

TEST(Rotation, KeepsTheOrderOfSplitting) {
  const auto problem = rotating_trap(Grid({circle(48, 9), circle(64, 9)}, Scheme::spectral));
  const Formula exact(swinging);
  for (const int order : {2, 4}) {
    const auto make = [&] { return Splitting(problem, order); };
    EXPECT_NEAR(measured_order(make, problem.sample(exact), problem.sample(exact, 2), 2, 8), order,
                0.15);
  }
  EXPECT_LT(error_of(Splitting(problem, 8), problem, swinging, {.end = 2, .steps = 10}), 1e-10);
}

/// A Gaussian spreads by c Δ, while its centre goes round.
TEST(Rotation, HasAnExactFlowAtAnyAngle) {
  for (const std::vector<Axis>& axes :
       {std::vector{circle(48, 9), circle(64, 9)},
        {circle(67, 9), {{-9, 10}, 50, Boundary::periodic}},
        {circle(50, 9), circle(48, 9), {{0, pi}, 3, Boundary::dirichlet}}}) {
    for (const double omega : {0.5, -7.0, 100.0}) {
      const auto problem = schroedinger(Grid(axes, Scheme::spectral),
                                        {.kinetic = 0.3, .damping = 0.1, .rotation = omega});
      std::string exact = fmt::format("exp(-((x - cos({0}*t))^2 + (y + sin({0}*t))^2)/(2*{1}))/{1}",
                                      omega, "(1 + (0.2 + 0.6*i)*t)");
      if (axes.size() == 3) exact += "*sin(2*z)*exp(-4*(0.1 + 0.3*i)*t)";
      EXPECT_LT(error_of(Splitting(problem, 2), problem, exact, {.end = 0.5, .steps = 2}), 1e-10)
          << name_of(axes, Scheme::spectral) << " at " << omega;
    }
  }
}

TEST(Rotation, KeepsTheMassOfRoughStates) {
  for (const auto& axes : boxes_of({10, 7})) {
    for (const Scheme scheme : schemes) {
      SCOPED_TRACE(name_of(axes, scheme));
      const auto make = [&] {
        return schroedinger(Grid(axes, scheme), {.kinetic = 0.01, .rotation = 1});
      };
      if (std::ranges::count(axes, Boundary::neumann, &Axis::boundary) > 0) {
        EXPECT_THAT(make, Refuses("rotation", "Neumann"));
        continue;
      }
      const auto problem = make();
      const auto u = problem.sample(Formula("random() + i*normal()"));
      const auto mass_after = [&](Stepper<Complex>&& stepper) {
        return problem.mass(end_state<Complex>(std::move(stepper), u, {.end = 0.1, .steps = 5}));
      };
      EXPECT_NEAR(mass_after(Collocation(problem, gauss(2))), problem.mass(u), 1e-13);
      if (scheme == Scheme::spectral &&
          std::ranges::count(axes, Boundary::periodic, &Axis::boundary) == 2) {
        EXPECT_NEAR(mass_after(Splitting(problem, 4)), problem.mass(u), 1e-13);
      } else {
        EXPECT_THAT([&] { Splitting(problem, 4); }, Refuses("rotation", "collocation"));
      }
    }
  }
}

TEST(Rotation, NeedsTwoAxes) {
  EXPECT_THAT([] { schroedinger(Grid({circle(8)}), {.rotation = 1}); },
              Refuses("rotation", "x and y"));
}

}  // namespace
}  // namespace ahat::testing
