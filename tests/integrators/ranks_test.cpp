// A box that is divided among ranks, against the same box on one.

#include <functional>
#include <vector>

#include "integrators/problems.hpp"
#include "support/grids.hpp"
#include "support/thread_ranks.hpp"

namespace ahat::testing {
namespace {

struct Reached {
  Vector<Complex> state;
  Summary summary;
  double mass = 0;
  double energy = 0;
};

using Experiment = std::function<Reached(const Grid&)>;

template <template <class> class Integrator, class Scalar, class Choice>
Reached reach(const Problem<Scalar>& problem, Vector<Scalar> u, const Choice& method,
              const Schedule& schedule) {
  Integrator<Scalar> stepper(problem, method);
  const Summary summary = integrate(stepper, u, schedule);
  return {u.template cast<Complex>(), summary, problem.mass(u), problem.energy(u, schedule.end)};
}

/// f(x, y, z, t) on a grid with two axes too.
template <class Scalar, class F>
Function<Scalar> on(const Grid& grid, F f) {
  if (grid.dimension() == 3) return f;
  return [f](double x, double y, double t) { return f(x, y, 0.1, t); };
}

/// Neither smooth across the walls nor symmetric, so that every mode and every layer counts.
double lopsided(double x, double y, double z, double t) {
  return 0.4 + std::sin(3 * x + t + 1) * std::cos(2 * y - z) / (2 + x * y);
}

/// Returns what one rank reached.
Reached expect_agreement(const std::vector<Axis>& axes, Scheme scheme, const Experiment& experiment,
                         const std::vector<int>& sizes, int threads = 1) {
  Reached whole = experiment(Grid(axes, scheme));
  for (const int size : sizes) {
    const std::string name = name_of(axes, scheme) + " on " + std::to_string(size);
    Vector<Complex> joined = Vector<Complex>::Zero(whole.state.size());
    const auto work = [&](const detail::Ranks& ranks) {
      const Reached part = experiment(Grid(axes, scheme, ranks));
      const auto own = ranks.local_range(axes[0].points).times(joined.size() / axes[0].points);
      ASSERT_EQ(part.state.size(), own.count) << name;
      joined.segment(static_cast<Index>(own.first), part.state.size()) = part.state;
      EXPECT_EQ(part.summary.steps, whole.summary.steps) << name;
      EXPECT_NEAR(part.mass, whole.mass, 1e-12 * std::abs(whole.mass)) << name;
      EXPECT_NEAR(part.energy, whole.energy, 1e-12 * std::abs(whole.energy)) << name;
    };
    ThreadRanks::run(size, work, threads);
    EXPECT_LT(relative_error(joined, whole.state), 1e-12) << name;
  }
  return whole;
}

template <template <class> class Integrator>
Experiment reaction(Schedule schedule, double strength = 1) {
  return [=](const Grid& grid) {
    const auto problem =
        heat(grid, {.diffusion = 0.05}, [=](double u) { return strength * (1 - u * u); });
    return reach<Integrator>(problem, problem.sample(on<double>(grid, lopsided)), radau(3),
                             schedule);
  };
}

template <template <class> class Integrator>
Experiment dispersion(Schedule schedule) {
  return [=](const Grid& grid) {
    const auto problem =
        schroedinger(grid, {.kinetic = 0.01, .potential = on<double>(grid, lopsided)},
                     [](double rho) { return rho; });
    return reach<Integrator>(problem, problem.sample(on<Complex>(grid, lopsided), 1), gauss(2),
                             schedule);
  };
}

TEST(Ranks, SharesCoverTheItemsAndKnowTheirOwners) {
  ThreadRanks::run(5, [](const detail::Ranks& ranks) {
    for (const std::size_t total : {1, 4, 5, 7, 64, 1023}) {
      const detail::LocalRange own = ranks.local_range(total);
      EXPECT_EQ(ranks.sum(static_cast<double>(own.count)), total);
      EXPECT_LE(own.count, (total + 4) / 5);
      for (std::size_t item = 0; item < total; ++item) {
        EXPECT_EQ(ranks.owner(item, total) == ranks.rank(), own.holds(item));
      }
    }
  });
}

// With five ranks each has one layer, which is less than fd4 reaches, and some host no slab.
TEST(Ranks, AgreeWithEveryBoundaryAndScheme) {
  for (const std::vector<Index>& shape : {std::vector<Index>{5, 19}, {7, 3, 9}}) {
    for (const auto& axes : boxes_of(shape)) {
      for (const Scheme scheme : schemes) {
        expect_agreement(axes, scheme, dispersion<Collocation>({.end = 0.01, .steps = 1}), {2, 5});
      }
    }
  }
}

TEST(Ranks, AgreeWithBothIntegratorsOnRealAndComplexStates) {
  const Axis x{{-1, 1}, 23, Boundary::periodic};
  const std::vector<Axis> boxes[] = {{x, {{0, 1}, 64, Boundary::periodic}},
                                     {x, {{0, 1}, 10}, {{0, 2}, 13, Boundary::neumann}}};
  for (const auto& axes : boxes) {
    for (const Scheme scheme : {Scheme::fd4, Scheme::spectral}) {
      for (const Schedule& schedule :
           {Schedule{.end = 0.05, .steps = 4}, {.end = 0.05, .tolerance = 1e-4}}) {
        expect_agreement(axes, scheme, reaction<Collocation>(schedule), {3});
        expect_agreement(axes, scheme, reaction<LinearlyImplicit>(schedule), {3});
        expect_agreement(axes, scheme, dispersion<Collocation>(schedule), {3});
        expect_agreement(axes, scheme, dispersion<LinearlyImplicit>(schedule), {3});
      }
    }
  }
}

TEST(Ranks, AgreeWithSplitting) {
  const std::vector<Axis> axes{{{-1, 1}, 11, Boundary::periodic}, {{0, 1}, 10}};
  for (const Schedule& schedule :
       {Schedule{.end = 0.5, .steps = 20}, {.end = 0.5, .tolerance = 1e-4}}) {
    expect_agreement(axes, Scheme::spectral,
                     [&](const Grid& grid) {
                       const auto problem = schroedinger(
                           grid,
                           {.kinetic = 0.01,
                            .potential = on<double>(grid, lopsided),
                            .absorption = [](double x, double) { return x > 0.5 ? 1 : 0; }},
                           [](double rho) { return rho; });
                       return reach<Splitting>(problem, problem.sample(on<Complex>(grid, lopsided)),
                                               4, schedule);
                     },
                     {3});
    expect_agreement(
        axes, Scheme::fd2,
        [&](const Grid& grid) {
          const auto problem = heat(grid, {.diffusion = 0.05}, [](double u) { return 1 - u * u; });
          return reach<Splitting>(problem, problem.sample(on<double>(grid, lopsided)), 2, schedule);
        },
        {3});
  }
}

TEST(Ranks, AgreeOverSeveralRoundsAndThreads) {
  const std::vector<Axis> boxes[] = {{{{0, 1}, 301}, {{0, 1}, 255}},
                                     {{{0, 1}, 47}, {{0, 1}, 45}, {{0, 1}, 35}}};
  for (const auto& axes : boxes) {
    for (const Scheme scheme : {Scheme::fd2, Scheme::spectral}) {
      expect_agreement(axes, scheme, reaction<Collocation>({.end = 1e-4, .steps = 1}), {2}, 2);
    }
  }
}

TEST(Ranks, AgreeThroughNewtonsMethod) {
  const Reached whole = expect_agreement({{{0, 1}, 17}, {{0, 1}, 12}}, Scheme::fd2,
                                         reaction<Collocation>({.end = 0.2, .steps = 2}, 40), {3});
  EXPECT_GT(whole.summary.work.newton_steps, 0);
}

// The middle rank touches no wall, unless y has walls.
TEST(Ranks, AgreeWithBoundaryData) {
  const auto experiment = [](const Grid& grid) {
    const auto problem = heat(grid, {.boundary_value = on<double>(grid, lopsided)});
    return reach<Collocation>(problem, problem.sample(0.0), radau(2), {.end = 0.1, .steps = 3});
  };
  for (const Boundary along_y : boundaries) {
    expect_agreement({{{0, 1}, 10}, {{0, 1}, 9, along_y}}, Scheme::fd2, experiment, {3});
  }
}

TEST(Ranks, FindOneGroundStateFromAGuessThatIsZeroOnSome) {
  const auto experiment = [](const Grid& grid) {
    const auto problem =
        schroedinger(grid, {.potential = [](double x, double y) { return (x * x + y * y) / 2; }});
    auto u =
        problem.sample([](double x, double y) { return x > 0 ? std::exp(-x * x - y * y) : 0; });
    const GroundState state = ground_state(problem, u, {.tolerance = 1e-13});
    return Reached{u, {}, problem.mass(u), state.energy};
  };
  const Axis axis{{-8, 8}, 32, Boundary::periodic};
  EXPECT_NEAR(expect_agreement({axis, axis}, Scheme::spectral, experiment, {3}).energy, 1, 1e-9);
}

TEST(Ranks, AllAskTheGateForWhatOneOfThemNeeds) {
  ThreadRanks::run(3, [](const detail::Ranks& ranks) {
    const Grid grid({{{0, 1}, 9}, {{0, 1}, 4}}, Scheme::fd2, ranks);
    const auto at_one_end = [](double x, double /*y*/) { return x > 0.85 ? 1.0 : 0.0; };
    EXPECT_EQ(schroedinger(grid, {.absorption = at_one_end}).problem_class(),
              ProblemClass::dissipative);
  });
}

}  // namespace
}  // namespace ahat::testing
