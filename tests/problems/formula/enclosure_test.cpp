#include "formula/enclosure.hpp"

#include <numbers>
#include <random>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "ahat/error.hpp"

#include "formula/functions.hpp"
#include "problems/formula/enclosure_property.hpp"

namespace ahat::detail::formula {
namespace {

constexpr Signature of_five{"u", 3, true};

void expect_enclosed(const std::string& text, int trials, std::mt19937_64& random) {
  EXPECT_EQ(find_escape(ParsedFormula(text, of_five), trials, random), std::nullopt) << text;
}

/// A function of the language, applied to what `argument(k)` gives.
template <class Argument>
std::string applied(const NamedFunction& function, const Argument& argument) {
  std::string text = fmt::format("{}(", function.name);
  for (std::size_t k = 0; k < function.arity; ++k) text += (k > 0 ? "," : "") + argument(k);
  return text + ")";
}

std::string random_formula(int depth, std::mt19937_64& random) {
  static const std::vector<std::string> leaves{"u", "x", "t", "t", "0.1", "2", "3", "pi", "1e3"};
  static const std::vector<std::string> symbols{"+", "-", "*",  "*",  "/",
                                                "^", "<", ">=", "==", "+i*"};
  static const std::vector<std::string> names = function_names();
  const auto any_of = [&](const auto& list) { return list[random() % list.size()]; };
  if (depth == 0) return any_of(leaves);
  const auto operand = [&](std::size_t) { return random_formula(depth - 1, random); };
  if (random() % 3 == 0) return applied(*find_function(any_of(names)), operand);
  std::string text = "(" + operand(0);
  text += any_of(symbols);
  return text + operand(1) + ")";
}

interval::Range range_over(const std::string& text, interval::Range times) {
  const Outline outline = ParsedFormula(text, of_five).graph().outline(1);
  Enclosure enclosure(outline);
  enclosure.set(Variable::t, times);
  enclosure.update();
  return enclosure[outline.roots().front()];
}

TEST(Enclosure, HoldsTheValuesOfEveryOperator) {
  std::mt19937_64 random(1);
  for (const char* text : {"-x",
                           "x+t",
                           "x-t",
                           "x*t",
                           "x*x",
                           "x/t",
                           "x^t",
                           "x^3",
                           "x^-2",
                           "x^100",
                           "x^101",
                           "x^-101",
                           "x^0.3",
                           "x^-0.5",
                           "2^t",
                           "x<t",
                           "x<=t",
                           "x==t",
                           "x!=t",
                           "x<y<t",
                           "x*y+t",
                           "x*y-t",
                           "t-x*y",
                           "x*0.1-t*0.1",
                           "(x+i*y)/(z+i*t)",
                           "(x+i*y)^(z+i*t)",
                           "sqrt(x)<t",
                           "where(log(x),y,t)"}) {
    expect_enclosed(text, 500, random);
  }
}

TEST(Enclosure, HoldsTheValuesOfEveryFunction) {
  std::mt19937_64 random(2);
  for (const std::string& name : function_names()) {
    const NamedFunction& function = *find_function(name);
    const auto real = [](std::size_t k) { return std::string(1, "xyt"[k]); };
    const auto complex = [&](std::size_t k) {
      return k < function.real_arguments ? real(k) : real(k) + "+i*z";
    };
    expect_enclosed(applied(function, real), 500, random);
    expect_enclosed(applied(function, complex), 300, random);
  }
}

TEST(Enclosure, HoldsTheValuesOfRandomFormulas) {
  std::mt19937_64 random(3);
  int accepted = 0;
  for (int k = 0; k < 1500; ++k) {
    try {
      expect_enclosed(random_formula(2 + k % 3, random), 10, random);
      ++accepted;
    } catch (const InputError&) {  // such as a comparison of complex numbers
    }
  }
  EXPECT_GT(accepted, 1000);
}

TEST(Enclosure, IsTightWhereTheVariableOccursOnce) {
  const auto expect_range = [](const std::string& text, interval::Range times, double lo,
                               double hi) {
    EXPECT_NEAR(range_over(text, times).lo, lo, 1e-13) << text;
    EXPECT_NEAR(range_over(text, times).hi, hi, 1e-13) << text;
  };
  expect_range("sin(t)", {1, 2}, std::sin(1.0), 1);
  expect_range("cos(t)", {2, 4}, -1, std::cos(2.0));
  expect_range("exp(-(t-1)^2)", {0, 3}, std::exp(-4.0), 1);
  expect_range("1/(1+t^2)", {-1, 3}, 0.1, 1);
  expect_range("sech(t)", {-1, 0.5}, 1 / std::cosh(1.0), 1);
  expect_range("mod(t,3)", {7, 8}, 1, 2);
  expect_range("mod(t,3)", {5, 8}, 0, 3);
  expect_range("atan2(1,t)", {-1, 1}, std::numbers::pi / 4, 3 * std::numbers::pi / 4);
  expect_range("where(t>5,sqrt(t-5),-1)", {1, 2}, -1, -1);
}

}  // namespace
}  // namespace ahat::detail::formula
