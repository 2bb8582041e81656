#include <filesystem>
#include <string>
#include <utility>

#include <gmock/gmock.h>
#include <sys/resource.h>

#include "app/program.hpp"

namespace ahat::detail::cases {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

const std::string clean_case = R"(# café
[equation]
type = "schroedinger"
initial = "x"
[grid]
x = [0, 1]
points = 3
[time]
end = 0.5
steps = 40
[method]
nodes = "gauss:3"
)";

/// Files as users bring them, given to the real program.
class UsersFiles : public ::testing::Test {
 protected:
  UsersFiles() { folder.write("clean.toml", clean_case); }

  /// The bytes of the last state, after a line of shell has made a.toml from clean.toml.
  std::string result(const std::string& filter, const std::string& options = "") const {
    const Exit exit =
        shell(folder, "rm -rf out; (" + filter +
                          ") <clean.toml >a.toml && ahat run a.toml --out out " + options);
    EXPECT_EQ(exit.code, 0) << filter << '\n' << exit.err;
    return folder.read("out/final.npy");
  }

  std::string refusal(const std::string& arguments) const {
    const Exit exit = shell(folder, "ahat " + arguments);
    EXPECT_EQ(exit.code, 2) << arguments;
    return exit.err;
  }

  ScratchFolder folder;
};

const char* const ways_to_save[] = {R"(printf '\357\273\277'; cat)", R"(sed 's/$/\r/')",
                                    R"(sed 's/$/\r/' | iconv -f UTF-8 -t UTF-16)",
                                    "iconv -f UTF-8 -t UTF-16BE", "iconv -f UTF-8 -t LATIN1"};

TEST_F(UsersFiles, ACaseGivesTheSameBitsHoweverItWasSavedOrSpelt) {
  const std::string expected = result("cat");
  for (const char* filter : ways_to_save) EXPECT_EQ(result(filter), expected) << filter;
  for (const char* filter : {R"(sed 's/schroe/Schrö/; s/gauss/Gauss/; s/40/"40"/')",
                             "sed 's/schroe/schro/; s/gauss:/GAUSS : /; s/40/4e1/'",
                             "sed s/schroe/Schrö/ | iconv -f UTF-8 -t LATIN1"}) {
    EXPECT_EQ(result(filter), expected) << filter;
  }
}

TEST_F(UsersFiles, ATableauGivesTheSameVerdictsHoweverItWasSaved) {
  folder.write("clean.toml", "# café\nA = [[0.499_999_999_999_999_999_99]]\nb = ['1']\n");
  const auto verdicts = [&](const std::string& filter) {
    return shell(folder, "(" + filter + ") <clean.toml >a.toml && ahat certify a.toml --json").out;
  };
  const std::string expected = verdicts("cat");
  EXPECT_THAT(expected, HasSubstr("\"Ahat\": false"));
  for (const char* filter : ways_to_save) EXPECT_EQ(verdicts(filter), expected) << filter;
}

TEST_F(UsersFiles, WhatIsAmbiguousOrForeignIsNamed) {
  const std::pair<const char*, const char*> tableaux[] = {
      {"A = [[0,5]]\nb = [1]", "a decimal has a point, not a comma"},
      {"A = [['0,5']]\nb = [1]", "write decimals with a point"},
      {"A = [1 0; 0 1]", "each row has brackets"},
      {"A = [\n[1/2, 0],\n]", "fractions go between \"quotes\""},
      {"b = [1];", "leave out the semicolon"},
      {"b = [−1]", "write a minus sign as -"},
      {"b = [1.0d0]", "write an exponent with e"},
      {"b = [0, 1.e0]", "a digit on each side of a point"},
      {R"(name = "data\K.mtx")", "write a path with /"},
      {R"toml(name = "\sin(\pi x)")toml", "a formula is not LaTeX"},
      {R"(name = "C:\Users")", "write a path with /"}};
  for (const auto& [text, cause] : tableaux) {
    folder.write("a.toml", text);
    EXPECT_THAT(refusal("certify a.toml"), HasSubstr(cause)) << text;
  }
  EXPECT_THAT(refusal("run clean.toml --set time.steps=2.000"), HasSubstr("may mean 2 or 2000"));
  EXPECT_THAT(refusal("run clean.toml --set 'method.nodes=[0,5]'"), HasSubstr("decimal comma"));
}

