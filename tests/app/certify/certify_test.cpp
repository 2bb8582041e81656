#include <sstream>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "ahat/detail/text.hpp"

#include "app/scratch_folder.hpp"
#include "arkode.hpp"
#include "commands.hpp"

namespace ahat::app {
namespace {

using nlohmann::json;
using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

constexpr const char* sqrt7_nodes = "1/4,1/2-sqrt(7)/14,1/2,1/2+sqrt(7)/14,3/4";

struct Outcome {
  int code;
  std::string out;
  std::string err;
};

Outcome run(const CertifyArguments& options) {
  std::ostringstream out;
  std::ostringstream err;
  const int code = certify_command(options, out, err);
  return {code, out.str(), err.str()};
}

json as_json(const std::string& method) { return json::parse(run({method, {}, true, {}}).out); }
std::string as_text(const std::string& method) { return run({method, {}, false, {}}).out; }

/// The text with its lines joined by single spaces.
std::string as_prose(const std::string& method) {
  std::istringstream words(as_text(method));
  std::string prose;
  for (std::string word; words >> word;) prose += word + ' ';
  return prose;
}

auto IsBadInput(const std::string& text) {
  return ::testing::ThrowsMessage<InputError>(HasSubstr(text));
}

TEST(CertifyJson, HasTheFieldsOfAMethodThatFails) {
  const json found = as_json("1/3, 1/4");
  EXPECT_EQ(found["stages"], 2);
  EXPECT_EQ(found["order"], 2);
  EXPECT_EQ(found["verdicts"], json::parse(R"({"A": false, "I": false, "AS": true, "ASI": true,
      "IS": true, "ISI": true, "Ahat": false, "Ihat": false})"));
  EXPECT_EQ(found["c"], json({0.25, 1.0 / 3}));
  EXPECT_EQ(found["A"], json({{0.625, -0.375}, {2.0 / 3, -1.0 / 3}}));
  EXPECT_EQ(found["b"], json({-2, 3}));
  EXPECT_EQ(found["stability_function"]["numerator"], json({"1", "17/24", "1/4"}));
  EXPECT_EQ(found["stability_function"]["denominator"], json({"1", "-7/24", "1/24"}));
  EXPECT_EQ(found["R_at_infinity"], "6");
  for (const auto& verdict : found["verdicts"].items()) {
    EXPECT_EQ(found["bounds"].contains(verdict.key()), verdict.value());
    EXPECT_NE(found["witnesses"].contains(verdict.key()), verdict.value());
  }
  const json& point = found["witnesses"]["I"]["z"];
  const std::complex<double> z(point[0], point[1]);
  EXPECT_GT(std::abs((6.0 * z * z + 17.0 * z + 24.0) / (z * z - 7.0 * z + 24.0)), 1);
}

TEST(CertifyJson, NamesGrowthAndRemovableSingularities) {
  EXPECT_EQ(as_json("radau-left:2")["witnesses"]["AS"]["z"], "infinity");
  EXPECT_EQ(as_json(sqrt7_nodes)["witnesses"]["AS"]["removable"], true);
  EXPECT_EQ(as_json("gauss:2")["witnesses"], json::object());
}

TEST(Certify, ExitsWith3OnlyIfTheRequiredClassRefuses) {
  const std::string five = "1/4,1/3,1/2,2/3,3/4";
  EXPECT_EQ(run({"1/4,1/3", {}, false, {}}).code, 0);
  EXPECT_EQ(run({five, ProblemClass::dispersive, false, {}}).code, 0);

  const Outcome refused = run({five, ProblemClass::dissipative, true, {}});
  EXPECT_EQ(refused.code, 3);
  EXPECT_THAT(refused.err,
              AllOf(HasSubstr("not Â-stable"), HasSubstr("pole"), HasSubstr("radau:5")));
  EXPECT_EQ(json::parse(refused.out)["status"], "refused");
  EXPECT_EQ(json::parse(refused.out)["required"], "Ahat");
}

TEST(Certify, WarnsOfALargeBound) {
  const Outcome outcome = run({"1/4,0.311,1/2,0.689,3/4", ProblemClass::dissipative, true, {}});
  EXPECT_EQ(outcome.code, 0);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("warning"), HasSubstr("2.05e+06")));
  EXPECT_EQ(json::parse(outcome.out)["warnings"].size(), 1);
  EXPECT_THAT(run({"gauss:3", {}, false, {}}).err, IsEmpty());
}

