// Ground states of several fields.

#include <cmath>

#include "fields/ground/states.hpp"
#include "support/thread_ranks.hpp"

namespace ahat::testing {
namespace {

Problem<Complex> one_condensate(double strength) {
  return schroedinger(line_of(96), {.potential = Formula("x^2/2")},
                      Formula("g*rho", {{"g", strength}}));
}

/// With the strength 20 within each field, and this one between them.
Problem<Complex> mixture(const Grid& grid, double between) {
  const SchroedingerCoefficients trap{.potential = Formula("x^2/2")};
  return coupled_schroedinger(grid,
                              {{"a", trap, Formula("20*rho + g*abs(b)^2", {{"g", between}})},
                               {"b", trap, Formula("20*rho + g*abs(a)^2", {{"g", between}})}});
}

Problem<Complex> with_sources(const std::string& of_a, const std::string& of_b) {
  const Formula repulsion("10*(abs(a)^2 + abs(b)^2)");
  return coupled_schroedinger(
      line_of(96),
      {{"a", {.potential = Formula("x^2/2 + 0.3"), .source = Formula(of_a)}, repulsion},
       {"b", {.potential = Formula("x^2/2 - 0.3"), .source = Formula(of_b)}, repulsion}});
}

TEST(GroundStateOfFields, ThatMixIsThatOfOneField) {
  const Found one = lowest(one_condensate(15), {bell}, {.mass = 2});
  const auto problem = mixture(line_of(96), 10);
  for (const GroundStateOptions& options : {GroundStateOptions{.mass = 2}, {.masses = {1, 1}}}) {
    const Found two = lowest(problem, {"exp(-(x - 1)^2)", "0.1*i*exp(-(x + 2)^2)"}, options);
    EXPECT_TRUE(two.verified);
    EXPECT_NEAR(two.energy, one.energy, 1e-11);
    EXPECT_THAT(two.chemical_potentials,
                ::testing::Each(::testing::DoubleNear(one.chemical_potential, 1e-9)));
    EXPECT_LT(relative_error(two.u.tail(96).cwiseAbs(), one.u.cwiseAbs() / std::sqrt(2)), 1e-8);
  }
}

TEST(GroundStateOfFields, ThatAreAlikeMaySplitTheMassInAnyWay) {
  const Found two = lowest(mixture(line_of(96), 20), {bell, "exp(-x^2/4)"});
  EXPECT_TRUE(two.verified);
  EXPECT_NEAR(two.energy, lowest(one_condensate(20), {bell}).energy, 1e-11);
}

TEST(GroundStateOfFields, HasEachMassAndEachChemicalPotential) {
  const auto problem = mixture(line_of(96), 0);
  for (const double mass : {3.0, 1e-10}) {
    const Found two = lowest(problem, {bell, "x*exp(-x^2)"}, {.masses = {1, mass}});
    const Found even = lowest(one_condensate(20), {bell});
    const Found odd = lowest(one_condensate(20), {"x*exp(-x^2)"}, {.mass = mass});
    EXPECT_NEAR(two.chemical_potentials.at(0), even.chemical_potential, 1e-9);
    EXPECT_NEAR(two.chemical_potentials.at(1), odd.chemical_potential, 1e-9);
    EXPECT_NEAR(two.chemical_potential,
                (even.chemical_potential + mass * odd.chemical_potential) / (1 + mass), 1e-9);
    EXPECT_LT(relative_error(two.u.tail(96), odd.u), 1e-8) << mass;
  }
}

TEST(GroundStateOfFields, ThatRepelEachOtherIsSeparated) {
  const auto problem = mixture(line_of(128), 60);
  const GroundStateOptions options{.masses = {1, 1}};
  const double mixed = lowest(one_condensate(40), {bell}, {.mass = 2}).energy;
  const Found nested = lowest(problem, {bell, bell}, options);
  const Found apart = lowest(problem, {"exp(-(x - 0.1)^2)", bell}, options);
  EXPECT_LT(nested.energy, mixed - 0.1);
  EXPECT_LT(apart.energy, nested.energy - 0.1);
  EXPECT_FALSE(apart.verified);
  EXPECT_NEAR(problem.observe(Formula("integral(x*abs(a)^2)"), nested.u), 0, 1e-12);
  EXPECT_GT(std::abs(problem.observe(Formula("integral(x*abs(a)^2)"), apart.u)), 1);
  EXPECT_NEAR(problem.observe(Formula("integral(abs(b)^2)"), apart.u), 1, 1e-13);
  expect_stationary(problem, nested);
  expect_stationary(problem, apart);
}

TEST(GroundStateOfFields, WithATotalMassMayLeaveOneEmpty) {
  const Found two = lowest(mixture(line_of(96), 60), {bell, bell});
  EXPECT_NEAR(two.energy, lowest(one_condensate(20), {bell}).energy, 1e-10);
}

/// The lowest eigenvalue of [0.3, c; conj c, −0.3] is −0.5 for |c| = 0.4, with a fifth in a.
TEST(GroundStateOfFields, WithRabiCouplingIsTheLowerDressedState) {
  const Found one = lowest(one_condensate(10), {bell});
  for (const auto& problem :
       {with_sources("0.4*b", "0.4*a"), with_sources("0.4*i*b", "-0.4*i*a")}) {
    for (const char* second : {"0", "exp(-x^2)/2"}) {
      const Found two = lowest(problem, {bell, second});
      EXPECT_TRUE(two.verified);
      EXPECT_NEAR(two.energy, one.energy - 0.5, 1e-11);
      EXPECT_NEAR(two.chemical_potential, one.chemical_potential - 0.5, 1e-9);
      EXPECT_NEAR(problem.observe(Formula("integral(abs(a)^2)"), two.u), 0.2, 1e-8);
    }
  }
}

TEST(GroundStateOfFields, TakesNoMoreIterationsOnFinerGrids) {
  for (const Scheme scheme : {Scheme::fd2, Scheme::spectral}) {
    const auto iterations = [&](Index points) {
      return lowest(mixture(Grid::dirichlet({-8, 8}, points, scheme), 15), {bell, bell},
                    {.masses = {1, 2}})
          .steps;
    };
    EXPECT_LE(iterations(1023), iterations(127) * 5 / 4);
  }
}

TEST(GroundStateOfFields, IsTheSameOnSeveralRanks) {
  const auto search = [](const detail::Ranks& ranks) {
    const Axis axis{{-5, 5}, 19};
    const SchroedingerCoefficients trap{.potential = Formula("(x^2 + y^2)/2"), .rotation = 0.2};
    const auto problem = coupled_schroedinger(
        Grid({axis, axis}, Scheme::fd2, ranks),
        {{"a", trap, Formula("9*rho + 4*abs(b)^2")}, {"b", trap, Formula("8*rho + 4*abs(a)^2")}});
    return lowest(problem, {"exp(-x^2 - y^2)", "(x + i*y)*exp(-x^2 - y^2)"}, {.masses = {1, 2}});
  };
  const Found alone = search(detail::Ranks::alone());
  ThreadRanks::run(3, [&](const detail::Ranks& ranks) {
    const Found part = search(ranks);
    EXPECT_NEAR(part.energy, alone.energy, 1e-11);
    EXPECT_EQ(part.verified, alone.verified);
    const auto first = static_cast<Index>(ranks.local_range(19).first) * 19;
    const Index points = part.u.size() / 2;
    EXPECT_LT((part.u.tail(points) - alone.u.segment(19 * 19 + first, points)).norm(), 1e-8);
  });
}

TEST(GroundStateOfFields, RefusesWhatHasNoEnergy) {
  const auto search = [](const Problem<Complex>& problem, const GroundStateOptions& options = {}) {
    return [=] { lowest(problem, {bell, bell}, options); };
  };
  EXPECT_THAT(search(with_sources("b", "1.001*a")), Refuses("source", "Hermitian"));
  EXPECT_THAT(search(with_sources("-i*a", "0")), Refuses("source", "Hermitian"));
  for (const char* source : {"abs(a)*b", "conj(b)", "b + 1"}) {
    EXPECT_THAT(search(with_sources(source, "a")), Refuses("source", "linear")) << source;
  }
  EXPECT_THAT(search(with_sources("b", "a"), {.masses = {1, 1}}), Refuses("mass", "total mass"));
  for (const char* of_b : {"1.001*abs(a)^2", "abs(a)^2 + real(a*conj(b))"}) {
    const auto problem = coupled_schroedinger(
        line_of(96), {{"a", {}, Formula("abs(b)^2")}, {"b", {}, Formula(of_b)}});
    EXPECT_THAT(search(problem), Refuses("nonlinearity", "no energy")) << of_b;
  }
}

TEST(GroundStateOfFields, NeedsAMassAndAGuessForEach) {
  const auto search = [](const char* second, const std::vector<double>& masses) {
    return [=] { lowest(mixture(line_of(32), 1), {bell, second}, {.masses = masses}); };
  };
  EXPECT_THAT(search("1", {1}), Refuses("mass", "one for each of the 2 fields"));
  EXPECT_THAT(search("1", {1, 0}), Refuses("mass", "positive"));
  EXPECT_THAT(search("0", {1, 1}), Refuses("initial", "must not be zero"));
}

}  // namespace
}  // namespace ahat::testing