TEST_F(UsersFiles, AHeaderSaysWhichColumnsAreTheValues) {
  const std::string from_file = "--set time.end=0 --set equation.initial.file=u.csv";
  const std::string expected = result("cat", "--set time.end=0 --set equation.initial=4*x");
  for (const char* text :
       {"1\n2\n3", "1 2 3", "x,u\n0.25,1\n0.5,2\n0.75,3", "psi;X\n1;.25\n2;.5\n3;.75",
        "# x Im(u) Re(u)\n0.25 0 1\n0.5 0 2\n0.75 0 3"}) {
    folder.write("u.csv", text);
    EXPECT_EQ(result("cat", from_file), expected) << text;
  }
  const std::pair<const char*, const char*> faults[] = {
      {"x,u\n0,1\n0.5,2\n1,3", "row 1 has x = 0, and the nearest point lies at x = 0.25"},
      {"0.25 1\n0.5 2\n0.75 3", "head the values u, or their real and imaginary parts re and im"},
      {"n/a\n2\n3", "\"n/a\" counts as a header"},
      {"re,im\n1,0\n2,1e-300\n3,0", "the values are complex, and must be real"}};
  for (const auto& [text, cause] : faults) {
    folder.write("u.csv", text);
    EXPECT_THAT(refusal("run clean.toml --set equation.type=heat " + from_file), HasSubstr(cause));
  }
}

TEST_F(UsersFiles, EachLimitIsRefusedWithinLittleMemory) {
  const auto repeated = [](const std::string& text, int count) {
    std::string all;
    while (count-- > 0) all += text;
    return all;
  };
  // These have holes, and take no room on the disk.
  std::filesystem::resize_file(folder.write("huge", "1\n"), std::uintmax_t{3} << 30);
  std::filesystem::resize_file(folder.write("zeros", "1\n"), std::uintmax_t{1} << 30);
  folder.write("lists.toml", "A = " + repeated("[", 400'000));
  folder.write("tables.toml", "A = " + repeated("{a=", 300'000));
  folder.write("key.toml", "[" + repeated("a.", 10'000) + "a]");
  folder.write("longer.toml", "[" + repeated("a.", 400'000) + "a]");
  const std::pair<std::string, const char*> rows[] = {
      {"run huge", "limit of 1048576 bytes"},
      {"run clean.toml --set equation.initial.file=huge", "limit of 2147483648 bytes"},
      {"run clean.toml --set equation.initial.file=zeros", "not a text file"},
      {"run clean.toml --set equation.initial.file=/dev/zero", "not a text file"},
      {"certify lists.toml", "nested value depth of 256"},
      {"certify tables.toml", "nested value depth of 256"},
      {"run key.toml", "unknown table [a]"},
      {"run longer.toml", "limit of 10000 dots"},
      {"run clean.toml --set grid.points=1e13", "GB of memory"},
      {"run clean.toml --set equation.initial=" + repeated("x+", 5000) + "x", "limit is 10000"},
      {"run clean.toml --set equation.initial=" + repeated("-", 200) + "x", "limit of 100"},
      {"certify 0." + repeated("3", 101), "101 digits, and the limit is 100"},
      {"certify 1e-9999", "its exponent is beyond"}};
  for (const auto& [arguments, cause] : rows) {
    EXPECT_THAT(refusal(arguments), HasSubstr(cause)) << arguments.substr(0, 60);
  }
  rusage largest{};
  getrusage(RUSAGE_CHILDREN, &largest);
  EXPECT_LT(largest.ru_maxrss, 300'000) << "kB";
}

TEST_F(UsersFiles, TextStaysTextInReports) {
  const std::string name = "=1+1,<img src=x onerror=\"f()\">&amp;";
  folder.write(name + ".toml", clean_case + "# </pre><img src=y>\n");
  folder.write("tableau.toml", "name = '" + name + "'\nA = [[1]]\nb = [1]");
  for (const std::string& command :
       {"run '" + name + ".toml'", std::string("certify tableau.toml")}) {
    ASSERT_EQ(shell(folder, "rm -rf out; ahat " + command + " --out out").code, 0);
    const std::string page = folder.read("out/report.html");
    EXPECT_THAT(page, HasSubstr("&lt;img src=x onerror=&quot;f()&quot;&gt;&amp;amp;"));
    EXPECT_THAT(page, Not(HasSubstr("<img")));
    EXPECT_EQ(shell(folder, "grep -E '(^|,)\"?=' out/*.csv").code, 1);
  }
}

}  // namespace
}  // namespace ahat::detail::cases
