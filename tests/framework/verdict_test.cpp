#include <cmath>
#include <thread>
#include <type_traits>

#include "ahat/certificate.hpp"
#include "ahat/detail/evidence.hpp"

#include "support.hpp"

namespace ahat {
namespace {

using enum Notion;
using enum ProblemClass;
using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Optional;
using ::testing::Property;
using ::testing::Throws;
using ::testing::ThrowsMessage;

void expect_verdicts(std::initializer_list<const char*> methods, const std::string& holding) {
  for (const char* text : methods) EXPECT_EQ(verdicts(nodes(text)), holding) << text;
}

TEST(Verdicts, OfTheFamilies) {
  for (const int s : {2, 3, 5, 8, 9, 10, 11, 12, 16}) {
    for (const Method& method : {gauss(s), radau(s), lobatto(s), chebyshev(s)}) {
      EXPECT_EQ(verdicts(method), all_eight) << method.name();
    }
    EXPECT_EQ(verdicts(radau_left(s)), "ASI ISI") << s;
  }
  expect_verdicts({"uniform:2", "uniform:3", "uniform:5", "uniform:8", "uniform:9"}, all_eight);
}

TEST(Verdicts, OfKnownNodes) {
  expect_verdicts({"1/2", "1", "1/3,2/3", "0,1", "0,1/3,2/3,1", "1/2,2", "1/4,0.311,1/2,0.689,3/4"},
                  all_eight);
  expect_verdicts({"1/4,1/3", "1/3"}, "AS ASI IS ISI");
  expect_verdicts({"0", "radau-left:1"}, "ASI ISI");
  expect_verdicts({five_nodes, "uniform:10", "-1/2,3/2", "1/4,0.3111,1/2,0.6889,3/4"},
                  "I IS ISI Ihat");
  expect_verdicts({sqrt7_nodes}, "A I");
}

TEST(Verdicts, HoldWithAnIrrationalNodePolynomial) {
  // One node c is A-stable exactly if c ≥ 1/2.
  expect_verdicts({"1/2+(sqrt(2)-1)^150", "1-1/sqrt(2),1"}, all_eight);
  expect_verdicts({"1/2-(sqrt(2)-1)^150"}, "AS ASI IS ISI");
}

Tableau two_stage_sdirk(const std::string& g) {
  return Tableau::parse({{g, "0"}, {"1-2*(" + g + ")", g}}, {"1/2", "1/2"});
}

Tableau runge_kutta_4() {
  return Tableau::from_doubles({{0, 0, 0, 0}, {0.5, 0, 0, 0}, {0, 0.5, 0, 0}, {0, 0, 1, 0}},
                               {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6});
}

Tableau lobatto_iiib() {
  return Tableau::parse({{"1/6", "-1/6", "0"}, {"1/6", "1/3", "0"}, {"1/6", "5/6", "0"}},
                        {"1/6", "2/3", "1/6"}, {"0", "1/2", "1"});
}

TEST(Verdicts, OfTableaux) {
  const Tableau sdirk = two_stage_sdirk("1-1/sqrt(2)");
  EXPECT_EQ(verdicts(sdirk), all_eight);
  EXPECT_TRUE(Stability(sdirk).l_stable());
  EXPECT_EQ(verdicts(two_stage_sdirk("1/4")), all_eight);  // A-stable exactly for g ≥ 1/4
  EXPECT_EQ(verdicts(two_stage_sdirk("1/4-1e-40")), "AS ASI IS ISI");
  EXPECT_EQ(verdicts(runge_kutta_4()), "");
  EXPECT_EQ(verdicts(lobatto_iiib()), "A I ASI ISI");
}

TEST(Verdicts, SeeStagesThatRDoesNot) {
  // Backward Euler, beside unused stages: with a negative eigenvalue, zero twice, a Jordan block.
  EXPECT_EQ(verdicts(Tableau::from_doubles({{1, 0}, {0, -1}}, {1, 0})), "A I IS ISI Ihat");
  EXPECT_EQ(verdicts(Tableau::from_doubles({{1, 0, 0}, {0, 0, 0}, {0, 0, 0}}, {1, 0, 0})),
            all_eight);
  EXPECT_EQ(verdicts(Tableau::from_doubles({{1, 0, 0}, {0, 0, 0}, {0, 1, 0}}, {1, 0, 0})),
            "A I AS IS");
}

TEST(Verdicts, DoNotDependOnTheBasis) {
  const Tableau nodal = Tableau::parse({{"5/8", "-3/8"}, {"2/3", "-1/3"}}, {"-2", "3"});
  EXPECT_EQ(verdicts(nodal), verdicts(nodes("1/4,1/3")));
  EXPECT_EQ(Stability(nodal).stability_function().numerator,
            Stability(nodes("1/4,1/3")).stability_function().numerator);
}

TEST(Property, TheHalfPlaneImpliesTheAxis) {
  std::mt19937 random(1);
  int stable = 0;
  for (int trial = 0; trial < 400; ++trial) {
    const Stability method(nodes(fractions(distinct(random, 1 + trial % 6, -4, 30), 24)));
    stable += method.holds(a_hat) ? 1 : 0;
    for (const auto& [strong, weak] : {std::pair{a_hat, i_hat}, {a, i}, {as, is}, {asi, isi}}) {
      EXPECT_TRUE(!method.holds(strong) || method.holds(weak)) << method.name();
    }
  }
  EXPECT_GT(stable, 50);
}

TEST(Property, SymmetricNodesAreIStable) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 200; ++trial) {
    const Stability method(nodes(fractions(symmetric_numerators(random, 1 + trial % 9, -24), 48)));
    EXPECT_TRUE(method.holds(i)) << method.name();
    EXPECT_TRUE(method.properties().symmetric) << method.name();
  }
}

