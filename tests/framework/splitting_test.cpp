#include <cmath>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/certificate.hpp"
#include "ahat/detail/splitting_evidence.hpp"

#include "framework/support.hpp"

namespace ahat {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pair;

std::pair<int, int> orders_of(const std::string& text) {
  const SplittingMethod method = splitting_method(text);
  return {method.order(), method.nystrom_order()};
}

std::string typed_weights(const std::vector<double>& a, const std::vector<double>& b, int places) {
  return fmt::format("a={0:.{2}f};b={1:.{2}f}", fmt::join(a, ","), fmt::join(b, ","), places);
}

struct Publication {
  const char* name;
  int stages;
  int order;
  int nystrom_order;
};

constexpr Publication publications[] = {{"strang", 1, 2, 2},        {"yoshida:4", 3, 4, 4},
                                        {"blanes-moan:4", 6, 4, 4}, {"blanes-moan:6", 10, 6, 6},
                                        {"nystrom:6", 11, 4, 6},    {"kahan-li:8", 17, 8, 8},
                                        {"nystrom:8", 20, 4, 8}};

TEST(SplittingOrder, IsThePublishedOne) {
  for (const Publication& paper : publications) {
    SCOPED_TRACE(paper.name);
    EXPECT_EQ(splitting_method(paper.name).stages(), paper.stages);
    EXPECT_THAT(orders_of(paper.name), Pair(paper.order, paper.nystrom_order));
  }
}

TEST(SplittingOrder, SurvivesRoundingButNoWrongDigit) {
  for (const Publication& paper : publications) {
    const SplittingMethod method = splitting_method(paper.name);
    for (const int places : {9, 11, 13}) {
      EXPECT_THAT(orders_of(typed_weights(method.a(), method.b(), places)),
                  Pair(paper.order, paper.nystrom_order))
          << paper.name << " to " << places << " places";
    }
    if (paper.order == 2) continue;
    std::vector<double> a = method.a();  // which stays symmetric, with the sum 1
    for (const std::size_t k : {0, 1}) {
      a[k] += k == 0 ? 1e-11 : -1e-11;
      a[a.size() - 1 - k] += k == 0 ? 1e-11 : -1e-11;
    }
    EXPECT_THAT(orders_of(typed_weights(a, method.b(), 14)), Pair(2, 2)) << paper.name;
  }
}

TEST(SplittingOrder, IsExactForExactWeights) {
  EXPECT_THAT(orders_of("a=1;b=1,0"), Pair(1, 1));
  EXPECT_THAT(orders_of("a=1/2,1/2;b=0,1,0"), Pair(2, 2));
  EXPECT_THAT(orders_of("a=1/3,2/3"), Pair(2, 2));
  // Ruth's method, and McLachlan and Atela's.
  EXPECT_THAT(orders_of("a=2/3,-2/3,1;b=7/24,3/4,-1/24,0"), Pair(3, 3));
  EXPECT_THAT(orders_of("a=2/3,-2/3,1;b=7/24+1e-50,3/4-1e-50,-1/24,0"), Pair(1, 1));
  EXPECT_THAT(orders_of("a=1/sqrt(2),1-1/sqrt(2);b=1-1/sqrt(2),1/sqrt(2),0"), Pair(2, 2));
  // Strang's steps have order 4 if they are symmetric and their cubes sum to 0: 2(3³+4³+5³) = 2·6³.
  EXPECT_THAT(orders_of("a=3/12,4/12,5/12,-6/12,-6/12,5/12,4/12,3/12"), Pair(4, 4));
  EXPECT_THAT(orders_of("a=3/6,4/6,5/6,-6/6"), Pair(3, 3));
}

TEST(SplittingOrder, OfANystromMethodIsLostIfThePartsChangePlaces) {
  const SplittingMethod method = splitting_method("nystrom:6");
  std::vector<double> b = method.a();
  b.insert(b.begin(), 0);
  b.push_back(0);
  EXPECT_THAT(orders_of(typed_weights(method.b(), b, 14)), Pair(4, 4));
}

TEST(SplittingWeights, AreCorrectlyRounded) {
  EXPECT_THAT(splitting_method("a=1/3,2/3;b=1/10,7/10,1/5").b(), ElementsAre(0.1, 0.7, 0.2));
  EXPECT_EQ(splitting_method("a=sqrt(2),1-sqrt(2)").a()[0], std::sqrt(2.0));
  EXPECT_THAT(splitting_method("yoshida:4").a(),
              ElementsAre(1.3512071919596576340476878, -1.7024143839193152680953756,
                          1.3512071919596576340476878));
}

TEST(SplittingWeights, AreReadInAnySpelling) {
  EXPECT_EQ(splitting_method(" Blanes_Moan : 4 ").name(), "blanes-moan:4");
  EXPECT_EQ(splitting_method("B = [1/2, 0.5]; A = 1;").name(), "a=1;b=1/2,0.5");
  EXPECT_THAT(splitting_method("a=1/4,3/4").b(), ElementsAre(0.125, 0.5, 0.375));
  EXPECT_EQ(splitting_method("a = 1/4, 3/4").name(), "a=1/4,3/4");
}

TEST(SplittingWeights, AreScaledIfRoundingSpoilsTheirSum) {
  const SplittingMethod thirds = splitting_method("a=0.333,0.333,0.333");
  EXPECT_THAT(thirds.a(), ::testing::Each(1.0 / 3));
  EXPECT_THAT(thirds.b(), ElementsAre(1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6));
  EXPECT_EQ(splitting_method(thirds.name()).a(), thirds.a());
}

TEST(SplittingWeights, AreMergedAroundZeros) {
  for (const char* text : {"a=2,-1;b=1/2,0,1/2", "a=0,1,0;b=1/4,1/4,1,-1/2",
                           "a=3,5,-5,-2;b=1/2,7,0,-7,1/2", "a=-1,1,1;b=1,0,-1/2,1/2"}) {
    const SplittingMethod method = splitting_method(text);
    EXPECT_THAT(method.a(), ElementsAre(1)) << text;
    EXPECT_THAT(method.b(), ElementsAre(0.5, 0.5)) << text;
    EXPECT_TRUE(certify(method, ProblemClass::dissipative).certified());
  }
}

TEST(SplittingWeights, HaveTheirFaultsNamed) {
  const auto reading = [](const std::string& text) { return [text] { splitting_method(text); }; };
  EXPECT_THAT(reading("suzuki:4"), IsBadInput("The methods are strang, yoshida:4, blanes-moan:4"));
  EXPECT_THAT(reading("nystrom:7"), IsBadInput("did you mean \"nystrom:6\"?"));
  EXPECT_THAT(reading(""), IsBadInput("unknown splitting method"));
  EXPECT_THAT(reading("a=1/2,1/3"), IsBadInput("the weights a sum to 5/6"));
  EXPECT_THAT(reading("a=0.33,0.33,0.33"), IsBadInput("the weights a sum to 99/100"));
  EXPECT_THAT(reading("a=1;b=0.4001,0.5991"), IsBadInput("the weights b sum to 0.9992"));
  EXPECT_THAT(reading("a=1/2,1/2;b=1/2,1/2"), IsBadInput("b needs 3, but it has 2"));
  EXPECT_THAT(reading("b=1"), IsBadInput("there are 0 weights a"));
  EXPECT_THAT(reading("a=1;a=1"), IsBadInput("given twice"));
  EXPECT_THAT(reading("a=1,b=1/2,1/2"), IsBadInput("with a semicolon between them"));
  EXPECT_THAT(reading("a=1;c=1"), IsBadInput("\"c=1\" is no list of weights"));
  EXPECT_THAT(reading("a=1/2+i,1/2-i"), IsBadInput("weight 1 of a is \"1/2+i\": it must be real"));
  EXPECT_THAT(reading("a=1;b=1e20,1-1e20"), IsBadInput("beyond ±1000"));
  EXPECT_THAT(reading("a=√2,1-√2;b=√3,1-√3,0"), IsBadInput("are mixed"));
  const auto equal_steps = [](int s) { return "a=" + fractions(std::vector(s, 1), s); };
  EXPECT_EQ(splitting_method(equal_steps(64)).stages(), 64);
  EXPECT_THAT(reading(equal_steps(65)), IsBadInput("from 1 to 64 stages"));
  EXPECT_THAT([] { nodes("strang"); }, IsBadInput("looks like a splitting method"));
}

TEST(SplittingGate, PassesAllRealWeightsForADispersiveL) {
  for (const Publication& paper : publications) {
    const SplittingMethod method = splitting_method(paper.name);
    const Certificate certificate = certify(method, ProblemClass::dispersive);
    EXPECT_TRUE(certificate.certified());
    EXPECT_EQ(certificate.splitting().value().name(), paper.name);
    EXPECT_THAT([&] { certificate.method(); }, IsBadInput("has no nodes"));
    EXPECT_EQ(detail::backward_substep(method).has_value(), paper.order > 2);
  }
}

TEST(SplittingGate, RefusesABackwardSubstepOfADissipativeL) {
  const SplittingMethod method = splitting_method("a=-1/4,2,-3/4");
  try {
    certify(method, ProblemClass::dissipative);
    FAIL() << "it passed";
  } catch (const StabilityError& refusal) {
    EXPECT_THAT(refusal.what(),
                AllOf(HasSubstr("not Â-stable"), HasSubstr("substep 3"), HasSubstr("weight -0.75"),
                      HasSubstr("only order 2"), HasSubstr("collocation")));
    EXPECT_EQ(refusal.required(), Notion::a_hat);
    EXPECT_THAT(refusal.failed(), ElementsAre(Notion::a));
    EXPECT_TRUE(
        certify(splitting_method(refusal.alternative()), ProblemClass::dissipative).certified());
  }
  EXPECT_FALSE(certify(method, ProblemClass::dissipative, uncertified).certified());
}

TEST(SplittingGate, GoesByTheExactSignsOfAAlone) {
  const auto passes = [](const char* text) {
    return !detail::backward_substep(splitting_method(text));
  };
  EXPECT_TRUE(passes("a=1/2,1/2;b=1,-1,1"));
  EXPECT_FALSE(passes("a=1+1e-90,-1e-90"));
  EXPECT_FALSE(passes("a=2,-1;b=1/2,1e-90,1/2-1e-90"));
  EXPECT_TRUE(passes("a=665857/470832-√2,1+√2-665857/470832"));
  EXPECT_FALSE(passes("a=√2-665857/470832,1-√2+665857/470832"));
}

}  // namespace
}  // namespace ahat
