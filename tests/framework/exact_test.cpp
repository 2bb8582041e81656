#include <cmath>

#include "exact/complex_roots.hpp"
#include "exact/interval.hpp"
#include "exact/literal.hpp"
#include "exact/roots.hpp"
#include "support.hpp"

namespace ahat::detail {
namespace {

Surd number(const std::string& text) { return read_real(text, "it").real; }

/// Distinct numbers k/6 + m√2, where m is 0 unless they may be irrational.
std::vector<Surd> planted_roots(std::mt19937& random, int count, bool irrational) {
  std::vector<Surd> roots;
  for (const int k : distinct(random, count, -24, 24)) {
    roots.emplace_back(Rational(k) / 6, irrational ? static_cast<int>(random() % 3) - 1 : 0, 2);
  }
  std::sort(roots.begin(), roots.end());
  return roots;
}

/// With the roots x ± iy.
Polynomial conjugate_pair(const Surd& x, const Surd& y) {
  return Polynomial({x * x + y * y, -2 * x, 1});
}

TEST(Literal, IsExactlyWhatWasTyped) {
  EXPECT_EQ(number("0.1"), Surd(1) / 10);
  EXPECT_EQ(number("0.089"), Surd(89) / 1000);  // not octal
  EXPECT_EQ(number(" -2.5E-3 "), Surd(-1) / 400);
  EXPECT_EQ(number(".5e+1"), 5);
  EXPECT_EQ(number("-3^2 + 2**-1"), Surd(-17) / 2);
  EXPECT_EQ(number("(7 − √7)/14"), number("1/2-sqrt(7)/14"));
  EXPECT_EQ(number("sqrt(28)"), number("2√7"));
  EXPECT_EQ(number("sqrt(1/2)"), number("1/SQRT(2)"));
  EXPECT_EQ(number("sqrt(0.25)"), Surd(1) / 2);
  EXPECT_EQ(to_string(number("1/(1+sqrt(12))")), "-1/11+2*sqrt(3)/11");
  const Literal z = read_complex("0.3 - 0.4i", "it");
  EXPECT_EQ(z.real, number("3/10"));
  EXPECT_EQ(z.imaginary, number("-2/5"));
}

TEST(Surd, KnowsItsSignBeyondFloatingPoint) {
  const Surd tiny = power(number("sqrt(2)-1"), 200);  // two terms of 1e76 that leave 1e-77
  EXPECT_EQ(tiny.sign(), 1);
  EXPECT_EQ((-tiny).sign(), -1);
  EXPECT_EQ(tiny * power(number("sqrt(2)+1"), 200), 1);
  EXPECT_NEAR(nearest_double(tiny) / std::pow(std::sqrt(2.0) - 1, 200), 1, 1e-12);
  EXPECT_NEAR(approximate(tiny, 64).to_double() / nearest_double(tiny), 1, 1e-15);
}

TEST(Rounding, GoesToEvenOnTiesOnly) {
  EXPECT_EQ(nearest_double(number("1+2^-53")), 1);
  EXPECT_EQ(nearest_double(number("1+3*2^-53")), 1 + 0x1p-51);
  EXPECT_EQ(nearest_double(number("1+2^-53+3^-300")), 1 + 0x1p-52);
  EXPECT_EQ(nearest_double(number("sqrt(2)")), std::sqrt(2.0));
  EXPECT_EQ(nearest_double(3 * power(Rational(2), -1075)), 0x1p-1073);
}

TEST(Interval, HoldsTheExactResult) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const std::vector<Surd> x = planted_roots(random, 4, true);
    if (x[1].is_zero()) continue;
    const auto rough = [&](int k) { return enclose(x[k], 12); };
    const Interval bounds = (rough(0) * rough(3) - rough(2)) / rough(1) + rough(0) * rough(1);
    const Surd exact = (x[0] * x[3] - x[2]) / x[1] + x[0] * x[1];
    EXPECT_LE(Surd(bounds.lower.to_rational()), exact);
    EXPECT_GE(Surd(bounds.upper.to_rational()), exact);
  }
}