TEST(Property, IImpliesAForUpToFourNonNegativeNodes) {
  std::mt19937 random(3);
  int stable = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const Stability method(nodes(fractions(distinct(random, 1 + trial % 4, 0, 36), 24)));
    EXPECT_EQ(method.holds(i), method.holds(a)) << method.name();
    stable += method.holds(i) ? 1 : 0;
  }
  EXPECT_GT(stable, 100);
}

TEST(SufficientTest, MissesANodeAtZero) {
  const auto passes = [](const char* text) {
    return detail::evidence_of(Stability(nodes(text))).sufficient_test;
  };
  EXPECT_TRUE(passes("gauss:3"));
  EXPECT_TRUE(passes("1/3,2/3"));
  EXPECT_FALSE(passes("0,1/3,2/3,1"));
  EXPECT_FALSE(passes("1/4,1/3"));
  EXPECT_FALSE(passes(sqrt7_nodes));
}

template <class RungeKutta>
std::string structure(const RungeKutta& method) {
  const Properties p = Stability(method).properties();
  return std::to_string(p.order) + ' ' + std::to_string(p.stage_order) +
         (p.symmetric ? " symmetric" : "") + (p.symplectic ? " symplectic" : "");
}

TEST(Properties, OfTableaux) {
  EXPECT_EQ(structure(Tableau::parse({{"1/2", "0"}, {"-1/2", "2"}}, {"-1/2", "3/2"})), "1 1");
  EXPECT_EQ(structure(Tableau::from_doubles({{1}}, {2})), "0 0 symmetric symplectic");
  EXPECT_EQ(structure(two_stage_sdirk("1-1/sqrt(2)")), "2 1");
  EXPECT_EQ(structure(two_stage_sdirk("1/2+sqrt(3)/6")), "3 1");
  EXPECT_EQ(structure(lobatto_iiib()), "4 1 symmetric");
  EXPECT_EQ(structure(runge_kutta_4()), "4 1");
  EXPECT_EQ(Stability(runge_kutta_4()).properties().exact_order, 0);  // Σ b is not quite 1
  // Simpson's weights pass every bushy tree to order 4, and the other trees tell these two apart.
  const auto simpson = [](const char* a31, const char* a32) {
    return Tableau::parse({{"0", "0", "0"}, {"1/2", "0", "0"}, {a31, a32, "0"}},
                          {"1/6", "2/3", "1/6"});
  };
  EXPECT_EQ(structure(simpson("-1", "2")), "3 1");
  EXPECT_EQ(structure(simpson("0", "1")), "2 1");
}

