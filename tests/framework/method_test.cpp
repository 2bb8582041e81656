#include "ahat/method.hpp"

#include <cmath>

#include <boost/multiprecision/mpfr.hpp>

#include "ahat/certificate.hpp"
#include "ahat/detail/coefficients.hpp"
#include "ahat/detail/evidence.hpp"

#include "exact/literal.hpp"
#include "support.hpp"

namespace ahat {
namespace {

using detail::Rational;
using detail::Rows;
using detail::Surd;
using ::testing::ElementsAre;
using Texts = std::vector<std::string>;

// An independent route to the coefficients: 200 digits, Newton's method on the three-term
// recurrences, and Lagrange polynomials multiplied out from their roots.
using Long = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<200>,
                                           boost::multiprecision::et_off>;

Long long_value(const std::string& text) {
  const Surd x = detail::read_real(text, "it").real;
  return Long(x.a()) + Long(x.b()) * sqrt(Long(x.d()));
}

/// What is below the noise of 200 digits is an exact zero.
double rounded(const Long& x) { return abs(x) < 1e-150 ? 0 : x.convert_to<double>(); }

std::vector<double> rounded(const Texts& texts) {
  std::vector<double> numbers;
  for (const std::string& text : texts) numbers.push_back(rounded(long_value(text)));
  return numbers;
}

Long family_polynomial(const std::string& family, int s, const Long& x) {
  const Long t = 2 * x - 1;
  std::vector<Long> P{1, t};
  for (int n = 1; n < s; ++n) {
    P.push_back(family == "chebyshev" ? 2 * t * P[n] - P[n - 1]
                                      : ((2 * n + 1) * t * P[n] - n * P[n - 1]) / (n + 1));
  }
  if (family == "radau") return P[s] - P[s - 1];
  if (family == "radau-left") return P[s] + P[s - 1];
  return family == "lobatto" ? P[s] - P[s - 2] : P[s];
}

std::vector<Long> family_nodes(const std::string& family, const std::vector<double>& guesses) {
  const int s = static_cast<int>(guesses.size());
  std::vector<Long> c(guesses.begin(), guesses.end());
  for (int i = 0; i < s; ++i) {
    for (int step = 0; step < 5 && family != "uniform"; ++step) {
      const Long value = family_polynomial(family, s, c[i]);
      c[i] -= value * 1e-100 / (family_polynomial(family, s, c[i] + 1e-100) - value);
    }
    if (family == "uniform") c[i] = Long(i) / (s - 1);
  }
  return c;
}

std::vector<Long> lagrange(const std::vector<Long>& c, std::size_t j) {
  std::vector<Long> p{1};
  for (std::size_t m = 0; m < c.size(); ++m) {
    if (m == j) continue;
    p.emplace_back(0);
    for (auto k = p.size(); k-- > 0;) p[k] = ((k > 0 ? p[k - 1] : 0) - c[m] * p[k]) / (c[j] - c[m]);
  }
  return p;
}

Long integral(const std::vector<Long>& p, const Long& x) {
  Long sum = 0;
  for (auto k = p.size(); k-- > 0;) sum = (sum + p[k] / (k + 1)) * x;
  return sum;
}

void expect_correct_rounding(const Method& method, const std::vector<Long>& c) {
  SCOPED_TRACE(method.name());
  for (std::size_t j = 0; j < c.size(); ++j) {
    const std::vector<Long> ell = lagrange(c, j);
    EXPECT_EQ(method.c()[j], rounded(c[j]));
    EXPECT_EQ(method.b()[j], rounded(integral(ell, 1)));
    for (std::size_t i = 0; i < c.size(); ++i) {
      EXPECT_EQ(method.A()[i][j], rounded(integral(ell, c[i])));
    }
  }
}

TEST(Families, AreCorrectlyRounded) {
  for (const char* family : {"gauss", "radau", "lobatto", "radau-left", "chebyshev", "uniform"}) {
    for (const int s : {2, 3, 4, 5, 9, 32}) {
      const Method method = nodes(member_name(family, s));
      ASSERT_EQ(method.stages(), s);
      ASSERT_EQ(std::ranges::adjacent_find(method.c(), std::greater_equal()), method.c().end());
      expect_correct_rounding(method, family_nodes(family, method.c()));
    }
  }
}

TEST(Families, HaveTheirOrders) {
  for (const int s : {2, 3, 6, 11}) {
    EXPECT_EQ(gauss(s).order(), 2 * s);
    EXPECT_EQ(radau(s).order(), 2 * s - 1);
    EXPECT_EQ(radau_left(s).order(), 2 * s - 1);
    EXPECT_EQ(lobatto(s).order(), 2 * s - 2);
    EXPECT_EQ(chebyshev(s).order(), s + s % 2);
    EXPECT_EQ(uniform(s).order(), s + s % 2);
  }
}

TEST(Families, Radau20HasItsKnownNodes) {
  const Method method = radau(20);
  EXPECT_NEAR(method.c()[0], 0.00361164281856, 5e-15);
  EXPECT_NEAR(method.c()[9], 0.480676393579, 5e-13);
  EXPECT_EQ(method.c()[19], 1);
}

TEST(Nodes, AreCorrectlyRoundedInAnyOrder) {
  const Texts sorted{"-1/3", "1e-9", "1-1/sqrt(2)", "0.3", "0.300000000000001", "sqrt(2)"};
  std::vector<Long> c;
  for (const std::string& text : sorted) c.push_back(long_value(text));
  expect_correct_rounding(nodes("0.3, sqrt(2), 1e-9, 0.300000000000001, -1/3, 1-1/sqrt(2)"), c);
}

TEST(Nodes, RoundTiesToEven) {
  // With one node, c = a₁₁. The polynomial has the same node as a root, among irrational ones.
  EXPECT_EQ(nodes("1+2^-53").A()[0][0], 1);
  EXPECT_EQ(nodes("1+3*2^-53").c()[0], 1 + 0x1p-51);
  EXPECT_EQ(nodes("poly:1,-(1+3*2^-53),-3,3*(1+3*2^-53)").c()[1], 1 + 0x1p-51);
  // b₂ = 1/(2c₂) is a tie, although c₂ has no finite binary expansion.
  EXPECT_EQ(nodes("0,1/(2+2^-52)").b()[1], 1);
  EXPECT_EQ(nodes("0,1/(2+3*2^-52)").b()[1], 1 + 0x1p-51);
}

TEST(Nodes, ComeInEveryForm) {
  for (const char* text : {"gauss:2", " Gauss : 2 ", "poly:1,-1,1/6", "POLY: -6, 6, -1",
                           "1/2+sqrt(3)/6, 1/2-sqrt(3)/6", "[(3-√3)/6, 0.5+sqrt(1/12)]"}) {
    const Method method = nodes(text);
    EXPECT_EQ(method.A(), gauss(2).A()) << text;
    EXPECT_EQ(method.order(), 4) << text;
    EXPECT_EQ(nodes(method.name()).A(), method.A()) << text;
  }
  EXPECT_EQ(nodes("Radau_Left:2").name(), "radau-left:2");
  EXPECT_EQ(nodes("poly:1,-2+1/sqrt(2),1-1/sqrt(2)").A(), nodes("1-1/sqrt(2),1").A());
}

TEST(Nodes, RefuseBadInputWithItsCause) {
  std::mt19937 random(1);
  const std::vector<std::pair<std::string, std::string>> cases{
      {"1/2,0.25,0.5", "nodes 1 and 3 are both \"0.5\""},
      {"0,25,0,75", "a decimal is written with a point"},
      {"0,5", "write 0.5 for one node, or 0,5.0 for two"},
      {"1/4,0,75", "0,75 may have a decimal comma"},
      {"0,25;0,75", "write decimals with a point, and part numbers with commas"},
      {"", "there are 0 nodes"},
      {fractions(distinct(random, 33, 0, 99), 99), "there are 33 nodes; a method has from 1 to 32"},
      {"gauss:33", "from 1 to 32"},
      {"gauss:0", "from 1 to 32"},
      {"gauss:99999999999999", "from 1 to 32"},
      {"gauss:2.5", "not \"2.5\""},
      {"gauss", "as in gauss:3"},
      {"lobatto:1", "from 2 to 32"},
      {"uniform:1", "from 2 to 32"},
      {"lobato:3", "did you mean \"lobatto\""},
      {"tchebychev:3", "did you mean \"chebyshev\""},
      {"sqrt(2)/4,sqrt(3)/4", "sqrt(2) and sqrt(3) are mixed"},
      {"sqrt(2)+sqrt(3)", "are mixed"},
      {"sqrt(-2)", "not negative"},
      {"1/4,1/0", "node 2 is \"1/0\": it divides by zero"},
      {"1/4,,1/2", "node 2 is \"\": a number is missing"},
      {"1/4 1/3", "is a comma or an operator missing"},
      {"1/2+i", "must be real"},
      {"0.5,nan", "a number such as"},
      {"(1/2", "parenthesis is missing"},
      {"1e101", "beyond ±100"},
      {"1e-999999999999", "beyond ±100"},
      {"0." + std::string(101, '3'), "101 digits, and the limit is 100"},
      {std::string(100'000, '('), "the limit is 1000"},
      {"9^9^9", "a power must be"},
      {"(9^200)^200", "more than 200 digits"},
      {"1e-100,2e-100,3e-100,4e-100,5e-100", "overflows a double"},
      {"poly:1,0,1", "degree 2 but 0 real roots"},
      {"poly:1,-1,1/4", "repeated root"},
      {"poly:0,1,1", "starts with 0"},
      {"poly:1", "needs from 2 to 33"},
  };
  for (const auto& bad : cases) EXPECT_THAT([&] { nodes(bad.first); }, IsBadInput(bad.second));
}

// The examples of Dujardin and Lacroix-Violet, "Â- and Î-stability of collocation Runge–Kutta
// methods".

/// The rows of A, then b.
void expect_tableau(const std::string& text, const std::vector<Texts>& rows) {
  const Method method = nodes(text);
  ASSERT_EQ(rows.size(), method.A().size() + 1);
  for (int i = 0; i < method.stages(); ++i) EXPECT_EQ(method.A()[i], rounded(rows[i])) << text;
  EXPECT_EQ(method.b(), rounded(rows.back())) << text;
}

TEST(Paper, HasTheseTableaux) {
  expect_tableau("gauss:2", {{"1/4", "1/4-√3/6"}, {"1/4+√3/6", "1/4"}, {"1/2", "1/2"}});
  expect_tableau("1/3,2/3", {{"1/2", "-1/6"}, {"2/3", "0"}, {"1/2", "1/2"}});
  expect_tableau("0,1", {{"0", "0"}, {"1/2", "1/2"}, {"1/2", "1/2"}});
  expect_tableau("1/4,1/3", {{"5/8", "-3/8"}, {"2/3", "-1/3"}, {"-2", "3"}});
  expect_tableau("0,1/3,2/3,1", {{"0", "0", "0", "0"},
                                 {"1/8", "19/72", "-5/72", "1/72"},
                                 {"1/9", "4/9", "1/9", "0"},
                                 {"1/8", "3/8", "3/8", "1/8"},
                                 {"1/8", "3/8", "3/8", "1/8"}});
  expect_tableau(five_nodes, {{"4453/2400", "-4347/1600", "221/120", "-1917/1600", "1123/2400"},
                              {"3824/2025", "-133/50", "742/405", "-179/150", "944/2025"},
                              {"281/150", "-513/200", "29/15", "-243/200", "71/150"},
                              {"3808/2025", "-194/75", "824/405", "-28/25", "928/2025"},
                              {"1503/800", "-4131/1600", "81/40", "-1701/1600", "393/800"},
                              {"176/75", "-189/50", "58/15", "-189/50", "176/75"}});
  expect_tableau(
      sqrt7_nodes,
      {{"3259/1440", "-1421/720-21√7/64", "163/120", "-1421/720+21√7/64", "829/1440"},
       {"(7-√7)^2*(281√7+1120)/15435", "-343/180-107√7/315", "(7-√7)^2*(106√7+455)/10290",
        "-(7-√7)^2*(97√7+770)/17640", "(7-√7)^2*(71√7+280)/15435"},
       {"203/90", "-343/180-7√7/24", "22/15", "-343/180+7√7/24", "53/90"},
       {"-(7+√7)^2*(281√7-1120)/15435", "(7+√7)^2*(97√7-770)/17640", "-(7+√7)^2*(106√7-455)/10290",
        "-343/180+107√7/315", "-(7+√7)^2*(71√7-280)/15435"},
       {"363/160", "-147/80-21√7/64", "63/40", "-147/80+21√7/64", "93/160"},
       {"128/45", "-343/90", "44/15", "-343/90", "128/45"}});
}

std::vector<Rational> characteristic(const Method& method) {
  std::vector<Rational> coefficients;
  for (const auto& x : detail::evidence_of(Stability(method)).characteristic) {
    coefficients.emplace_back(x.exact);
  }
  return coefficients;
}

TEST(Paper, HasTheseStabilityFunctions) {
  const auto expect_R = [](const char* text, const Texts& numerator, const Texts& denominator) {
    const StabilityFunction R = Stability(nodes(text)).stability_function();
    EXPECT_EQ(R.numerator, numerator) << text;
    EXPECT_EQ(R.denominator, denominator) << text;
  };
  expect_R("0,1", {"1", "1/2"}, {"1", "-1/2"});
  expect_R("1/4,1/3", {"1", "17/24", "1/4"}, {"1", "-7/24", "1/24"});
  expect_R("0,1/3,2/3,1", {"1", "1/2", "11/108", "1/108"}, {"1", "-1/2", "11/108", "-1/108"});
}

TEST(Paper, HasTheseCharacteristicPolynomials) {
  std::vector<Rational> chi = characteristic(nodes(five_nodes));
  for (Rational& x : chi) x *= 34560;
  EXPECT_THAT(chi, ElementsAre(-6, 71, -642, 4164, -17280, 34560));
  const auto delta = 1.0 / detail::evidence_of(Stability(nodes(five_nodes))).poles.front();
  EXPECT_NEAR(delta.real(), -0.0008959473813, 1e-12);
  EXPECT_NEAR(std::abs(delta.imag()), 0.1432367668, 1e-9);
  // The eigenvalues 1/4 ± i√7/12.
  EXPECT_THAT(characteristic(nodes("1/3,2/3")), ElementsAre(Rational("1/9"), Rational("-1/2"), 1));
}

TEST(Paper, HasThisFormulaForTwoStages) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 20; ++trial) {
    std::vector<int> n = distinct(random, 2, -12, 24);
    std::ranges::sort(n);
    const Rational c1 = Rational(n[0]) / 12;
    const Rational c2 = Rational(n[1]) / 12;
    const Rational half("1/2");
    const Rational gap = c1 - c2;
    expect_tableau(fractions(n, 12),
                   {{(c1 * (c1 / 2 - c2) / gap).str(), (c1 * c1 / 2 / gap).str()},
                    {(-c2 * c2 / 2 / gap).str(), (-c2 * (c2 / 2 - c1) / gap).str()},
                    {((half - c2) / gap).str(), ((c1 - half) / gap).str()}});

    const Rational z("-5/7");
    const Rational sum = -(half - c2) * (2 * z * c1 * c2 - z * c2 * c2 - 2 * c1 + 2 * c2) +
                         (half - c1) * z * c2 * c2 + (half - c2) * z * c1 * c1 +
                         (half - c1) * (z * c1 * c1 - 2 * z * c1 * c2 - 2 * c1 + 2 * c2);
    const auto at_z = [&](const Texts& p) {
      Rational value;
      for (auto k = p.size(); k-- > 0;) value = value * z + Rational(p[k]);
      return value;
    };
    const StabilityFunction R = Stability(nodes(fractions(n, 12))).stability_function();
    EXPECT_EQ(at_z(R.numerator) / at_z(R.denominator),
              1 + z * sum / (gap * gap * (c1 * c2 * z * z - z * c1 - z * c2 + 2)));
  }
}

/// By Gaussian elimination with partial pivoting.
Long determinant(std::vector<std::vector<Long>> M) {
  Long product = 1;
  for (auto row = M.begin(); row != M.end(); ++row) {
    const auto k = row - M.begin();
    const auto pivot =
        std::ranges::max_element(row, M.end(), {}, [&](auto& r) { return abs(r[k]); });
    if (pivot != row) product = -product;
    std::iter_swap(row, pivot);
    product *= (*row)[k];
    for (auto below = row + 1; below != M.end(); ++below) {
      const Long factor = (*below)[k] / (*row)[k];
      for (std::size_t j = 0; j < M.size(); ++j) (*below)[j] -= factor * (*row)[j];
    }
  }
  return product;
}

TEST(Property, TheCharacteristicPolynomialIsTauOfPiOverSFactorial) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 40; ++trial) {
    const int s = 1 + trial % 7;
    const std::vector<int> numerators = distinct(random, s, -6, 30);
    const Method method = nodes(fractions(numerators, 24));
    const std::vector<Rational> chi = characteristic(method);
    const auto pi = detail::evidence_of(Stability(method)).node_polynomial;
    Rational factor = 1;
    for (int k = s; k >= 0; factor /= std::max(k--, 1)) {
      EXPECT_EQ(chi[k], Rational(pi[k].exact) * factor);
    }

    // π is transcendental, so det(xI − A) at x = π tells rational polynomials apart.
    const Long x = acos(Long(-1));
    std::vector<Long> c(s);
    for (int i = 0; i < s; ++i) c[i] = Long(numerators[i]) / 24;
    std::vector<std::vector<Long>> M(s, std::vector<Long>(s));
    for (int k = 0; k < s * s; ++k) {
      M[k / s][k % s] = (k / s == k % s ? x : 0) - integral(lagrange(c, k % s), c[k / s]);
    }
    Long value = 0;
    for (int k = s; k >= 0; --k) value = value * x + Long(chi[k]);
    EXPECT_LT(abs(determinant(M) - value), 1e-150) << method.name();
  }
}

TEST(Relaxation, HasTheKnownUpdates) {
  EXPECT_EQ(besse().D(), Rows{{-1}});
  EXPECT_THAT(besse().theta(), ElementsAre(2));

  const Relaxation two(nodes("0,1"), "1/2, -1/2");
  EXPECT_EQ(two.D(), (Rows{{0, -0.25}, {-1, 0}}));
  EXPECT_THAT(two.theta(), ElementsAre(1.25, 2));

  const Relaxation four(nodes("0,1/3,2/3,1"), "0,1/4,1/2,3/4");
  EXPECT_THAT(four.theta(), ElementsAre(1, 1235.0 / 864, 833.0 / 432, 2.5));
  EXPECT_THAT(four.D().back(), ElementsAre(-10, 36, -45, 17.5));
}

TEST(Relaxation, IsExactOnPolynomialsAndHasItsEigenvalues) {
  const Relaxation relaxation(gauss(5), "0.3-0.4i, -1/3, i/2, 0.3+0.4i, -i/2");
  const auto& c = relaxation.method().c();
  const Rows D = relaxation.D();
  const std::vector<double> theta = relaxation.theta();
  for (int k = 0; k < 5; ++k) {
    for (int i = 0; i < 5; ++i) {
      double updated = k == 0 ? theta[i] : 0;
      for (int j = 0; j < 5; ++j) updated += D[i][j] * std::pow(c[j] - 1, k);
      EXPECT_NEAR(updated, std::pow(c[i], k), 1e-12);
    }
  }
  for (const double x : {-2.0, -1.0, 0.0, 1.0, 2.0}) {
    std::vector<std::vector<Long>> M(5, std::vector<Long>(5));
    for (int k = 0; k < 25; ++k) M[k / 5][k % 5] = (k / 5 == k % 5 ? x : 0) - Long(D[k / 5][k % 5]);
    EXPECT_NEAR(rounded(determinant(M)), (x + 1.0 / 3) * (x * x + 0.25) * (x * x - 0.6 * x + 0.25),
                1e-8);
  }
}

TEST(Relaxation, RefusesBadEigenvalues) {
  const auto with = [](const char* text) { return [text] { Relaxation(gauss(3), text); }; };
  EXPECT_THAT(with("0,0"), IsBadInput("gauss:3 has 3, and 2 are given"));
  EXPECT_THAT(with("0,0,i/2"), IsBadInput("\"i/2\" lacks its conjugate"));
  EXPECT_THAT(with("i/2,i/2,-i/2"), IsBadInput("lacks its conjugate"));
  EXPECT_THAT(with("0,x,0"), IsBadInput("eigenvalue 2 is \"x\""));
}

TEST(Coefficients, GiveTheNordsieckFormOfTheSameUpdate) {
  const Relaxation relaxation(radau(4), "0,1/2,1/2+i/3,1/2-i/3");
  const auto [gain, from_stages] =
      detail::nordsieck_coefficients(certify(relaxation, ProblemClass::dissipative));
  const std::vector<Long> c = family_nodes("radau", relaxation.method().c());
  for (int j = 0; j < 4; ++j) {
    double theta = 0;
    for (int k = 3; k >= 0; --k) {
      theta = theta * rounded(c[j]) + gain[k];
      EXPECT_EQ(from_stages[k][j], rounded(lagrange(c, j)[k]));
    }
    EXPECT_NEAR(theta, relaxation.theta()[j], 1e-15);
  }
}

TEST(Coefficients, TakeOutANodeAtZeroAndStillEndWithB) {
  for (const char* text : {"gauss:3", "radau:3", "lobatto:4", "radau-left:3", "-1/2,0,3/4", "0"}) {
    SCOPED_TRACE(text);
    const Method method = nodes(text);
    const auto stages =
        detail::stage_coefficients(certify(method, ProblemClass::dispersive, uncertified));
    const auto zero = std::ranges::find(method.c(), 0.0) - method.c().begin();
    ASSERT_EQ(stages.explicit_stage, zero < method.stages());
    const int m = method.stages() - (stages.explicit_stage ? 1 : 0);
    ASSERT_EQ(std::ssize(stages.c), m);

    double explicit_weight = stages.d0;
    for (int j = 0; j < m; ++j) {
      double weight = 0;
      for (int i = 0; i < m; ++i) weight += stages.d[i] * stages.A[i][j];
      EXPECT_NEAR(weight, method.b()[j < zero ? j : j + 1], 1e-14);
      EXPECT_EQ(stages.c[j], method.c()[j < zero ? j : j + 1]);
      explicit_weight += stages.d[j] * stages.a0[j];
    }
    EXPECT_NEAR(explicit_weight, stages.explicit_stage ? method.b()[zero] : 0, 1e-14);
  }
}

}  // namespace
}  // namespace ahat
