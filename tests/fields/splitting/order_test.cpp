// The orders of splitting on wider equations, and what it refuses.

#include "ahat/detail/splitting_choice.hpp"

#include "fields/splitting/problems.hpp"

namespace ahat::testing {
namespace {

/// Optimised methods have small leading errors, and so may seem to have a higher order.
template <class Scalar>
void expect_order(const Example<Scalar>& example, const Vector<Scalar>& truth, double end,
                  int order, int steps) {
  const auto make = [&] { return Splitting(example.problem, order); };
  const double measured = measured_order(make, example.at(0), truth, end, steps);
  EXPECT_GT(measured, order - 0.3);
  EXPECT_LT(measured, order + (order > 4 ? 1.5 : 0.3));
}

TEST(WiderSplittingOrders, HoldForManakovsSoliton) {
  for (const bool coupled : {false, true}) {
    const auto example = manakov(coupled);
    expect_order(example, example.at(2), 2, 2, 20);
    expect_order(example, example.at(2), 2, 4, 100);
    expect_order(example, example.at(2), 2, 6, 10);
  }
}

TEST(WiderSplittingOrders, HoldInARotatingTrap) {
  const auto example = rotating_trap();
  expect_order(example, example.at(2), 2, 2, 10);
  expect_order(example, example.at(2), 2, 4, 4);
  expect_order(example, example.at(4), 4, 6, 3);
}

TEST(WiderSplittingOrders, AreTwoForGinzburgAndLandausWave) {
  const auto example = ginzburg_landau();
  expect_order(example, example.at(2), 2, 2, 10);
  EXPECT_THROW(Splitting(example.problem, 4), StabilityError);
}

TEST(WiderSplittingOrders, HoldWithThirdOrderDispersion) {
  const auto example = fibre();
  const Vector<Complex> truth = example.by_collocation(1);
  expect_order(example, truth, 1, 2, 40);
  expect_order(example, truth, 1, 4, 40);
  expect_order(example, truth, 1, 6, 16);
}

TEST(WiderSplittingOrders, HoldWithANonlocalTerm) {
  const auto example = nonlocal_gas();
  const Vector<Complex> truth = example.by_collocation(1);
  expect_order(example, truth, 1, 2, 20);
  expect_order(example, truth, 1, 4, 20);
  expect_order(example, truth, 1, 6, 4);
}

TEST(WiderSplittingOrders, HoldWithGainAndLossThatVary) {
  const Example<Complex> example{
      schroedinger(ring_of(10, 64),
                   {.absorption = Formula("rho*(1 + t)/2"), .gain = Formula("exp(-x^2)*cos(t)")},
                   Formula("rho")),
      {"exp(-x^2/2)"}};
  const Vector<Complex> truth = example.by_collocation(1);
  expect_order(example, truth, 1, 4, 20);
  expect_order(example, truth, 1, 6, 20);
}

TEST(WiderSplittingOrders, AreTwoForGrayAndScottsReaction) {
  const auto example = gray_scott();
  expect_order(example, example.by_collocation(10), 10, 2, 40);
}

TEST(WiderSplitting, TakesNystromsMethodsOnlyWhereTheyHaveTheirOrder) {
  const auto order = [](const Problem<Complex>& problem) {
    return detail::order_on(*model_of(problem), splitting_method("nystrom:6"));
  };
  EXPECT_EQ(order(manakov(false).problem), 6);
  EXPECT_EQ(order(rotating_trap().problem), 6);
  EXPECT_EQ(order(nonlocal_gas().problem), 6);
  EXPECT_EQ(order(manakov(true).problem), 4);
  EXPECT_EQ(order(fibre().problem), 4);
  EXPECT_EQ(order(schroedinger(ring_of(1, 8), {.gain = 1}, Formula("rho"))), 4);
  EXPECT_EQ(order(schroedinger(ring_of(1, 8), {}, Formula("real(u)"))), 4);
}

TEST(WiderSplitting, IsChosenForWavesWithExactFlows) {
  const auto is_chosen = [](const auto& example) {
    return detail::splitting_is_faster(*model_of(example.problem), 1e-7);
  };
  for (const auto& example : {manakov(false), rotating_trap(), fibre(), nonlocal_gas()}) {
    EXPECT_TRUE(is_chosen(example)) << example.formulas[0];
  }
  EXPECT_FALSE(is_chosen(manakov(true)));
  EXPECT_FALSE(is_chosen(ginzburg_landau()));
  EXPECT_FALSE(is_chosen(gray_scott()));
}

TEST(WiderSplitting, NamesTheTermThatItRefuses) {
  const auto expect_refusal = [](const auto& problem, const std::string& key,
                                 const std::string& text) {
    EXPECT_THAT([&] { Splitting(problem, 2); }, Refuses(key, text));
    EXPECT_THAT([&] { detail::require_splittable(*model_of(problem)); }, Refuses(key, text));
    EXPECT_FALSE(detail::splitting_is_faster(*model_of(problem), 1e-7));
  };
  const Grid line = ring_of(1, 8);
  const Formula nonlocal("filter(exp(-k2), rho)");
  expect_refusal(coupled_heat(line, {{"a"}, {"b", {.source = Formula("dx(a)")}}}), "b.source",
                 "other points");
  expect_refusal(schroedinger(line, {.gain = Formula("1/(1 + integral(rho))")}), "gain",
                 "other points");
  expect_refusal(schroedinger(line, {.absorption = 1}, nonlocal), "nonlinearity", "gain or loss");
  expect_refusal(schroedinger(line, {}, Formula("integral(real(u))")), "nonlinearity", "densities");
  expect_refusal(schroedinger(line, {.source = Formula("u")}, nonlocal), "integrator", "source");
  expect_refusal(schroedinger(plane_of(8), {.symbol = Formula("kx^4"), .rotation = 1}), "rotation",
                 "symbol");
}

}  // namespace
}  // namespace ahat::testing