TEST(Properties, OfCollocationAgreeWithThoseOfItsTableau) {
  EXPECT_EQ(structure(gauss(3)), "6 3 symmetric symplectic");
  EXPECT_EQ(structure(radau(3)), "5 3");
  EXPECT_EQ(structure(lobatto(3)), "4 3 symmetric");
  for (const char* text : {"gauss:5", "radau:4", "lobatto:5", "radau-left:3", five_nodes, "0"}) {
    const Method method = nodes(text);
    EXPECT_EQ(structure(Tableau::from_doubles(method.A(), method.b(), method.c())),
              structure(method));
  }
  EXPECT_TRUE(Stability(radau(3)).l_stable());
  EXPECT_FALSE(Stability(gauss(3)).l_stable());
}

TEST(Tableau, RefusesBadInputNamingTheRow) {
  using Texts = std::vector<std::string>;
  const auto parse = [](const std::vector<Texts>& A, const Texts& b, const Texts& c = {}) {
    return [=] { Tableau::parse(A, b, c); };
  };
  const Texts b{"1/2", "1/2"};
  EXPECT_THAT(parse({{"1", "0"}, {"1"}}, b), IsBadInput("row 2 of A has 1 entry"));
  EXPECT_THAT(parse({{"1"}}, b), IsBadInput("b has 2 entries"));
  EXPECT_THAT(parse({}, {}), IsBadInput("A has 0 rows"));
  EXPECT_THAT(parse({{"1", "0"}, {"x", "1"}}, b), IsBadInput("entry 1 of row 2 of A is \"x\""));
  EXPECT_THAT(parse({{"√2", "0"}, {"0", "√3"}}, b), IsBadInput("are mixed"));
  EXPECT_THAT(parse({{"1", "0"}, {"1/3", "1/3"}}, b, {"1", "3/4"}),
              IsBadInput("row 2 of A sums to 2/3, but its c is 3/4"));
  EXPECT_THAT(parse({{"1", "0"}, {"1/3", "1/3"}}, b, {"1", "2/3+1e-60"}), IsBadInput("row 2"));
  EXPECT_THAT(parse({{"1", "0"}, {"0.3333", "0.3333"}}, b, {"1", "0.6676"}), IsBadInput("row 2"));
  EXPECT_NO_THROW(parse({{"1", "0"}, {"0.3333", "0.3333"}}, b, {"1", "0.6667"})());
  EXPECT_NO_THROW(Tableau::from_doubles({{1, 0}, {0.1, 0.2}}, {0.5, 0.5}, {1, 0.3}));
  EXPECT_THAT([] { Tableau::from_doubles({{std::nan("")}}, {1}); }, IsBadInput("row 1 of A"));
}

TEST(Tableau, RefusesWhatWouldTakeHoursToDecide) {
  std::vector<std::vector<std::string>> A(32);
  for (int k = 0; k < 32 * 32; ++k) A[k / 32].push_back("1/" + std::to_string(1'000'000 + k));
  EXPECT_THAT([&] { Tableau::parse(A, A[0]); }, IsBadInput("common denominator"));
}

static_assert(!std::is_default_constructible_v<Certificate>);
static_assert(!std::is_constructible_v<Certificate, Method, std::nullopt_t, ProblemClass, bool>);
static_assert(!std::is_convertible_v<Tableau, Method>);