TEST(CertifyText, GivesTheStepsOfTheProof) {
  EXPECT_THAT(as_prose("1/4,1/3"),
              AllOf(HasSubstr("π(x) = x² - (7/12)x + 1/12"), HasSubstr("= -(35/576)y⁴"),
                    HasSubstr("I FAILS by 1 |R(z)| = 2.293 > 1 at z = 3i (|R|² = 389/74)"),
                    HasSubstr("refused for every problem")));
  EXPECT_THAT(as_prose(sqrt7_nodes),
              AllOf(HasSubstr("Q/q = 1 + (9/448)z²"), HasSubstr("2 on and 3 right of the axis")));
  EXPECT_THAT(as_prose("1-1/sqrt(2),1"), HasSubstr("x² + (-2+sqrt(2)/2)x + (1-sqrt(2)/2)"));
  EXPECT_THAT(as_prose("lobatto:3"), HasSubstr("cannot pass it, since χ_A has the root 0"));
}

TEST(CertifyText, FitsOnAScreenAt32Stages) {
  std::istringstream text(as_text("radau:32"));
  int lines = 0;
  for (std::string line; std::getline(text, line); ++lines)
    EXPECT_LE(detail::count_characters(line), 100);
  EXPECT_LE(lines, 40);
}

TEST(CertifyText, SaysWhatRoundingHasDone) {
  EXPECT_THAT(as_prose("0.06943184420297371,0.33000947820757187,0.6699905217924281,"
                       "0.9305681557970262"),
              AllOf(HasSubstr("I FAILS"), HasSubstr("within the rounding"),
                    HasSubstr("these look like gauss:4")));
  EXPECT_THAT(as_prose("0.25,0.3110177,0.5,0.6889823,0.75"),
              AllOf(HasSubstr("Â holds"), HasSubstr("1/2-sqrt(7)/14"),
                    HasSubstr("passes only by its rounding")));
  EXPECT_THAT(as_prose("0.25,0.3333"), HasSubstr("looks real"));
  EXPECT_THAT(as_prose("1/4,1/3"), Not(HasSubstr("rounding")));
}

TEST(CertifyReport, HasItsFiguresAndTheirData) {
  for (const char* method : {"1/4,1/3,1/2,2/3,3/4", sqrt7_nodes, "0"}) {
    const ScratchFolder folder;
    const Outcome outcome = run({method, {}, true, folder.path() / "new"});
    EXPECT_EQ(json::parse(outcome.out)["report"], (folder.path() / "new/report.html").string());
    EXPECT_THAT(folder.read("new/report.html"), AllOf(HasSubstr("<svg"), HasSubstr("Re z"),
                                                      HasSubstr("2-norm"), HasSubstr("The proof")));
    EXPECT_TRUE(folder.has("new/stability-region.csv"));
    EXPECT_THAT(folder.read("new/imaginary-axis.csv"), Not(HasSubstr("nan")));
  }
}

