#include "formats/columns.hpp"

#include <random>
#include <string>

#include <fmt/format.h>

#include "app/scratch_folder.hpp"
#include "formats/point_table.hpp"
#include "support/errors.hpp"

namespace ahat::detail::cases {
namespace {

using ::testing::ElementsAre;
using namespace std::complex_literals;

MATCHER_P(HasValues, expected, "") {
  *result_listener << "whose values are\n" << arg.values;
  return arg.values.rows() == expected.rows() && arg.values.cols() == expected.cols() &&
         arg.values == expected;
}

TEST(Columns, ReadsOneTableHoweverItWasWritten) {
  const Eigen::MatrixXd table{{0.5, -1}, {2, 0.001}};
  for (const char* text : {
           "0.5 -1\n2 1e-3",
           "  0.5\t-1 \n\n\t2   0.1D-02\n",
           "0.5,-1\n2,0.001\n",
           "0.5, -1,\n,,\n+2 ,\t.001,\n",
           "0.5;-1\n2;0.001\n",
           "\"0.5\",\"-1\"\n\" 2\",\"0.001\"\n",
           "# x y\n0.5 −1 # first\n% next\n2 0.001\n",
           "Nodes of mesh 7\n\nx (m)\ty (m)\n0.5\t-1\n2\t0.001\n",
           "label,x,y,note\nA,0.5,-1,\nB,2,0.001,checked\n",
           "sep=;\nx;y\n0.5;-1\n2;0.001\n",
           ",x,y\n0,0.5,-1\n1,2,0.001\n",
           ",0,1\n0,0.5,-1\n1,2,0.001\n",
           "\"\",\"x\",\"y\"\n\"1\",0.5,-1\n\"2\",2,0.001\n",
           "(0.5+0j) (-1+0j)\n(2+0j) (0.001-0j)\n",
       }) {
    EXPECT_THAT(parse_columns<double>(text, "xy.csv"), HasValues(table)) << text;
  }
}

TEST(Columns, KeepsTheNamesOfAHeader) {
  const auto names = [](const char* text) { return parse_columns<double>(text, "xy.csv").names; };
  EXPECT_THAT(names("x,\"y, in m\"\n1,2\n"), ElementsAre("x", "y, in m"));
  EXPECT_THAT(names(",re,im\n0,1,2\n"), ElementsAre("re", "im"));
  EXPECT_THAT(names("u\n1\n"), ElementsAre("u"));
  EXPECT_THAT(names("The initial state\n1\n"), ElementsAre());
}

TEST(Columns, FindsCoordinatesByTheirNames) {
  for (const char* text :
       {"1.0,2.0", "Y,X\n2,1", "node,x [m],y [m]\n7,1,2", "a,b\n1,2", "# id y x\n7 2 1",
        "# x,y\n1,2", "% Model: plate\n% y    x\n2 1", "node id\tx\ty\n7\t1\t2",
        "id x (m) y (m)\n7 1 2", "id,x,y\n-,m,m\n7,1,2", "Mesh\nid x y\n-- - -\n7 1 2",
        "# sorted x\n1 2"}) {
    const Eigen::MatrixXd x = coordinates_of(parse_columns<double>(text, "xy.csv")).nodes;
    EXPECT_THAT(std::vector(x.data(), x.data() + x.size()), ElementsAre(1, 2)) << text;
  }
}

TEST(Columns, TakesNoWrongColumnForACoordinate) {
  const auto reading = [](const char* text) {
    return [text] { coordinates_of(parse_columns<double>(text, "xy.csv")); };
  };
  EXPECT_THAT(reading("0,0.5\n1,0.7\n2,0.9"), testing::Refuses("", "seems to number the rows"));
  EXPECT_THAT(reading("x,z\n0.5,1"), testing::Refuses("", "x and z, and no y"));
  EXPECT_NO_THROW(reading("x,y\n0,0.5\n1,0.7\n2,0.9")());
}

TEST(Columns, ReadsComplexNumbersInEachNotation) {
  const Eigen::MatrixXcd table{{1.5 - 0.02i, 3i}};
  for (const char* text : {
           " (1.500000e+00-2.000000e-02j)  (0.000000e+00+3.000000e+00j)",
           " (1.5e+00+-2e-02j), (0e+00+3e+00j)",
           "(1.5-0.02j),3j",
           "1.5-0.02i,0+3i",
           "1.5 - 2e-2i; 3e+0I",
           "1.5 - 0.02im\t0.0 + 3.0im",
           "   1.5000 - 0.0200i   0.0000 + 3.0000i",
           "(1.5D+00,-2.0D-02) ( 0.0 , 3.0 )",
       }) {
    EXPECT_THAT(parse_columns<Complex>(text, "u.csv"), HasValues(table)) << text;
  }
}

TEST(Columns, ReadsAFileThatASpreadsheetSaved) {
  const ScratchFolder folder;
  const auto columns = read_columns<double>(folder.write("u.csv",
                                                         "\xEF\xBB\xBF"
                                                         "1.5\r\n2\r\n"));
  EXPECT_THAT(columns, HasValues(Eigen::MatrixXd({{1.5}, {2.0}})));
}

TEST(Columns, NamesTheLineAndTheCauseOfAFault) {
  const std::array<std::string, 2> faults[] = {
      {"", "u.csv:1: there are no numbers"},
      {"x,y\n", "u.csv:1: there are no numbers"},
      {"1;2\n0,5;1,5\n", ":2: \"0,5\" has a decimal comma"},
      {"0,5\t1,5\n", ":1: \"0,5\" has a decimal comma"},
      {"\"0,5\",\"1,5\"\n", ":1: \"0,5\" has a decimal comma"},
      {"0\n0,5\n", ":2: \"0,5\" has a decimal comma"},
      {"u\n0,5\n-1,25E-3\n", ":2: \"0,5\" may be two numbers, or one with a decimal comma"},
      {"0,5\n1\n",
       ":2: the table has 2 columns of numbers, and this row has 1. If those are decimal"},
      {"1 2\n\n3 4 5\n", ":3: the table has 2 columns of numbers, and this row has 3"},
      {"1.0,,3\n", ":1: a cell is empty"},
      {"1.0.0\n2\n", ":1: \"1.0.0\" is not a number"},
      {"1.0,NA\n2,3\n", ":1: \"NA\" is not a number"},
      {"NA,1.0\n2,3\n", ":1: \"NA\" is not a number"},
      {"1,2.0\n#DIV/0!,2\n", ":2: \"#DIV/0!\" is not a number"},
      {"1\u00A02\n", "The line has a no-break space"},
      {"1\n50%\n", ":2: \"50%\" is not a number"},
      {"1\n(2.5)\n", ":2: \"(2.5)\" is not a number"},
      {"1\n2-100\n", ":2: \"2-100\" is not a number"},
      {"0;1 2i\n", ":1: \"1 2i\" is not a number"},
      {"1 - 2\n", ":1: \"1 - 2\" is not a number"},
      {"a,b\n#N/A,#N/A\n", ":2: there are no numbers in this row"},
      {"#N/A\n1\n", ":1: \"#N/A\" is not a number"},
      {"x,y,psi\n1,2,NA\n3,4,5\n", ":3: column 3 has a number here, and none in the first row"},
      {"x,re,im\n1.0,2,\n", ":2: the column \"im\" is empty in this row"},
      {"nan\n1\n", ":1: \"nan\" is not finite"},
      {"1\n(1+2j)\n", ":2: \"(1+2j)\" is complex, and these values must be real"},
      {"\"x\" \"y\"\n\"1\" 0.5 0.5\n", ":2: there are 3 columns under 2 names"}};
  for (const auto& fault : faults) {
    EXPECT_THAT([&] { parse_columns<double>(fault[0], "u.csv"); }, testing::Refuses("", fault[1]));
  }
}

TEST(Columns, ReadsBackEveryBitOfRandomTables) {
  std::mt19937 random(3);
  const auto number = [&] {
    return std::ldexp(std::normal_distribution()(random), static_cast<int>(random() % 2000) - 1050);
  };
  for (int trial = 0; trial < 500; ++trial) {
    Eigen::MatrixXcd table(1 + random() % 5, 1 + random() % 4);
    const std::string separator = std::array{",", ", ", ";", " ", "\t", "   "}[random() % 6];
    const std::string quote = random() % 4 == 0 ? "\"" : "";
    std::string text = random() % 2 == 0 ? "" : "values\n";
    for (Index i = 0; i < table.rows(); ++i) {
      for (Index j = 0; j < table.cols(); ++j) {
        const Complex z = table(i, j) = Complex{number(), random() % 2 == 0 ? 0 : number()};
        const std::string cell = z.imag() == 0 ? fmt::format("{:.16e}", z.real())
                                               : fmt::format("({}{:+}j)", z.real(), z.imag());
        text += fmt::format("{0}{1}{0}{2}", quote, cell, j + 1 < table.cols() ? separator : "\n");
      }
    }
    ASSERT_THAT(parse_columns<Complex>(text, "u.csv"), HasValues(table)) << text;
  }
}

}  // namespace
}  // namespace ahat::detail::cases
