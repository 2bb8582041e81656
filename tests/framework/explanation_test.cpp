// Witnesses and bounds, checked by plain linear algebra on the rounded tableau.

#include <cmath>
#include <map>
#include <sstream>

#include <Eigen/LU>

#include "ahat/certificate.hpp"

#include "support.hpp"

namespace ahat {
namespace {

using enum Notion;
using Complex = std::complex<double>;
using Kind = Witness::Kind;
using ::testing::AllOf;
using ::testing::DoubleNear;
using ::testing::HasSubstr;
using ::testing::Optional;

struct Dense {
  template <class RungeKutta>
  explicit Dense(const RungeKutta& method) : A(method.stages(), method.stages()), b(A.rows()) {
    for (int row = 0; row < method.stages(); ++row) {
      b(row) = method.b()[row];
      for (int column = 0; column < method.stages(); ++column)
        A(row, column) = method.A()[row][column];
    }
  }

  Eigen::MatrixXcd resolvent(Complex z) const {
    return (Eigen::MatrixXcd::Identity(A.rows(), A.rows()) - z * A).partialPivLu().inverse();
  }
  Eigen::MatrixXcd weights(Complex z) const { return z * b.transpose().lazyProduct(resolvent(z)); }
  double modulus(Complex z) const { return std::abs(1.0 + weights(z).sum()); }

  /// The 2-norm that the notion bounds, by repeated squaring of the Gram matrix.
  double norm(Notion notion, Complex z) const {
    const Eigen::MatrixXcd X = notion == as || notion == is ? weights(z) : resolvent(z);
    Eigen::MatrixXcd gram = X.lazyProduct(X.adjoint());
    double norm = 1;
    for (int k = 1; k <= 16 && norm > 0; ++k) {
      norm *= std::pow(gram.norm(), std::ldexp(1.0, -k));
      gram.normalize();
      gram = gram.lazyProduct(gram).eval();
    }
    return norm;
  }

  Eigen::MatrixXcd A;
  Eigen::VectorXcd b;
};

Witness witness_of(const Stability& stability, Notion notion) {
  const auto witness = stability.witness(notion);
  if (!witness) throw std::logic_error(stability.name() + " has no witness");
  return *witness;
}

void confirm(const Witness& witness, Notion notion, const Dense& method) {
  const Complex z = witness.z.value_or(0);
  EXPECT_EQ(witness.z.has_value(), witness.kind != Kind::growth);
  EXPECT_TRUE(z.real() == 0 || (z.real() < 0 && (notion == a || notion == as || notion == asi)));
  const Complex near = z - 1e-9 * std::abs(z);
  const Complex far = z - 1e-6 * std::abs(z);
  switch (witness.kind) {
    case Kind::modulus:
      EXPECT_GT(method.modulus(z), 1);
      break;
    case Kind::pole:
      EXPECT_GT(method.modulus(near), 100 * method.modulus(far));
      break;
    case Kind::singularity:
      EXPECT_GT(method.norm(isi, near), 100 * method.norm(isi, far));
      break;
    case Kind::growth:
      EXPECT_GT(method.norm(notion, {0, 1e7}), 5 * method.norm(notion, {0, 1e6}));
  }
}

template <class RungeKutta>
void confirm_all(const RungeKutta& method, std::map<Kind, int>& seen) {
  const Stability stability(method);
  for (const Notion notion : all_notions) {
    SCOPED_TRACE(stability.name() + ", " + std::string(name(notion)));
    const auto witness = stability.witness(notion);
    EXPECT_EQ(witness.has_value(), !stability.holds(notion));
    if (!witness || notion == a_hat || notion == i_hat) continue;
    confirm(*witness, notion, Dense(method));
    EXPECT_FALSE(witness->within_rounding);
    ++seen[witness->kind];
  }
}

Tableau random_tableau(std::mt19937& random, int stages, int trial) {
  const auto entry = [&] {
    return random() % 3 == 0 ? 0 : (static_cast<int>(random() % 9) - 2) / 4.0;
  };
  std::vector<std::vector<double>> A(stages, std::vector<double>(stages));
  std::vector<double> b(stages);
  for (auto& row : A) std::ranges::generate(row, entry);
  std::ranges::generate(b, entry);
  return Tableau::from_doubles(A, b, {}, "trial " + std::to_string(trial));
}

TEST(Property, EachWitnessIsConfirmedByEvaluatingIt) {
  std::mt19937 random(1);
  std::map<Kind, int> seen;
  for (int trial = 0; trial < 120; ++trial) {
    confirm_all(nodes(fractions(distinct(random, 1 + trial % 5, -3, 15), 12)), seen);
    confirm_all(nodes(fractions(symmetric_numerators(random, 2 + trial % 5, -12), 48)), seen);
    confirm_all(random_tableau(random, 1 + trial % 3, trial), seen);
  }
  for (const char* text : {sqrt7_nodes, five_nodes, "uniform:10", "radau-left:4", "0"}) {
    confirm_all(nodes(text), seen);
  }
  for (const Kind kind : {Kind::modulus, Kind::pole, Kind::singularity, Kind::growth}) {
    EXPECT_GT(seen[kind], 20);
  }
}

TEST(Property, EachBoundIsTheSupremumOfADenseScan) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 24; ++trial) {
    const Method method = nodes(fractions(distinct(random, 1 + trial % 3, 0, 12), 12));
    const Dense dense(method);
    for (const Notion notion : {is, isi}) {
      const auto bound = Stability(method).bound(notion);
      if (!bound) continue;
      double scanned = 0;
      for (int k = -150; k < 350; ++k) {
        scanned = std::max(scanned, dense.norm(notion, {0, std::exp(k / 30.0)}));
      }
      EXPECT_NEAR(*bound / scanned, 1, 5e-3) << method.name();
    }
  }
}