TEST(CertifySplitting, GivesItsVerdictsAsJson) {
  EXPECT_EQ(as_json("Strang"), json::parse(R"({"method": "strang", "stages": 1,
      "verdicts": {"Ahat": true, "Ihat": true}, "witnesses": {}, "order": 2, "exact_order": 2,
      "nystrom_order": 2, "symmetric": true, "a": [1], "b": [0.5, 0.5]})"));

  const json nystrom = as_json("nystrom:6");
  EXPECT_EQ(nystrom["verdicts"], json::parse(R"({"Ahat": false, "Ihat": true})"));
  EXPECT_EQ(nystrom["order"], 4);
  EXPECT_EQ(nystrom["nystrom_order"], 6);
  EXPECT_EQ(nystrom["exact_order"], 2);
  EXPECT_EQ(nystrom["witnesses"]["Ahat"]["kind"], "backward");
  EXPECT_EQ(nystrom["witnesses"]["Ahat"]["substep"], 4);
  EXPECT_EQ(nystrom["witnesses"]["Ahat"]["weight"], -0.246331761062075);
}

TEST(CertifySplitting, ExitsWith3OnlyForABackwardSubstepUnderDissipation) {
  EXPECT_EQ(run({"yoshida:4", {}, false, {}}).code, 0);
  EXPECT_EQ(run({"yoshida:4", ProblemClass::dispersive, false, {}}).code, 0);
  EXPECT_EQ(run({"strang", ProblemClass::dissipative, false, {}}).code, 0);

  const Outcome refused = run({"a=3/2,-1/2", ProblemClass::dissipative, true, {}});
  EXPECT_EQ(refused.code, 3);
  EXPECT_THAT(refused.err, HasSubstr("substep 2 of L goes backward, with the weight -0.5"));
  EXPECT_EQ(json::parse(refused.out)["status"], "refused");
  EXPECT_EQ(json::parse(refused.out)["alternative"], "strang");
}

TEST(CertifySplitting, SaysWhatItDidToTheWeights) {
  EXPECT_THAT(as_prose("a=2,-1;b=1/2,0,1/2"),
              AllOf(HasSubstr("Â holds"), HasSubstr("left 1 of the 2 stages")));
  EXPECT_THAT(as_prose("a=0.333,0.333,0.333"), HasSubstr("missed 1 by 0.001"));
  EXPECT_THAT(as_prose("a=1;b=2,-1"), AllOf(HasSubstr("Â holds"), HasSubstr("negative weight b")));
  EXPECT_THAT(as_prose("nystrom:8"), AllOf(HasSubstr("Â FAILS"), HasSubstr("within the rounding")));
  EXPECT_THAT(as_prose("strang"), Not(HasSubstr("rounding")));
}

TEST(CertifySplitting, TakesAFaultyNameOrListForSplitting) {
  EXPECT_THAT([] { as_json("yoshida:6"); }, IsBadInput("The methods are strang, yoshida:4"));
  EXPECT_THAT([] { as_json("strnag"); }, IsBadInput("did you mean \"strang\"?"));
  EXPECT_THAT([] { as_json("a=1;b=1"); }, IsBadInput("b needs 2"));
}

TEST(CertifySplitting, DrawsThePathOfTheSubsteps) {
  for (const std::string method : {"strang", "nystrom:8"}) {
    const ScratchFolder folder;
    ASSERT_EQ(run({method, {}, false, folder.path()}).code, 0);
    EXPECT_THAT(folder.read("report.html"), HasSubstr("<figure id=\"substeps"));
    EXPECT_EQ(folder.read("substeps.csv").find("backward") == std::string::npos,
              method == "strang");
    EXPECT_TRUE(folder.has("weights.csv"));
  }
}

json from_file(const std::string& content) {
  const ScratchFolder folder;
  return as_json(folder.write("tableau.toml", content).string());
}

TEST(TableauFile, IsReadExactly) {
  const json sdirk = from_file(
      "name = 'SDIRK'\nA = [['1-1/sqrt(2)', 0], ['sqrt(2)-1', '1-1/sqrt(2)']]\nb = [0.5, '1/2']\n"
      "c = ['1-1/sqrt(2)', '1/sqrt(2)']");
  EXPECT_EQ(sdirk["method"], "SDIRK");
  EXPECT_EQ(sdirk["verdicts"]["Ahat"], true);
  EXPECT_EQ(sdirk["R_at_infinity"], "0");
  EXPECT_EQ(from_file("A = [['1/2', 0], ['-1/2', 2]]\nb = ['-1/2', '3/2']")["order"], 1);
}