TEST(Gate, AsksEachClassForItsOwnNotion) {
  const Certificate certificate = certify(nodes(five_nodes), dispersive);
  EXPECT_TRUE(certificate.certified());
  EXPECT_EQ(certificate.problem_class(), dispersive);
  EXPECT_THAT([] { certify(nodes(five_nodes), dissipative); },
              Throws<StabilityError>(AllOf(
                  Property(&StabilityError::required, a_hat),
                  Property(&StabilityError::failed, ElementsAre(a, as, asi)),
                  Property(&StabilityError::alternative, "radau:5"),
                  Property(&StabilityError::what, AllOf(HasSubstr("not Â-stable"),
                                                        HasSubstr("pole at z = -0.043667+6.9812i"),
                                                        HasSubstr("Use radau:5"))))));
  EXPECT_THAT([] { certify(Relaxation(nodes("1/4,1/3")), dispersive); },
              ThrowsMessage<StabilityError>(AllOf(
                  HasSubstr("not Î-stable"), HasSubstr("> 1 at z ="), HasSubstr("Use gauss:2"))));
  EXPECT_THROW(certify(nodes(sqrt7_nodes), dispersive), StabilityError);
  EXPECT_THROW(require(Stability(lobatto_iiib()), dissipative), StabilityError);
}

TEST(Gate, RecommendsOnlyMethodsThatPass) {
  for (int s = 1; s <= max_stages; ++s) {
    EXPECT_TRUE(certify(gauss(s), dispersive).certified());
    EXPECT_TRUE(certify(radau(s), dissipative).certified());
  }
}

TEST(Gate, MarksItsBypass) {
  EXPECT_FALSE(certify(nodes("1/4,1/3"), dissipative, uncertified).certified());
  EXPECT_FALSE(certify(gauss(2), dissipative, uncertified).certified());
  EXPECT_FALSE(certify(Relaxation(gauss(2), "2,0"), dissipative, uncertified).certified());
}

TEST(Gate, NeedsTheEigenvaluesOfDInsideTheUnitCircle) {
  const auto gate = [](const char* text, const char* eigenvalues) {
    return [=] { certify(Relaxation(nodes(text), eigenvalues), dispersive); };
  };
  EXPECT_NO_THROW(gate("gauss:2", "0.6+(0.8-1e-50)*i, 0.6-(0.8-1e-50)*i")());
  for (const char* eigenvalues :
       {"0.6+0.8i,0.6-0.8i", "(1+i)/√2,(1-i)/√2", "0,1", "-1,0", "0,3/2"}) {
    EXPECT_THAT(gate("gauss:2", eigenvalues),
                Throws<StabilityError>(AllOf(
                    Property(&StabilityError::failed, IsEmpty()),
                    Property(&StabilityError::what, HasSubstr("not inside the unit circle")))));
  }
  for (const char* midpoint : {"0.5", "gauss:1", "poly:2,-1"})
    EXPECT_NO_THROW(gate(midpoint, "-1.0")());
  EXPECT_THROW(gate("1", "-1")(), StabilityError);
  EXPECT_THROW(gate("1/2", "1")(), StabilityError);
  EXPECT_TRUE(certify(besse(), dissipative).certified());
}

TEST(Gate, WarnsOfALargeBound) {
  EXPECT_THAT(certify(nodes("1/4,0.311,1/2,0.689,3/4"), dissipative).warnings(),
              ::testing::Contains(AllOf(HasSubstr("ASI-stable"), HasSubstr("2.05e+06"))));
  EXPECT_THAT(certify(nodes(five_nodes), dispersive).warnings(), IsEmpty());
}

TEST(Gate, ServesManyThreadsAtOnce) {
  const Method shared = gauss(6);
  std::vector<double> bounds(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(bounds.size());
    for (double& bound : bounds) {
      threads.emplace_back([&shared, &bound] {
        bound = Stability(certify(shared, dissipative).method()).bound(a_hat).value_or(0);
      });
    }
  }
  EXPECT_THAT(Stability(gauss(6)).bound(a_hat), Optional(bounds[0]));
  EXPECT_THAT(bounds, ::testing::Each(bounds[0]));
}

}  // namespace
}  // namespace ahat