TEST(Bounds, AreTheKnownOnes) {
  for (const auto& [text, known] : {std::pair{"gauss:2", 1.5275},
                                    {"gauss:5", 4.668},
                                    {five_nodes, 1726.0},
                                    {"1/4,0.311,1/2,0.689,3/4", 2.05e6}}) {
    EXPECT_THAT(Stability(nodes(text)).bound(isi), Optional(DoubleNear(known, 0.002 * known)));
  }
  // For the trapezoidal rule z bᵀ(I − zA)⁻¹ = (1, 1) z/(2 − z), which is largest at infinity.
  EXPECT_THAT(Stability(lobatto(2)).bound(as), Optional(DoubleNear(std::sqrt(2.0), 1e-8)));
  EXPECT_THAT(Stability(lobatto(2)).bound(a), Optional(1.0));
  EXPECT_FALSE(Stability(nodes(five_nodes)).bound(asi));
}

TEST(Bounds, FindAPeakNarrowerThanADouble) {
  // A is normal with the eigenvalues ε ± i, so the supremum is √(1 + ε²)/ε.
  const Stability normal(Tableau::parse({{"10^-40", "1"}, {"-1", "10^-40"}}, {"1", "0"}));
  EXPECT_THAT(normal.bound(asi), Optional(DoubleNear(1e40, 1e35)));
  // The same block twice makes the adjugate cancel at the peak as well.
  const Stability twice(Tableau::parse({{"10^-40", "1", "0", "0"},
                                        {"-1", "10^-40", "0", "0"},
                                        {"0", "0", "10^-40", "1"},
                                        {"0", "0", "-1", "10^-40"}},
                                       {"1", "0", "0", "0"}));
  EXPECT_THAT(twice.bound(asi), Optional(DoubleNear(1e40, 1e35)));
}

TEST(Witness, CallsTheSingularityOfTheExampleWithSqrt7Removable) {
  const Stability stability(nodes(sqrt7_nodes));
  for (const Notion notion : {as, is, asi, isi}) {
    const Witness witness = witness_of(stability, notion);
    EXPECT_EQ(witness.z.value_or(1).real(), 0);
    EXPECT_NEAR(witness.z.value_or(0).imag(), 56 / (3 * std::sqrt(7.0)), 1e-14);
    EXPECT_EQ(witness.removable, notion == as || notion == is);
  }
  EXPECT_THAT(witness_of(stability, as).reason, HasSubstr("removable"));
  EXPECT_FALSE(witness_of(Stability(nodes(five_nodes)), as).removable);
}

TEST(Witness, IsFoundWhereTheViolationIsNarrowerThanADouble) {
  // Backward Euler, beside two stages with poles 1e-30 from the axis and a weight of 1e-29.
  const Stability stability(Tableau::parse(
      {{"1", "0", "0"}, {"0", "10^-30", "3/7"}, {"0", "-3/7", "10^-30"}}, {"1", "10^-29", "0"}));
  const Witness witness = witness_of(stability, i);
  EXPECT_EQ(witness.kind, Kind::modulus);
  EXPECT_DOUBLE_EQ(witness.z.value_or(0).imag(), 7.0 / 3);
}