TEST(TableauFile, TakesDecimalsAsTyped) {
  EXPECT_EQ(from_file("A = [[0.1]]\nb = [1]")["stability_function"]["denominator"][1], "-1/10");
  // A double would be 1/2, which is stable.
  const json below = from_file(
      "\xEF\xBB\xBF# é\r\na = [['√0', 0], ['√0', 0.499_999_999_999_999_999_99]]"
      "\r\nB = [0, 1e0]\r\n");
  EXPECT_EQ(below["verdicts"]["A"], false);
}

TEST(TableauFile, NamesTheLineAndRowOfAFault) {
  const auto reading = [](const char* content) { return [content] { from_file(content); }; };
  EXPECT_THAT(reading("b = [1, 0]\nA = [[1, 0],\n     [1]]"),
              IsBadInput("tableau.toml:3: row 2 of A has 1 entry"));
  EXPECT_THAT(reading("A = [[1, 0], [1, 1]]\nb = [1, 0]\nc = [1, 1]"),
              IsBadInput("tableau.toml:3: row 2 of A sums to 2, but its c is 1"));
  EXPECT_THAT(reading("A = [['1/0']]\nb = [1]"),
              IsBadInput(":1: entry 1 of row 1 of A is \"1/0\""));
  EXPECT_THAT(reading("A = [[nan]]\nb = [1]"), IsBadInput("row 1 of A is \"nan\""));
  EXPECT_THAT(reading("A = [[true]]\nb = [1]"), IsBadInput("must be a number"));
  EXPECT_THAT(reading("A = [1]\nb = [1]"), IsBadInput("row 1 of A must be a list"));
  EXPECT_THAT(reading("A = [[1]]"), IsBadInput("b is missing"));
  EXPECT_THAT(reading("A = [[1]]\na = [[1]]"), IsBadInput("A is given twice"));
  EXPECT_THAT(reading("A = [[1]]\nb = [1]\nd = [1]"), IsBadInput(":3: unknown key \"d\""));
  EXPECT_THAT(reading("[equation]\ntype = 'heat'"), IsBadInput("this is a case file"));
  EXPECT_THAT([] { as_json("no-such-file.toml"); }, IsBadInput("no-such-file.toml"));
}

TEST(Arkode, HasFiveTablesThatFailByRoundingAlone) {
  const std::vector<std::string> names = arkode_table_names();
  if (names.size() != 23) GTEST_SKIP() << "the known verdicts are those of SUNDIALS 6.4";
  std::vector<int> failing;
  for (int k = 0; k < 23; ++k) {
    SCOPED_TRACE(names[k]);
    const Stability table(arkode_table(names[k]));
    EXPECT_EQ(table.properties().order, names[k].back() - '0');
    EXPECT_TRUE(table.holds(Notion::as) && table.holds(Notion::asi));
    EXPECT_EQ(table.holds(Notion::a), table.holds(Notion::i));
    if (const auto witness = table.witness(Notion::a_hat)) {
      failing.push_back(100 + k);
      EXPECT_TRUE(witness->within_rounding);
    }
  }
  EXPECT_THAT(failing, ElementsAre(102, 103, 104, 118, 119));
}

TEST(Arkode, FindsATableByAnySpellingOrSaysWhyNot) {
  if (arkode_table_names().empty()) {
    EXPECT_THAT([] { as_json("arkode:ARKODE_SDIRK_5_3_4"); }, IsBadInput("built without it"));
    return;
  }
  EXPECT_EQ(as_json("ARKODE:sdirk_5_3_4")["method"], "arkode:ARKODE_SDIRK_5_3_4");
  EXPECT_THAT([] { as_json("arkode:ARKODE_SDIRK_5_3_5"); },
              IsBadInput("did you mean ARKODE_SDIRK_5_3_4?"));
}

}  // namespace
}  // namespace ahat::app
