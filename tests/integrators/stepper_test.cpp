// The gate, the time loop, and what a step promises to its caller.

#include <atomic>
#include <cfenv>
#include <cstdlib>
#include <limits>
#include <vector>

#include "ahat/detail/fields.hpp"
#include "ahat/detail/memory.hpp"

#include "integrators/problems.hpp"

namespace {
std::atomic<long> allocations = 0;
}

// Sanitizers bring their own allocator; without them, glibc lets a program wrap malloc.
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__)
constexpr bool counts_allocations = true;
extern "C" {
void* __libc_malloc(std::size_t);
void* __libc_calloc(std::size_t, std::size_t);
void* __libc_realloc(void*, std::size_t);
void* __libc_memalign(std::size_t, std::size_t);
void* malloc(std::size_t size) {
  ++allocations;
  return __libc_malloc(size);
}
void* calloc(std::size_t nmemb, std::size_t size) {
  ++allocations;
  return __libc_calloc(nmemb, size);
}
void* realloc(void* ptr, std::size_t size) {
  ++allocations;
  return __libc_realloc(ptr, size);
}
void* aligned_alloc(std::size_t alignment, std::size_t size) {
  ++allocations;
  return __libc_memalign(alignment, size);
}
}
#else
constexpr bool counts_allocations = false;
#endif

namespace ahat::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

TEST(Gate, RefusesAnUnstableMethodInBothIntegrators) {
  const Method method = nodes("1/4,1/3");
  EXPECT_THROW(Collocation(allen_cahn(7).problem, method), StabilityError);
  EXPECT_THROW(Collocation(soliton(7).problem, method), StabilityError);
  EXPECT_THROW(LinearlyImplicit(allen_cahn(7).problem, method), StabilityError);
  EXPECT_THROW(LinearlyImplicit(soliton(7).problem, method), StabilityError);
}

TEST(Gate, AsksForMoreOnceThereIsAnyDissipation) {
  const Method method = nodes("1/4,1/3,1/2,2/3,3/4");  // Î-stable, and not Â-stable
  const auto absorbing = schroedinger(Grid::dirichlet({0, 1}, 9),
                                      {.absorption = [](double x) { return x > 0.85 ? 1e-9 : 0; }});
  EXPECT_TRUE(Collocation(soliton(7).problem, method).certificate().certified());
  EXPECT_TRUE(LinearlyImplicit(soliton(7).problem, method).certificate().certified());
  EXPECT_THROW(Collocation(soliton(7, 1e-9).problem, method), StabilityError);
  EXPECT_THROW(LinearlyImplicit(absorbing, method), StabilityError);
  EXPECT_THROW(Collocation(allen_cahn(7).problem, method), StabilityError);
}

TEST(Gate, RefusesEigenvaluesOnTheUnitCircleExceptBesses) {
  const auto problem = soliton(7).problem;
  EXPECT_NO_THROW(LinearlyImplicit(problem, besse()));
  EXPECT_THROW(LinearlyImplicit(problem, Relaxation(radau(1), "-1")), StabilityError);
  EXPECT_THROW(LinearlyImplicit(problem, Relaxation(gauss(2), "i,-i")), StabilityError);
}

TEST(Gate, ResultsMadeWithTheBypassSaySo) {
  auto [problem, u] = allen_cahn(7);
  Collocation bypassed(problem, nodes("1/4,1/3"), uncertified);
  Collocation proved(problem, gauss(2));
  EXPECT_FALSE(integrate(bypassed, u, {.end = 1, .steps = 4}).certified);
  EXPECT_TRUE(integrate(proved, u, {.end = 1, .steps = 4}).certified);
}

std::vector<double> times_of(const Schedule& schedule) {
  auto [problem, u] = allen_cahn(3);
  Collocation stepper(problem, gauss(1));
  std::vector<double> times;
  const Summary summary = integrate(stepper, u, schedule, [&](const Summary& so_far, const auto&) {
    times.push_back(so_far.time);
  });
  EXPECT_EQ(summary.time, schedule.end);
  EXPECT_EQ(summary.steps, std::ssize(times));
  return times;
}

TEST(Schedule, AStepThatDividesTheIntervalLeavesNoSliver) {
  EXPECT_EQ(times_of({.end = 0.05, .step = 0.05 / 11}).size(), 11);
  EXPECT_EQ(times_of({.end = 1, .step = 0.1}).size(), 10);
  EXPECT_EQ(times_of({.end = 3, .step = 0.1}).size(), 30);
  EXPECT_EQ(times_of({.start = 1e6, .end = 1e6 + 0.003, .step = 0.001}).size(), 3);
}

TEST(Schedule, AnyOtherStepIsCutShortAtTheEnd) {
  EXPECT_EQ(times_of({.end = 1, .step = 0.375}), (std::vector{0.375, 0.75, 1.0}));
  EXPECT_EQ(times_of({.end = 1, .step = 5}), (std::vector{1.0}));
  EXPECT_TRUE(times_of({.start = 2, .end = 2, .steps = 3}).empty());
}

