#include <functional>
#include <string>

#include "fields/operators/checks.hpp"
#include "support/thread_ranks.hpp"

namespace ahat::testing {
namespace {

using Experiment = std::function<Vector<Complex>(const Grid&)>;

template <template <class> class Integrator, class Choice>
Experiment one_step(const SchroedingerCoefficients& coefficients, const Choice& method) {
  return [=](const Grid& grid) {
    const auto problem = schroedinger(grid, coefficients);
    return end_state<Complex>(Integrator<Complex>(problem, method),
                              problem.sample(Formula("random() + i*x")), {.end = 1e-3, .steps = 1});
  };
}

/// The whole state, from so many ranks with so many threads each.
Vector<Complex> joined(const std::vector<Axis>& axes, Scheme scheme, const Experiment& experiment,
                       int size, int threads = 1) {
  Index points = 1;
  for (const Axis& axis : axes) points *= axis.points;
  Vector<Complex> whole(points);
  const auto work = [&](const detail::Ranks& ranks) {
    const Vector<Complex> part = experiment(Grid(axes, scheme, ranks));
    const auto own = ranks.local_range(axes[0].points).times(points / axes[0].points);
    whole.segment(static_cast<Index>(own.first), part.size()) = part;
  };
  ThreadRanks::run(size, work, threads);
  return whole;
}

SchroedingerCoefficients with_symbol() {
  return {.source = Formula("dx(u) + dy(u) + filter(exp(i*ky - k2/50), rho)"),
          .symbol = Formula("ky^3 + i*(2 - kx^2)")};
}

SchroedingerCoefficients with_rotation() { return {.potential = Formula("x*y"), .rotation = 3}; }

void expect_ranks_agree(const std::vector<Axis>& axes, Scheme scheme,
                        const Experiment& experiment) {
  const Vector<Complex> alone = joined(axes, scheme, experiment, 1);
  for (const int size : {2, 3}) {
    EXPECT_LT(relative_error(joined(axes, scheme, experiment, size), alone), 1e-13)
        << name_of(axes, scheme) << " on " << size;
  }
}

TEST(OperatorsOnRanks, AgreeWithOne) {
  for (std::vector<Axis> axes : {std::vector{circle(7), circle(19)},
                                 {circle(6), circle(2)},
                                 {circle(20), circle(64)},
                                 {circle(7), circle(6), {{0, 9}, 11, Boundary::neumann}}}) {
    expect_ranks_agree(axes, Scheme::spectral, one_step<Splitting>(with_rotation(), 4));
    expect_ranks_agree(axes, Scheme::fd2, one_step<Splitting>({.symbol = Formula("kx*ky^2")}, 2));
    axes[0].boundary = Boundary::dirichlet;
    for (const Scheme scheme : {Scheme::fd4, Scheme::spectral}) {
      expect_ranks_agree(axes, scheme, one_step<Collocation>(with_symbol(), radau(2)));
      expect_ranks_agree(axes, scheme, one_step<Collocation>(with_rotation(), gauss(2)));
    }
    expect_ranks_agree(axes, Scheme::fd4,
                       one_step<Collocation>({.source = Formula("dx(u + 1)")}, radau(2)));
  }
}

TEST(OperatorsOnRanks, RefuseTogether) {
  for (const auto& [symbol, cause] :
       {std::pair{"1/(kx + 7)", "at kx = -7, ky = 0"}, {"-i*kx", "is 8 at kx = -8, ky = 0"}}) {
    ThreadRanks::run(3, [text = symbol, words = cause](const detail::Ranks& ranks) {
      const Grid grid({circle(16), circle(30)}, Scheme::spectral, ranks);
      EXPECT_THAT([&] { schroedinger(grid, {.symbol = Formula(text)}); }, Refuses("symbol", words));
    });
  }
}

TEST(OperatorsOnThreads, GiveTheSameBits) {
  const auto expect_same = [](Index columns, Scheme scheme, const Experiment& experiment) {
    const std::vector axes{circle(260, 200), circle(columns, 100)};
    EXPECT_TRUE(joined(axes, scheme, experiment, 1, 1) == joined(axes, scheme, experiment, 1, 2))
        << name_of(axes, scheme);
  };
  expect_same(128, Scheme::spectral, one_step<Splitting>(with_rotation(), 4));
  expect_same(130, Scheme::spectral, one_step<Splitting>(with_rotation(), 2));
  expect_same(128, Scheme::spectral, one_step<Collocation>(with_symbol(), radau(1)));
  expect_same(130, Scheme::fd4, one_step<Collocation>(with_rotation(), gauss(1)));
}

}  // namespace
}  // namespace ahat::testing