std::string printed(const std::vector<double>& numbers, int digits) {
  std::ostringstream text;
  text.precision(digits);
  for (const double x : numbers) text << x << ',';
  return text.str();
}

TEST(Rounding, OfGaussNodesIsAFailureAndIsNamed) {
  for (const int s : {4, 5}) {
    const Method typed = nodes(printed(gauss(s).c(), 17));
    EXPECT_FALSE(Stability(typed).holds(i));
    EXPECT_THAT([&] { certify(typed, ProblemClass::dispersive); },
                ::testing::ThrowsMessage<StabilityError>(AllOf(
                    HasSubstr("within the rounding"), HasSubstr("look like " + gauss(s).name()),
                    HasSubstr("Use " + gauss(s).name()))));
  }
}

TEST(Rounding, IsTracedToTheExactForm) {
  const auto looks_like = [](const std::string& text) {
    return Stability(nodes(text)).looks_like().value_or("nothing");
  };
  EXPECT_EQ(looks_like("0.0694,0.33,0.67,0.9306"), "gauss:4");
  EXPECT_EQ(looks_like(printed(radau(7).c(), 9)), "radau:7");
  EXPECT_EQ(looks_like("0.333,0.666"), "1/3,2/3");
  EXPECT_EQ(looks_like("poly:1,-1,0.16666667"), "gauss:2");
  EXPECT_EQ(looks_like(printed(nodes(sqrt7_nodes).c(), 16)),
            "0.25,1/2-sqrt(7)/14,0.5,1/2+sqrt(7)/14,0.75");
  for (const char* text : {"0.21,0.79", "1/4,0.311,1/2,0.689,3/4", "0.499", "gauss:4"}) {
    EXPECT_EQ(looks_like(text), "nothing") << text;
  }
  EXPECT_THAT(Stability(Tableau::from_doubles(gauss(3).A(), gauss(3).b())).looks_like(),
              Optional(std::string("gauss:3")));
  EXPECT_THAT(Stability(Tableau::parse({{"0.2928932188", "0"}, {"0.4142135624", "0.2928932188"}},
                                       {"1/2", "1/2"}))
                  .looks_like(),
              Optional(HasSubstr(R"toml(["-1+sqrt(2)", "1-sqrt(2)/2"])toml")));
}

TEST(Rounding, IsToldFromARealFailure) {
  const auto excuse = [](const auto& method, Notion notion) {
    return witness_of(Stability(method), notion).within_rounding.value_or("real");
  };
  EXPECT_THAT(excuse(nodes("0.1357913,0.8642086"), i), HasSubstr("the symmetric nodes"));
  EXPECT_THAT(excuse(nodes("0.49999999999999994"), a_hat), HasSubstr("gauss:1"));
  for (const char* text : {"0.25,0.3333", "0.25,0.3333333333333333", "0.4", "0.4999", "1e-100",
                           "0.1357913,0.8642076", "1/4,0.3111,1/2,0.6889,3/4"}) {
    EXPECT_EQ(excuse(nodes(text), a_hat), "real") << text;
  }
  EXPECT_EQ(excuse(nodes(printed(radau_left(4).c(), 17)), a_hat), "real");

  // This SDIRK method is A-stable exactly for g ≥ 1/4.
  const auto sdirk = [](double g) {
    return Tableau::from_doubles({{g, 0}, {1 - 2 * g, g}}, {0.5, 0.5});
  };
  EXPECT_NE(excuse(sdirk(std::nextafter(0.25, 0)), a), "real");
  EXPECT_EQ(excuse(sdirk(0.25 - 1.23456e-11), a), "real");
  EXPECT_EQ(excuse(sdirk(0.247), a), "real");
}

TEST(Rounding, ExplainsGrowthOnlyIfItIsTiny) {
  // With an explicit first stage, the weights are bounded exactly if b₁/b₂ = a₂₁/a₂₂.
  const double a21 = std::exp(-1.0);
  const double a22 = std::log(2.0);
  const auto with_weights = [&](double b1, double b2) {
    return witness_of(Stability(Tableau::from_doubles({{0, 0}, {a21, a22}}, {b1, b2})), as);
  };
  const double b2 = a22 / (a21 + a22);
  EXPECT_THAT(with_weights(1 - b2, b2).within_rounding, Optional(HasSubstr("weights b")));
  EXPECT_FALSE(with_weights(1 - b2 + 1e-9, b2 - 1e-9).within_rounding);
}

}  // namespace
}  // namespace ahat
