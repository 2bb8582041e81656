// What integrators rely on: each tile is seen once, and its padding does no harm.

#include "problems/seam.hpp"

#include "fields/operators/checks.hpp"

namespace ahat::testing {
namespace {

const std::vector<Index> ragged_shapes[] = {{5}, {70}, {9, 13}, {10, 24}, {3, 64}, {5, 4, 3}};

/// A symbol that restates the spectral Laplacian, against that Laplacian's own solvers.
TEST(SymbolOperator, AgreesWithTheLaplacian) {
  for (const auto& shape : ragged_shapes) {
    for (const auto& axes : boxes_of(shape)) {
      SCOPED_TRACE(name_of(axes, Scheme::spectral));
      const auto problem = schroedinger(Grid(axes, Scheme::spectral), {.damping = 0.01});
      const Seam laplacian(problem);
      const Seam symbol(
          schroedinger(Grid(axes), {.kinetic = 0, .symbol = Formula("(0.5 - 0.01*i)*k2")}));
      const std::vector<State> states{problem.sample(Formula("random() + i*x")),
                                      problem.sample(Formula("x + i*normal()"))};
      const auto expect_same = [&](const auto& operation) {
        EXPECT_LT(relative_error(operation(symbol), operation(laplacian)), 1e-12);
      };
      for (const int k : {0, 1}) {
        expect_same([&](const Seam& L) { return L.apply(states, 0)[k]; });
        expect_same([&](const Seam& L) { return L.solve({{0.01, 0.002}, 0.02}, states)[k]; });
      }
      expect_same([&](const Seam& L) { return L.flow(states[0], {0.003, 0.001, 0.002}); });
      const auto radius = [](const Seam& L) {
        return L.model().linear().exponential()->spectral_radius();
      };
      EXPECT_NEAR(radius(symbol) / radius(laplacian), 1, 1e-12);
    }
  }
}

/// A chain of flows puts off a shear until the next, which a single flow cannot.
TEST(RotatingFlow, IsTheSameInAChainAndAlone) {
  for (const auto& shape : ragged_shapes) {
    if (shape.size() < 2) continue;
    const auto axes = boxes_of(shape).back();
    const auto problem = schroedinger(Grid(axes, Scheme::spectral), {.rotation = 30});
    const Seam seam(Problem<Complex>(for_splitting(model_of(problem))));
    const State start = problem.sample(Formula("random() + i*x"));
    State u = seam.flow(start, {0.01});
    for (const double tau : {-0.05, 0.002}) {
      for (Index j = 0; j < u.size(); ++j) u[j] *= Seam::weight(j);
      u = seam.flow(u, {tau});
    }
    EXPECT_LT(relative_error(seam.flow(start, {0.01, -0.05, 0.002}), u), 1e-14);
    EXPECT_LT(relative_error(seam.flow(seam.flow(start, {0.05}), {-0.05}), start), 1e-13);
  }
}

}  // namespace
}  // namespace ahat::testing
