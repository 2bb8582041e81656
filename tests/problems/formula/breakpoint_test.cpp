#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "ahat/schroedinger.hpp"

#include "problems/formula/models.hpp"
#include "support/thread_ranks.hpp"

namespace ahat::testing {
namespace {

using detail::Breakpoint;
using detail::TimeDependence;
using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::Pointwise;
using Times = std::vector<double>;

constexpr double pi = std::numbers::pi;

std::vector<Breakpoint> breakpoints_of(const ModelPointer& model, double end, double t = 0) {
  std::vector<Breakpoint> all;
  while (const auto next = model->time_data().next_breakpoint(t, end)) {
    EXPECT_TRUE(next->before < next->time && next->time < next->after);
    EXPECT_TRUE(next->after > t && next->before <= end);
    all.push_back(*next);
    t = next->after;
  }
  return all;
}

Times times_of(const ModelPointer& model, double end, double t = 0) {
  Times times;
  for (const Breakpoint& point : breakpoints_of(model, end, t)) times.push_back(point.time);
  return times;
}

Times times_of(const std::string& source, double end, double t = 0) {
  return times_of(heated_by(source), end, t);
}

auto are_near(const Times& times, double error = 1e-12) {
  return Pointwise(DoubleNear(error), times);
}

TEST(TimeDependence, TellsFormulasFromCallables) {
  const auto of = [](const ModelPointer& model) { return model->traits().time_dependence; };
  const auto callable = [](double x, double t) { return x * t; };
  EXPECT_EQ(of(heated_by("x")), TimeDependence::none);
  EXPECT_EQ(of(reacting_by(callable)), TimeDependence::none);
  EXPECT_EQ(of(heated_by("t")), TimeDependence::formulas);
  EXPECT_EQ(of(reacting_by(compiled("u*t", "u"))), TimeDependence::formulas);
  EXPECT_EQ(of(model_of(heat(unit_line(), {.source = compiled("t"), .boundary_value = callable}))),
            TimeDependence::callables);
  EXPECT_EQ(of(model_of(schroedinger(unit_line(), {.potential = callable}))),
            TimeDependence::callables);
}

TEST(Breakpoints, LieExactlyAtTheConstantsOfComparisons) {
  EXPECT_THAT(times_of("70<t<80", 100), ElementsAre(70, 80));
  EXPECT_THAT(times_of("70<t<80", 1e300), ElementsAre(70, 80));
  EXPECT_THAT(times_of("t>0", 1), ElementsAre(0));
  EXPECT_THAT(times_of("t>61", 61.0001), ElementsAre(61));
  EXPECT_THAT(times_of("t>61", 60.9999), IsEmpty());
  EXPECT_THAT(times_of("(t>=0.1)+(t>pi)+(t==4)", 5), ElementsAre(0.1, pi, 4));
  EXPECT_THAT(times_of("where(t<-3,1,x)", 5, -5), ElementsAre(-3));
  EXPECT_THAT(times_of("where(1<t<2,3,x)/(1+(t>3))", 5), ElementsAre(1, 2, 3));
  EXPECT_THAT(times_of("t>1e-15", 1e-9), ElementsAre(1e-15));
  EXPECT_THAT(times_of("(t>5)+(t>=5)+(3*t>15)+abs(t-5)", 9), ElementsAre(5));
}

TEST(Breakpoints, IncludeNarrowWindows) {
  EXPECT_THAT(times_of("mod(t,20)<1e-3", 50), ElementsAre(0, 0.001, 20, 20.001, 40, 40.001));
  EXPECT_THAT(times_of("abs(t-5)<1e-9", 100), are_near({5 - 1e-9, 5 + 1e-9}, 1e-14));
  const double rise = 7 * std::asin(0.999) / (2 * pi);
  EXPECT_THAT(times_of("sin(2*pi*t/7)>0.999", 10),
              are_near({rise, 3.5 - rise, 7 + rise, 10.5 - rise}));
  EXPECT_THAT(times_of("t*(1-t)>0.2499", 10), are_near({0.49, 0.51}));
}

TEST(Breakpoints, ComeFromEveryFunctionThatJumpsOrKinks) {
  for (const char* text : {"abs(t-2)",
                           "sign(t-2)",
                           "min(t,2)",
                           "max(2,t)",
                           "floor(t/2)",
                           "ceil(t/2)",
                           "mod(t,2)",
                           "where(t-2,1,0)",
                           "t!=2",
                           "atan2(t-2,-1)",
                           "arg(t-2)",
                           "sqrt(abs(t-2))",
                           "sqrt((t-2)^2)",
                           "cbrt(t-2)",
                           "((t-2)^2)^0.3",
                           "atan(1/(t-2))",
                           "abs((t-2)*(1+i))",
                           "atan(tan(pi*t/4))",
                           "asin(sin(pi*t/4))",
                           "imag(sqrt(i*(t-2)-1))",
                           "300+abs(t-2)",
                           "real(cos(t*pi/4+i))>0"}) {
    EXPECT_THAT(times_of(text, 3, 1), are_near({2})) << text;
  }
  EXPECT_THAT(times_of("sqrt(t)", 1), ElementsAre(0));
}

TEST(Breakpoints, BracketTheOneSidedLimits) {
  for (const char* text : {"t>0", "t>=0.3", "mod(t,0.1)<0.03", "sin(2*pi*t/7)>0.999", "0.1*t-0.7>0",
                           "exp(-t)<0.3", "floor(3.3*t)", "sin(t/7)>0"}) {
    const Problem<double> problem = heat(unit_line(), {.source = compiled(text)});
    const auto value = [&](double t) { return problem.sample(compiled(text), t)[0]; };
    const std::vector<Breakpoint> all = breakpoints_of(model_of(problem), 10);
    ASSERT_FALSE(all.empty()) << text;
    for (const auto& [before, time, after] : all) {
      EXPECT_EQ(value(before), value(time - 1e-6)) << text << " at " << time;
      EXPECT_EQ(value(after), value(time + 1e-6)) << text << " at " << time;
      EXPECT_LT(after - before, 1e-12);
    }
  }
}

TEST(Breakpoints, DoNotDependOnWhereTheSearchStarts) {
  for (const char* text : {"sin(2*pi*t/7)>0.999", "mod(t,0.7)<0.1", "abs(x-t/9)<0.1",
                           "(t>5)+(t>5+4e-15)+(t>5+8e-15)", "t*t-3*t>1"}) {
    const ModelPointer model = heated_by(text);
    double last = 0;
    for (const auto& [before, time, after] : breakpoints_of(model, 10)) {
      for (const double t : {last, (last + before) / 2, before, time, std::nextafter(after, 0)}) {
        const Breakpoint again = model->time_data().next_breakpoint(t, 1000).value();
        EXPECT_THAT((Times{again.before, again.time, again.after}),
                    ElementsAre(before, time, after))
            << text << " from " << t;
      }
      last = after;
    }
  }
}

TEST(Breakpoints, ComeFromAllTheData) {
  const auto wall = heat(unit_line(),
                         {.source = compiled("t>1"),
                          .reaction = compiled("u*(t>2)+(u>t)", "u"),
                          .boundary_value = compiled("(t>3+x)+(t>1)")},
                         compiled("t>5", "u"));
  EXPECT_THAT(times_of(model_of(wall), 9), ElementsAre(1, 2, 3, 4, 5));
  const auto wave = schroedinger(unit_line(),
                                 {.potential = compiled("x*(t>1)"),
                                  .source = compiled("i*(t>2)", {}, 1, 2),
                                  .boundary_value = compiled("exp(i*abs(t-3))", {}, 1, 2)},
                                 compiled("rho*(t>4)", "rho"));
  EXPECT_THAT(times_of(model_of(wave), 9), ElementsAre(1, 2, 3, 4));
}

TEST(Breakpoints, LeaveOutSwitchesThatCannotMatter) {
  EXPECT_THAT(times_of("(t>8)*mod(t,3)", 10), ElementsAre(8, 9));
  EXPECT_THAT(times_of("where(t<4,floor(t/3),1)", 10, 1), ElementsAre(3, 4));
  EXPECT_THAT(times_of("(x>2)*(t>1)", 10), IsEmpty());
}

TEST(Breakpoints, FollowAMovingHeaterFromPointToPoint) {
  Times expected;  // one point is left as another is reached
  for (int k = 1; k <= 109; ++k) expected.push_back(k / 100.0);
  EXPECT_THAT(times_of("abs(x-t)<0.1", 2, 0.005), are_near(expected));
  EXPECT_THAT(times_of(heated_by("abs(x-t)<0.1", unit_square(99)), 2, 0.005), are_near(expected));
  EXPECT_EQ(times_of("abs(1-x-t)<1e-6", 2).size(), 2 * 99);
}

TEST(Breakpoints, DoNotDependOnTheRanks) {
  const auto times_on = [](const detail::Ranks& ranks) {
    const HeatCoefficients data{.source = compiled("hypot(x-t,y-0.5)<0.2", {}, 2),
                                .boundary_value = compiled("x<t/3", {}, 2)};
    return times_of(model_of(heat(unit_square(12, ranks), data)), 4);
  };
  const Times expected = times_on(detail::Ranks::alone());
  EXPECT_GT(expected.size(), 50);
  ThreadRanks::run(3, [&](const detail::Ranks& ranks) { EXPECT_EQ(times_on(ranks), expected); });
}

TEST(Breakpoints, AreSoughtBrieflyInDegenerateFormulas) {
  for (const char* text : {"t-t<0", "t==t", "t-1<t-1", "t-t<1e-12", "sin(t)^2+cos(t)^2<1",
                           "cos(t)<1", "sqrt(-1-t^2)>0", "sin(t)>1", "1/(t*t-t+1)"}) {
    EXPECT_THAT(times_of(text, 100, 0.5), IsEmpty()) << text;
    EXPECT_THAT(times_of(fmt::format("({})+(t>7)", text), 100, 0.5), ElementsAre(7)) << text;
  }
  EXPECT_THAT(times_of("t-t+t<7", 100), are_near({7}));
  EXPECT_THAT(times_of("t*t-2*t+1+1e-13>(t>50)*1e4", 60), ElementsAre(50));
  EXPECT_TRUE(heated_by("sin(1/t)>0")->time_data().next_breakpoint(0, 1));
  EXPECT_THAT(times_of("sin(1/t)>0", 1, 0.1), are_near({1 / (3 * pi), 1 / (2 * pi), 1 / pi}));
}

TEST(Breakpoints, MayBeMany) {
  const Times times = times_of("mod(t,0.02)<0.01", 99.995);
  ASSERT_EQ(times.size(), 10'000);
  for (std::size_t k = 0; k < times.size(); ++k) {
    ASSERT_NEAR(times[k], static_cast<double>(k) / 100, 1e-12);
  }
}

}  // namespace
}  // namespace ahat::testing
