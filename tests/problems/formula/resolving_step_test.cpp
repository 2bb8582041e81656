#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "ahat/mesh.hpp"
#include "ahat/schroedinger.hpp"

#include "problems/formula/models.hpp"

namespace ahat::testing {
namespace {

/// The ends of the steps of a run that only the formulas limit, with its start.
std::vector<double> step_ends(const ModelPointer& model, double end, double start = 0) {
  std::vector<double> ends{start};
  for (double t = start, searched = start; t < end && ends.size() < 20'000;) {
    const auto next = model->time_data().next_breakpoint(searched, end);
    const double stop = next ? std::min(next->time, end) : end;
    while (t < stop && ends.size() < 20'000) {
      const double h = model->time_data().resolving_step(t, stop - t);
      EXPECT_TRUE(h > 0 && h <= stop - t);
      t = h < stop - t ? t + h : stop;
      ends.push_back(t);
    }
    if (next) searched = next->after;
  }
  return ends;
}

/// Three-point Gauss quadrature over those steps, at the middle point of the line, finds the
/// integral roughly. That is all that error control needs in order to refine it.
void expect_seen(const std::string& text, double end, double integral, std::size_t most_steps) {
  const detail::BlockFunction f = compiled(text);
  const Problem<double> problem = heat(unit_line(), {.source = f});
  const std::vector<double> ends = step_ends(model_of(problem), end);
  double sum = 0;
  for (std::size_t k = 1; k < ends.size(); ++k) {
    const double h = ends[k] - ends[k - 1];
    for (const int node : {-1, 0, 1}) {
      const double t = ends[k - 1] + h * (1 + node * std::sqrt(0.6)) / 2;
      sum += h * (node == 0 ? 8 : 5) / 18 * problem.sample(f, t)[49];
    }
  }
  EXPECT_NEAR(sum / integral, 1, 0.5) << text;
  EXPECT_LE(ends.size() - 1, most_steps) << text;
}

TEST(ResolvingStep, MeetsNarrowPulsesInFewSteps) {
  const double pi = std::numbers::pi;
  const double gauss = std::sqrt(pi);
  expect_seen("exp(-(t-1e-12)^2/(2*1e-13^2))/(1e-13*sqrt(2*pi))", 1e-9, 1, 20);
  expect_seen("exp(-((t-37)/1e-6)^2)", 100, 1e-6 * gauss, 30);
  expect_seen("e^(-((t-37)/1e-6)^2)", 100, 1e-6 * gauss, 30);
  expect_seen("1e40*exp(-100-((t-37)/1e-6)^2)", 100, 1e34 * std::exp(-100) * gauss, 30);
  expect_seen("exp(-((t-37)/1e-6)^8)", 100, 2e-6 * std::tgamma(1.125), 30);
  expect_seen("1/(1+((t-37)/1e-6)^2)", 100, 1e-6 * pi, 30);
  expect_seen("1/((t-1e-12)^2+1e-26)", 1e-9, 1e13 * (pi / 2 + std::atan(10)), 20);
  expect_seen("(1+((t-37)/1e-6)^2)^-1.5", 100, 2e-6, 40);
  expect_seen("sech((t-37)/1e-6)", 100, 1e-6 * pi, 30);
  expect_seen("1/cosh((t-37)/1e-6)^2", 100, 2e-6, 70);
  expect_seen("tanh((t-37)/1e-6)-tanh((t-37.001)/1e-6)", 100, 2e-3, 30);
  expect_seen("erf((t-37)/1e-6)-erf((t-37.001)/1e-6)", 100, 2e-3, 30);
  expect_seen("atan((t-37)/1e-6)-atan((t-37.001)/1e-6)", 100, 1e-3 * pi, 50);
  expect_seen("1/(1+exp((37-t)/1e-6))/(1+exp((t-37.001)/1e-6))", 100, 1e-3, 99);
  expect_seen("atan2(1e-6,t-37.001)-atan2(1e-6,t-37)", 100, 1e-3 * pi, 50);
  expect_seen("log((t-37)^2+4e-12)-log((t-37)^2+1e-12)", 100, 2e-6 * pi, 30);
  expect_seen("exp(-(t*t-10*t+25)/1e-6)", 100, 1e-3 * gauss, 50);
  expect_seen("1/(t*t-10*t+25+1e-8)", 100, 1e4 * pi, 50);
  expect_seen("1/(1+t/1e-9)^2", 1, 1e-9, 20);
  expect_seen("exp(-1e-6/t)/t^2", 1, 1e6, 30);
}

TEST(ResolvingStep, MeetsEachPulseOfATrain) {
  const auto of_sine_power = [](double n) {  // over half a period
    return std::sqrt(std::numbers::pi) *
           std::exp(std::lgamma(n / 2 + 0.5) - std::lgamma(n / 2 + 1));
  };
  for (const int n : {20, 64, 100, 1'000'000}) {
    expect_seen("sin(t)^" + std::to_string(n), 5 * std::numbers::pi, 5 * of_sine_power(n), 99);
  }
  expect_seen("exp(-mod(t,20)/1e-4)", 100, 5e-4, 50);
  expect_seen("exp(1e8*(cos(t-1)-1))", 20, 4e-4 * std::sqrt(2 * std::numbers::pi), 99);
}

TEST(ResolvingStep, HoldsAtMostAPeriod) {
  const double period = 2 * std::numbers::pi / 1000;
  EXPECT_NEAR(heated_by("x*sin(1000*t)")->time_data().resolving_step(3, 1), period, 0.01 * period);
  EXPECT_NEAR(heated_by("cos(300*x-1000*t)")->time_data().resolving_step(3, 1), period,
              0.01 * period);
  const auto wave = schroedinger(unit_line(), {.source = compiled("exp(1000*i*t)", {}, 1, 2)});
  EXPECT_NEAR(model_of(wave)->time_data().resolving_step(3, 1), period, 0.01 * period);
  EXPECT_NEAR(reacting_by(compiled("u*sin(1000*t)", "u"))->time_data().resolving_step(3, 1), period,
              0.01 * period);
}

TEST(ResolvingStep, LeavesGentleFunctionsAlone) {
  for (const char* text :
       {"sin(t)", "exp(-t)", "exp(t)", "t^3", "t^8", "sqrt(t)", "t^0.3", "1/(1+t)", "1-3*t+t^2-t^5",
        "log(t)", "sin(t)/t", "1/sqrt(t)", "tanh(t)", "sin(t-1)/(t-1)", "atan(1/t)", "t*log(t)",
        "t^t", "t^(1+t)", "cos(x*t)"}) {
    EXPECT_EQ(heated_by(text)->time_data().resolving_step(0, 2), 2) << text;
  }
  for (const char* text : {"exp(-t)", "t^3", "sqrt(t)", "1/(1+t)", "tanh(t)", "t/(1+t)"}) {
    EXPECT_LE(step_ends(heated_by(text), 1e6).size(), 12) << text;
  }
}

TEST(ResolvingStep, DoesNotCollapse) {
  EXPECT_GT(heated_by("exp(-1/t)")->time_data().resolving_step(0, 1), 1e-3);
  EXPECT_GT(heated_by("exp(-1/t^4)")->time_data().resolving_step(0, 1), 0.1);
  for (const char* text : {"exp(-(t-5)/1e-3)*(t>5)", "where(t>5,exp(-(t-5)/1e-3),0)"}) {
    EXPECT_EQ(heated_by(text)->time_data().resolving_step(0, 5), 5) << text;
    EXPECT_NEAR(heated_by(text)->time_data().resolving_step(5, 5), 8e-3, 1e-4) << text;
  }
  for (const char* text :
       {"sin(1e30*t)", "exp(-99*(sin(t)^2+cos(t)^2<1))", "1/(t-t)", "exp(sqrt(-t))",
        "exp(-abs(asin(t+i)))", "(sin(t-5)/(t-5))^2", "1/(t-5)^2"}) {
    EXPECT_LT(step_ends(heated_by(text), 10, 1).size(), 40) << text;
  }
}

TEST(ResolvingStep, FollowsAMovingGaussian) {
  expect_seen("exp(-((x-t+40)/0.01)^2)", 100, 0.01 * std::sqrt(std::numbers::pi), 99);
  const ModelPointer model = heated_by("exp(-((x-t)^2+(y-0.5)^2)/0.02^2)", unit_square(200));
  EXPECT_NEAR(model->time_data().resolving_step(0.5, 1), 0.06, 0.03);
}

/// A disc crosses the unit square late in the run. Some step must end while it covers each point.
void expect_heater_seen(const Domain& domain, std::size_t most_steps) {
  const Problem<double> problem =
      heat(domain, {.source = compiled("hypot(x-t+20,y-0.5)<0.1", {}, 2)});
  EXPECT_FALSE(model_of(problem)->time_data().next_breakpoint(0, 100));
  const std::vector<double> ends = step_ends(model_of(problem), 100);
  EXPECT_LT(ends.size(), most_steps);
  const Vector<double> x = problem.sample(compiled("x", {}, 2));
  const Vector<double> y = problem.sample(compiled("y-0.5", {}, 2));
  for (Index k = 0; k < x.size(); ++k) {
    if (std::abs(y[k]) >= 0.1) continue;
    const double half = std::sqrt(0.01 - y[k] * y[k]);
    EXPECT_LT(*std::ranges::upper_bound(ends, 20 + x[k] - half), 20 + x[k] + half + 1e-9);
  }
}

TEST(ResolvingStep, FollowsAHeaterOverALargeGrid) { expect_heater_seen(unit_square(131), 100); }

TEST(ResolvingStep, TakesFewStepsForFrontsThatHideNothing) {
  for (const char* text : {"max(0,sin(t)*sin(pi*x)*sin(pi*y))", "mod(atan2(y-0.5,x-0.5)-t,2*pi)<1",
                           "where(t<x+y<t+0.2,x,y)", "(x+y<t)+2*(x+y>=t)", "t>1+(x+y<1)"}) {
    EXPECT_LT(step_ends(heated_by(text, unit_square(130)), 3).size(), 40) << text;
  }
}

TEST(ResolvingStep, MeetsNarrowWindowsAtEachPointOfALargeGrid) {
  for (const char* text : {"abs(t-x-y)<1e-7", "x+y-1e-7<t<x+y+1e-7", "mod(t-x-y+1e-7,9)<2e-7"}) {
    const std::vector<double> ends = step_ends(heated_by(text, unit_square(149)), 2);
    for (int k = 2; k <= 298; ++k) {
      EXPECT_LT(*std::ranges::upper_bound(ends, k / 150.0 - 1e-7), k / 150.0 + 1e-7) << text;
    }
  }
}

TEST(ResolvingStep, FollowsAHeaterOverAMesh) {
  constexpr Index n = 17000;
  Eigen::MatrixXd coordinates(n, 2);
  for (Index k = 0; k < n; ++k) {  // a Fibonacci lattice
    const auto place = static_cast<double>(k);
    coordinates.row(k) << place / n, std::fmod(place * std::numbers::phi, 1);
  }
  Eigen::SparseMatrix<double> identity(n, n);
  identity.setIdentity();
  const Mesh mesh(identity, identity, coordinates);
  expect_heater_seen(mesh, 100);
}

}  // namespace
}  // namespace ahat::testing