TEST(Schedule, BadOnesAreRefused) {
  EXPECT_THAT([] { times_of({.end = 1, .steps = 0}); }, Refuses("steps", "at least 1"));
  EXPECT_THAT([] { times_of({.end = 1}); }, Refuses("steps", "exactly one"));
  EXPECT_THAT([] { times_of({.end = 1, .steps = 2, .step = 0.5}); },
              Refuses("steps", "exactly one"));
  EXPECT_THAT([] { times_of({.end = 1, .step = -1}); }, Refuses("step", "positive"));
  EXPECT_THAT([] { times_of({.end = 1, .step = 1e-300}); }, Refuses("step", "rounding"));
  EXPECT_THAT([] { times_of({.end = -1, .steps = 1}); }, Refuses("end", "before the start"));
  EXPECT_THAT([] { times_of({.end = NAN, .steps = 1}); }, Refuses("end", "finite"));
}

TEST(Input, BadStatesAndOptionsAreRefused) {
  const auto run = allen_cahn(7);
  const auto from = [&](const Vector<double>& u) {
    solve(Collocation(run.problem, gauss(2)), u, 1, 1);
  };
  Vector<double> broken = run.initial;
  broken[4] = NAN;
  EXPECT_THAT([&] { from(broken); }, Refuses("initial", "NaN at index 4"));
  EXPECT_THAT([&] { from(Vector<double>::Zero(8)); }, Refuses("initial", "8 values"));
  EXPECT_THAT([&] { Collocation(run.problem, gauss(2), {.solve_tolerance = -1}); },
              Refuses("solve_tolerance", "at least 0"));
  EXPECT_THAT(
      [] {
        LinearlyImplicit(heat(one_point(), {.reaction = [](double u) { return u; }}), gauss(2));
      },
      Refuses("reaction", "use collocation"));
}

TEST(Failure, ABlowUpStopsAtTheLastGoodState) {
  // y' = y³ from 1 is (1 − 2t)^(−1/2).
  const auto problem = heat(one_point(), {.diffusion = 0}, [](double y) { return y * y; });
  Collocation stepper(problem, radau(4));
  auto y = problem.sample(1);
  try {
    integrate(stepper, y, {.end = 1, .step = 0.03});
    FAIL() << "stepped over the singularity to " << y[0];
  } catch (const IntegrationError& error) {
    EXPECT_EQ(error.summary().steps, 16);
    EXPECT_THAT(error.what(), AllOf(HasSubstr("step 17"), HasSubstr("t = 0.48")));
    EXPECT_NEAR(y[0], 5, 1e-3);
  }
}

TEST(Failure, ALinearlyImplicitMethodDoesNotStepOverABlowUp) {
  // Diffusion is too weak to delay the centre of u_t = εu_xx + u³, which from 3 lasts until 1/18.
  const auto problem =
      heat(Grid::dirichlet({-1, 1}, 255), {.diffusion = 1e-4}, [](double u) { return u * u; });
  for (const Relaxation& method :
       {besse(), Relaxation(radau(1)), Relaxation(gauss(2)), Relaxation(radau(3)),
        Relaxation(lobatto(4)), Relaxation(gauss(6))}) {
    for (const std::int64_t steps : {150, 200, 777}) {
      try {
        solve(LinearlyImplicit(problem, method),
              problem.sample([](double x) { return 3 * std::cos(x); }), 0.2, steps);
        ADD_FAILURE() << method.method().name() << " reached the end in " << steps << " steps";
      } catch (const IntegrationError& error) {
        EXPECT_NEAR(error.summary().time, 1.0 / 18, 3e-3) << method.method().name();
      }
    }
  }
}

TEST(Failure, GrowthThatDiffusionBalancesIsNone) {
  const auto problem = heat(one_point(), {.diffusion = 50}, 99);  // y' = −y
  EXPECT_NEAR(solve(LinearlyImplicit(problem, radau(3)), problem.sample(1), 1, 4)[0], std::exp(-1),
              1e-6);
}

TEST(Failure, AStateThatIsNotFiniteIsNeverAResult) {
  const auto problem = heat(Grid::dirichlet({0, 1}, 9),
                            {.source = [](double, double t) { return std::sqrt(0.5 - t); }});
  const auto matches = ThrowsMessage<IntegrationError>(HasSubstr("finite in step 3"));
  EXPECT_THAT([&] { solve(Collocation(problem, gauss(2)), problem.sample(0), 1, 4); }, matches);
  EXPECT_THAT([&] { solve(LinearlyImplicit(problem, gauss(2)), problem.sample(0), 1, 4); },
              matches);
}

