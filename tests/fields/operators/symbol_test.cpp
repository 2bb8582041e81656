#include <cmath>
#include <string>

#include <fmt/format.h>

#include "fields/operators/checks.hpp"

namespace ahat::testing {
namespace {

TEST(Symbols, AdvectAtFullOrder) {
  for (const Index points : {16, 15}) {
    const auto problem = heat(Grid({circle(points)}, Scheme::spectral),
                              {.diffusion = 0.1, .symbol = Formula("-i*kx")});
    expect_orders(problem, "exp(-t/10)*sin(x - t)", 2, 8, {gauss(2), radau(2), radau(3)});
    EXPECT_LT(
        error_of(Splitting(problem, 2), problem, "exp(-t/10)*sin(x - t)", {.end = 2, .steps = 3}),
        1e-14);
  }
}

/// The symbol's odd part carries the soliton along.
TEST(Symbols, KeepTheOrderBesideANonlinearity) {
  const auto problem =
      schroedinger(Grid({circle(384, 32)}, Scheme::spectral),
                   {.kinetic = 0.2, .symbol = Formula("0.3*k2 + kx")}, Formula("-rho"));
  const std::string soliton = "exp(i*t/2)/cosh(x - t)";
  expect_orders(problem, soliton, 1, 20);
  const Formula exact(soliton);
  for (const int order : {2, 4}) {
    const auto make = [&] { return Splitting(problem, order); };
    EXPECT_NEAR(measured_order(make, problem.sample(exact), problem.sample(exact, 1), 1, 64), order,
                0.2);
  }
}

TEST(Symbols, AddToTheEigenvaluesOfTheScheme) {
  const Grid grid({circle(20)}, Scheme::fd2);
  const auto problem = heat(grid, {.diffusion = 0.1, .symbol = Formula("-i*kx")});
  const std::string exact = "exp(-0.1*t*(20/pi*sin(3*pi/20))^2)*sin(3*(x - t))";
  EXPECT_LT(error_of(Collocation(problem, gauss(5)), problem, exact, {.end = 1, .steps = 8}),
            1e-11);
}

/// A wave that fits the axis, and its k: the one with `mode` half cycles if it has walls.
std::pair<std::string, std::string> wave_along(const Axis& axis, char name, int mode) {
  const auto length = std::to_string(axis.interval.upper - axis.interval.lower);
  const bool repeats = axis.boundary == Boundary::periodic;
  const std::string k = "(" + std::to_string(repeats ? -2 * mode : mode) + "*pi/" + length + ")";
  const std::string phase = k + "*(" + name + " + 0.5))";
  return {(repeats ? "exp(i*" : axis.boundary == Boundary::dirichlet ? "sin(" : "cos(") + phase, k};
}

TEST(Symbols, AndFiltersFindTheWaveVectorOnEveryGrid) {
  for (const std::vector<Index>& shape :
       {std::vector<Index>{7}, {64}, {67}, {7, 10}, {67, 4}, {9, 64}, {8, 5, 9}}) {
    for (const auto& axes : boxes_of(shape)) {
      std::string wave = "1";
      std::string symbol = "0";
      std::string value = "0";
      for (int a = 0; a < std::ssize(axes); ++a) {
        const auto [factor, k] = wave_along(axes[a], "xyz"[a], a == 1 ? 1 : 3);
        const std::string power = axes[a].boundary == Boundary::periodic ? "^3/900" : "^4/900";
        wave += "*" + factor;
        symbol += std::string(" + k") + "xyz"[a] + power;
        value += fmt::format(" + {}{}", k, power);
      }
      const Scheme scheme = schemes[(shape[0] + static_cast<int>(axes[0].boundary)) % 3];
      SCOPED_TRACE(name_of(axes, scheme));
      const auto problem =
          schroedinger(Grid(axes, scheme), {.kinetic = 0, .symbol = Formula(symbol)});
      EXPECT_EQ(problem.problem_class(), ProblemClass::dispersive);
      EXPECT_LT(largest(problem, wave, fmt::format("filter({}, u) - ({})*u", symbol, value)), 1e-8);
      const std::string exact = fmt::format("{}*exp(-i*t*({}))", wave, value);
      const Schedule schedule{.end = 0.02, .steps = 1};
      EXPECT_LT(error_of(Splitting(problem, 2), problem, exact, schedule), 1e-12);
      EXPECT_LT(error_of(Collocation(problem, gauss(4)), problem, exact, schedule), 1e-9);
    }
  }
}

TEST(Symbols, GiveTheNyquistModeTheMeanOfBothSigns) {
  const auto problem = heat(Grid({circle(8), circle(6)}, Scheme::spectral),
                            {.diffusion = 0, .symbol = Formula("-i*kx - i*ky - (kx + ky)^2/100")});
  const std::string exact = "exp(-0.17*t)*cos(4*x)*sin(y - t) + exp(-t/4)*cos(4*x)*cos(3*y)";
  const Schedule schedule{.end = 1, .steps = 4};
  EXPECT_LT(error_of(Collocation(problem, gauss(5)), problem, exact, schedule), 1e-12);
  EXPECT_LT(error_of(Splitting(problem, 2), problem, exact, schedule), 1e-14);
}

Problem<double> cahn_hilliard(const Grid& grid) {
  return heat(grid,
              {.diffusion = 0, .source = Formula("lap(u^3)"), .symbol = Formula("k2 - k2^2")});
}

TEST(Symbols, LetCahnHilliardGrowAndRest) {
  const auto ring = cahn_hilliard(Grid::periodic({0, 4 * pi}, 32, Scheme::spectral));
  const Vector<double> seed = ring.sample(Formula("1e-6*cos(x/2)"));
  const auto grown = end_state<double>(Collocation(ring, radau(3)), seed, {.end = 10, .steps = 40});
  EXPECT_NEAR(grown.norm() / seed.norm(), 6.520819, 1e-6);

  const auto rod = cahn_hilliard(Grid::neumann({-16, 16}, 128, Scheme::spectral));
  EXPECT_LT(error_of(Collocation(rod, radau(3)), rod, "tanh(x/sqrt(2))", {.end = 1, .steps = 20}),
            1e-8);
}

TEST(Symbols, KeepABoundedGrowth) {
  const Grid grid({circle(16), circle(12)}, Scheme::spectral);
  for (const auto& [symbol, rate] : {std::pair<std::string, std::string>{"0.3", "0.3"},
                                     {"0.2 - (1 - k2/5)^2", "0.2"},
                                     {"k2 - k2^2/8", "15/8"},
                                     {"k2/(1 + k2)", "5/6"},
                                     {"cos(kx)", "cos(2)"},
                                     {"where(k2 == 0, 0, kx^2/k2)", "0.8"}}) {
    const auto problem = heat(grid, {.diffusion = 0, .symbol = Formula(symbol)});
    EXPECT_LT(error_of(Collocation(problem, gauss(5)), problem, "exp(" + rate + "*t)*sin(2*x - y)",
                       {.end = 0.5, .steps = 4}),
              1e-11)
        << symbol;
  }
}

TEST(Symbols, DecideTheClassDespiteRounding) {
  const auto class_of = [](const std::string& symbol, double damping = 0) {
    const Grid grid({circle(256)}, Scheme::spectral);
    return schroedinger(grid, {.damping = damping, .symbol = Formula(symbol)}).problem_class();
  };
  for (const char* lossless : {"kx^3", "i*(i*kx)^3", "exp(i*pi)*k2^2", "exp(-i*pi)*k2^2"}) {
    EXPECT_EQ(class_of(lossless), ProblemClass::dispersive) << lossless;
  }
  for (const char* other : {"k2^2 - 1e-30*i", "k2^2 + 1e-30*i", "k2*(1 - 1e-14*i)",
                            "exp(i*pi)*k2^2 + 1e-20*i", "exp(-i*pi)*k2^2 + 1e-20*i"}) {
    EXPECT_EQ(class_of(other), ProblemClass::dissipative) << other;
  }
  EXPECT_EQ(class_of("k2^2", 1e-30), ProblemClass::dissipative);
}

TEST(Symbols, KeepTheMassAtAnyFrequency) {
  const auto problem = schroedinger(Grid({circle(64)}), {.symbol = Formula("k2^8")});
  const auto u = problem.sample(Formula("random()"));
  EXPECT_NEAR(end_state<Complex>(Splitting(problem, 2), u, {.end = 1, .steps = 3}).norm(), u.norm(),
              1e-13);
}

TEST(Symbols, AreRefusedWithTheCause) {
  const auto with = [](const std::string& symbol, Boundary along_y = Boundary::periodic) {
    return [=] {
      heat(Grid({circle(16), {{0, pi}, 12, along_y}}, Scheme::spectral),
           {.symbol = Formula(symbol)});
    };
  };
  EXPECT_THAT(with("-1/k2"), Refuses("symbol", "where(k2 == 0, 0,"));
  EXPECT_NO_THROW(with("-1/k2", Boundary::dirichlet)());
  EXPECT_THAT(with("1/(kx^2 - 4)"), Refuses("symbol", "not finite at kx = 2, ky = 0"));
  EXPECT_THAT(with("i*ky", Boundary::neumann), Refuses("symbol", "even in ky"));
  EXPECT_THAT(with("kx*ky", Boundary::dirichlet), Refuses("symbol", "even in ky"));
  EXPECT_NO_THROW(with("i*kx*ky^2", Boundary::dirichlet)());
  EXPECT_THAT(with("kx"), Refuses("symbol", "conj"));
  EXPECT_THAT(with("i*k2"), Refuses("symbol", "conj"));
  for (const char* symbol : {"2*k2", "2*k2 - 1e-9*k2^2", "1.001*ky^2", "3*kx*ky", "-3*kx*ky",
                             "k2 + 100*exp(-k2) + 1e-6*k2", "k2 + log(1 + k2)"}) {
    EXPECT_THAT(with(symbol), Refuses("symbol", "ill-posed")) << symbol;
  }
  EXPECT_NO_THROW(with("k2 + 1")());
  for (const char* symbol : {"1e-9*i*k2", "i*kx", "-i*kx"}) {
    EXPECT_THAT([&] { schroedinger(Grid({circle(16)}), {.symbol = Formula(symbol)}); },
                Refuses("symbol", "ill-posed"));
  }
}

TEST(Filters, WidenAGaussian) {
  const auto problem = schroedinger(Grid({circle(64, 9), {{-9, 9}, 60, Boundary::neumann}}), {});
  const std::string state = "i*exp(-(x^2 + y^2)/(4*0.64))/0.8";
  EXPECT_LT(largest(problem, state, "filter(exp(-k2*0.6^2/2), rho) - exp(-(x^2 + y^2)/2)"), 1e-13);
  EXPECT_LT(largest(problem, state, "integral(filter(exp(-k2*0.6^2/2), rho) - rho)"), 1e-13);
}

TEST(Filters, MayMakeARealOperandComplex) {
  const auto problem = heat(Grid({circle(12)}), {});
  EXPECT_LT(largest(problem, "cos(2*x)", "filter(kx > 0, u) - exp(2*i*x)/2"), 1e-14);
}

TEST(Filters, KeepTheOrderInTime) {
  const auto problem = heat(Grid({circle(16)}, Scheme::spectral),
                            {.diffusion = 0.1, .source = Formula("filter(exp(-i*kx), u)")});
  expect_orders(problem, "exp((cos(1) - 0.1)*t)*sin(x - sin(1)*t)", 2, 8,
                {gauss(2), radau(2), radau(3)});
}

}  // namespace
}  // namespace ahat::testing
