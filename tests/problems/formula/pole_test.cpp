#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include <gtest/gtest.h>

#include "problems/formula/models.hpp"

namespace ahat::testing {
namespace {

/// The number of points with a pole between two states. The first stage goes a thousandth of the
/// way, and is too short for any pole of these tests.
int count_poles(const ModelPointer& model, double from, double to) {
  const auto term = model->term().evaluator(2);
  term->set_times(std::array{0.5, 1.0});
  detail::Fields u = model->fields(1);
  detail::Fields z = model->fields(2);
  detail::Fields found = model->fields(2);
  int count = 0;
  for (std::size_t tile = 0; tile < u.tiles(); ++tile) {
    std::fill_n(u[tile].re, detail::tile_points, from);
    std::fill_n(z[tile].field(0).re, detail::tile_points, (to - from) / 1000);
    std::fill_n(z[tile].field(1).re, detail::tile_points, to - from);
    if (!term->find_poles(tile, u[tile], z[tile], found[tile])) continue;
    EXPECT_TRUE(model->traits().may_have_poles);
    EXPECT_EQ(norm1(found[tile].field(0)), 0);
    count += static_cast<int>(norm1(found[tile].field(1)));
  }
  return count;
}

int count_poles(const std::string& reaction, double from, double to) {
  return count_poles(reacting_by(compiled(reaction, "u")), from, to);
}

TEST(Poles, OfFormulasAreFoundBetweenTheStateAndAStage) {
  for (const char* text : {"-1/(u+5.8e-4)", "1/u", "1/(u-0.3)^2", "exp(-3/u)", "tan(2*u)", "u^-101",
                           "abs(u-0.3)^-0.5", "1e6*u+1e-3/(u+0.1)", "1/(u*u-0.5)", "1/(u+x/10-t/2)",
                           "sin(u)/u/(u-0.6)", "real(1/((1+i)*(u-0.3)))"}) {
    EXPECT_EQ(count_poles(text, 1, -0.15), 99) << text;
    EXPECT_EQ(count_poles(text, -0.15, 1), 99) << text;
    EXPECT_EQ(count_poles(text, 1, 0.9), 0) << text;
  }
  EXPECT_EQ(count_poles("1/(u+5.8e-4)", 1, -5.7e-4), 0);
  EXPECT_EQ(count_poles("u/(u+1e-15)", 1, -1), 99);
  EXPECT_EQ(count_poles("(x<0.205)/(u+5.8e-4)", 1, -0.15), 20);
  EXPECT_EQ(count_poles("1/(u-x)", 2, 0.895), 10);
}

TEST(Poles, AreNotReportedWhereThereAreNone) {
  for (const char* text :
       {"1/(1+u^2)", "1/(u*u-u+1)", "1/(u*u-2*u+1.0001)", "sin(u)/u", "(exp(u)-1)/u", "u/abs(u)",
        "(exp(u)-1-u)/u^2", "(u-0.3)/(1-exp(0.3-u))", "exp(-1/u^2)", "(t>2)/u", "log(abs(u))",
        "where(u>0.1,1/u,10)", "where(u>0,u/max(u,0),0)", "atan(1/u)", "(u*u-1)/(u-1)",
        "(log(1+u)-u)/u^2", "(sqrt(1+abs(u))-1-abs(u)/2)/u^2"}) {
    EXPECT_EQ(count_poles(text, 3, -2), 0) << text;
    EXPECT_EQ(count_poles(text, 1e-9, -1e-9), 0) << text;
  }
  EXPECT_EQ(count_poles("exp(-1/u)", 0, 1), 0);
}

TEST(Poles, OfARateAreThoseOfItsProductWithTheState) {
  const auto with_rate = [](const Function<double>& rate) {
    return count_poles(model_of(heat(unit_line(), {}, rate)), 1, -0.15);
  };
  EXPECT_EQ(with_rate(compiled("1/u", "u")), 0);
  EXPECT_EQ(with_rate(compiled("1/u^2", "u")), 99);
  EXPECT_EQ(with_rate(compiled("-14100/(u+5.8e-4)", "u")), 99);
  EXPECT_EQ(with_rate([](double u) { return 1 / u; }), 0);
  EXPECT_EQ(with_rate([](double u, double x) { return x < 0.205 ? -14100 / (u + 5.8e-4) : 0; }),
            20);
}

TEST(Poles, AreRuledOutByTheFormWhereThatCanBeDone) {
  for (const char* text : {"u-u^3", "exp(u)/x", "1/(1+u^2)", "u^2.5", "u/(t+1)", "sqrt(u)"}) {
    EXPECT_FALSE(reacting_by(compiled(text, "u"))->traits().may_have_poles) << text;
  }
  EXPECT_FALSE(heated_by("1/x")->traits().may_have_poles);
}

TEST(Poles, OfCallablesAreFoundWhereTheValuesDiverge) {
  const auto of = [](const Function<double>& f) { return count_poles(reacting_by(f), 1, -0.15); };
  EXPECT_EQ(of([](double u) { return -u / (u + 5.8e-4); }), 99);
  EXPECT_EQ(of([](double u) { return 1 / ((u - 0.3) * (u - 0.3)); }), 99);
  EXPECT_EQ(of([](double u) { return std::exp(-1 / u); }), 99);
  EXPECT_EQ(of([](double u) { return std::tan(2 * u); }), 99);
  EXPECT_EQ(of([](double u) { return std::sin(u) / u; }), 0);
  EXPECT_EQ(of([](double u) { return u < 0.3 ? 20 : 0; }), 0);
  EXPECT_EQ(of([](double u) { return std::sqrt(std::abs(u)); }), 0);
  EXPECT_EQ(of([](double u) { return 1 / (u * u + 1e-8); }), 0);
  EXPECT_EQ(of([](double u) { return std::exp(40 * u); }), 0);
}

TEST(Poles, CostASmoothCallableFewEvaluations) {
  int calls = 0;
  const ModelPointer model = reacting_by([&](double u) {
    ++calls;
    return u - u * u * u;
  });
  EXPECT_EQ(count_poles(model, 1, 0.7), 0);
  EXPECT_EQ(calls, 0);
  EXPECT_EQ(count_poles(model, 1, -0.15), 0);
  EXPECT_LE(calls, 5 * 2 * detail::tile_points);
}

}  // namespace
}  // namespace ahat::testing