TEST(History, IsDroppedWhenTheCallerChangesTheState) {
  auto [problem, u] = soliton(100);
  LinearlyImplicit used(problem, gauss(3));
  integrate(used, u, {.end = 1, .steps = 10});
  u *= 0.5;
  const auto fresh = solve(LinearlyImplicit(problem, gauss(3)), u, 1, 10);
  integrate(used, u, {.start = 1, .end = 2, .steps = 10});
  EXPECT_LT(relative_error(u, fresh), 1e-13);
}

TEST(History, KeepsTheOrderWhenTheStepChanges) {
  const auto run = allen_cahn(63);
  const auto truth = solve(Collocation(run.problem, gauss(8)), run.initial, 2, 20);
  const auto error = [&](std::int64_t steps) {
    LinearlyImplicit stepper(run.problem, gauss(4));
    auto u = run.initial;
    integrate(stepper, u, {.end = 0.5, .steps = steps});
    integrate(stepper, u, {.start = 0.5, .end = 1.5, .steps = steps});
    integrate(stepper, u, {.start = 1.5, .end = 2, .steps = steps});
    return relative_error(u, truth);
  };
  EXPECT_NEAR(std::log2(error(50) / error(100)), 4, 0.2);
}

TEST(AllocationCounter, SeesEachWayInWhichTheLibraryAllocates) {
  if (!counts_allocations) GTEST_SKIP() << "malloc cannot be wrapped in this build";
  const auto is_counted = [](const auto& make) {
    const long before = allocations;
    const auto made = make();
    [[maybe_unused]] const void* volatile used = made.data();  // so that it is not optimised away
    return allocations > before;
  };
  EXPECT_TRUE(is_counted([] { return std::vector<double>(100); }));
  EXPECT_TRUE(is_counted([] { return Vector<double>(Vector<double>::Zero(100)); }));
  EXPECT_TRUE(is_counted([] { return detail::Buffer(100); }));
  EXPECT_TRUE(is_counted([] { return detail::Buffer(1'000'000); }));
}

TEST(Step, FactorsOnceAndAllocatesNothing) {
  const detail::Scratch first_of_this_thread;  // for which glibc notes a destructor, with calloc
  const auto run = soliton(1000);
  const auto stiff = schroedinger(Grid::dirichlet({-20, 20}, 1000),
                                  {.potential = [](double x) { return 1e3 * x; }});
  const auto check = [&](Stepper<Complex>&& stepper) {
    auto u = run.initial;
    const long before = allocations;
    for (int n = 0; n < 5; ++n) stepper.step(u, n * 0.125, 0.125);
    EXPECT_EQ(allocations, before);
    EXPECT_EQ(stepper.work().factorisations, 1);
    return stepper.work().newton_steps;
  };
  EXPECT_EQ(check(Collocation(run.problem, lobatto(4))), 0);
  EXPECT_EQ(check(LinearlyImplicit(run.problem, gauss(3))), 0);
  EXPECT_GT(check(Collocation(stiff, gauss(3))), 0);
}

TEST(Step, WithWallsAndMaterialsAllocatesNothing) {
  const detail::Scratch first_of_this_thread;
  const Axis axis{{0, 1}, 6, Boundary::neumann};
  for (const Grid& grid : {Grid({axis}), Grid({axis, axis, axis})}) {
    const auto problem = heat(
        grid, {.capacity = Formula("1 + x"),
               .walls = {{"x_lower", Formula("t")}, {.name = "x_upper", .flux = Formula("-u^4")}}});
    Collocation stepper(problem, radau(3));
    auto u = problem.sample(0.1);
    const long before = allocations;
    for (int n = 0; n < 5; ++n) stepper.step(u, n * 0.125, 0.125);
    EXPECT_EQ(allocations, before);
  }
}

TEST(Step, OfASplittingAllocatesNothing) {
  const detail::Scratch first_of_this_thread;
  const auto run = soliton(1023);
  Splitting stepper(run.problem, 4);
  auto u = run.initial;
  const long before = allocations;
  for (int n = 0; n < 5; ++n) stepper.step(u, n * 0.125, 0.125);
  EXPECT_EQ(allocations, before);
  EXPECT_EQ(stepper.work().substeps, 5 * 6);
}

TEST(Step, ALooserSolveToleranceSavesIterationsAndIsMet) {
  const auto run = soliton(500);
  Collocation tight(run.problem, gauss(4));
  Collocation loose(run.problem, gauss(4), {.solve_tolerance = 1e-8});
  auto u = run.initial;
  auto v = run.initial;
  tight.step(u, 0, 0.3);
  loose.step(v, 0, 0.3);
  EXPECT_LT(loose.work().iterations, tight.work().iterations * 2 / 3);
  EXPECT_LT(relative_error(v, u), 3e-8);
}

TEST(Step, GivesTheFloatingPointStateBack) {
  const auto run = allen_cahn(20);
  solve(Collocation(run.problem, gauss(2)), run.initial, 1, 2);
  volatile double least_normal = std::numeric_limits<double>::min();
  EXPECT_GT(least_normal / 4, 0);
}

}  // namespace
}  // namespace ahat::testing