TEST(Polynomial, FindsAPlantedCommonFactor) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 60; ++trial) {
    const std::vector<Surd> r = planted_roots(random, 9, trial % 2 == 0);
    const auto common = Polynomial::with_roots({r.begin(), r.begin() + trial % 4});
    const Polynomial p = r[8] * r[8] * common * Polynomial::with_roots({r[3], r[4], r[4]});
    const Polynomial q = Surd(-7) * common * Polynomial::with_roots({r[5], r[6], r[7], r[8]});
    if (p.is_zero()) continue;
    EXPECT_EQ(gcd(p, q), common);
    EXPECT_EQ(monic(square_free(p)), common * Polynomial::with_roots({r[3], r[4]}));
  }
}

TEST(Polynomial, HasAGcdThatAnUnluckyPrimeCannotChange) {
  const int prime = 2'147'483'647;
  EXPECT_EQ(gcd(Polynomial({0, 1}), Polynomial({prime, 1})), Polynomial({1}));
  const Polynomial vanishing({1, prime});
  EXPECT_EQ(gcd(vanishing * Polynomial({1, 1}), vanishing * Polynomial({2, 1})), monic(vanishing));
}

TEST(RealRoots, AreFoundWhereTheyWerePlanted) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 40; ++trial) {
    const std::vector<Surd> roots = planted_roots(random, 1 + trial % 7, trial % 2 == 0);
    const Polynomial p = Polynomial::with_roots(roots) * conjugate_pair(roots[0], number("1e-9"));
    const std::vector<Bracket> brackets = isolate_real_roots(p);
    ASSERT_EQ(brackets.size(), roots.size());
    for (std::size_t k = 0; k < roots.size(); ++k) {
      const auto [lower, upper] = refine(p, brackets[k], 150);
      EXPECT_TRUE(Surd(lower) <= roots[k] && roots[k] <= Surd(upper));
      EXPECT_LE(upper - lower, power(Rational(2), -150));
      EXPECT_EQ(rational_root(p, brackets[k]),
                roots[k].d() == 0 ? std::optional(roots[k].a()) : std::nullopt);
    }
  }
}

TEST(RealRoots, ChangeTheSignOnlyWithOddMultiplicity) {
  std::mt19937 random(4);
  for (int trial = 0; trial < 150; ++trial) {
    Polynomial p = conjugate_pair(2, number("1/100"));
    bool crosses = false;
    for (const Surd& root : planted_roots(random, 3, trial % 3 == 0)) {
      const std::size_t multiplicity = 1 + random() % 4;
      p = p * Polynomial::with_roots(std::vector(multiplicity, root));
      crosses = crosses || (root > 0 && multiplicity % 2 == 1);
    }
    EXPECT_EQ(is_nonnegative(p), !crosses);
    EXPECT_FALSE(is_nonnegative(Surd(-1) * p));
  }
}

TEST(ComplexRoots, AreCountedOnEachSideOfTheAxis) {
  // Small whole parts make repeated, mirrored and imaginary roots: Routh's singular cases.
  std::mt19937 random(5);
  for (int trial = 0; trial < 400; ++trial) {
    const Surd unit = trial % 4 == 0 ? number("1-sqrt(3)") : number("-1/3");
    Polynomial p({unit});
    RootCount planted;
    for (int factor = 0; factor <= trial % 5; ++factor) {
      const Surd x = unit * (static_cast<int>(random() % 5) - 2);
      const int y = static_cast<int>(random() % 3);
      p = p * (y == 0 ? Polynomial({-x, 1}) : conjugate_pair(x, y));
      (x < 0 ? planted.left : x == 0 ? planted.axis : planted.right) += y == 0 ? 1 : 2;
    }
    EXPECT_EQ(count_roots(p), planted) << trial;
  }
}

TEST(ComplexRoots, HaveAccurateRealPartsHoweverSmall) {
  const Polynomial p = conjugate_pair(number("-1e-70"), 7) * conjugate_pair(0, 3) *
                       Polynomial::with_roots({2, 2, number("1e40")});
  const auto roots = complex_roots(p);
  const std::vector<std::complex<double>> expected{{-1e-70, 7}, {-1e-70, 7}, {0, 3}, {0, 3},
                                                   2,           2,           1e40};
  ASSERT_EQ(roots.size(), expected.size());
  for (std::size_t k = 0; k < roots.size(); ++k) {
    const std::complex<double> z = roots[k].to_double();
    EXPECT_NEAR(z.real(), expected[k].real(), 1e-6 * std::abs(expected[k].real()));
    EXPECT_DOUBLE_EQ(std::abs(z.imag()), expected[k].imag());
  }
}

}  // namespace
}  // namespace ahat::detail
