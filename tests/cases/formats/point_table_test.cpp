#include "formats/point_table.hpp"

#include <algorithm>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/errors.hpp"

namespace ahat::detail::cases {
namespace {

using ::testing::ElementsAre;
using ::testing::ElementsAreArray;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// The points of each axis are 1, 2, …
ArrayDomain unit_grid(const ArrayShape& shape) {
  ArrayDomain grid{true, shape, shape};
  for (std::uint64_t& count : grid.with_walls) {
    const auto n = static_cast<Index>(std::exchange(count, count + 2));
    grid.axes.push_back({Vector<double>::LinSpaced(n, 1, static_cast<double>(n)), 0.25});
  }
  return grid;
}

const ArrayDomain two_points = unit_grid({2});
const ArrayDomain three_nodes{false, {3}, {}, {{Vector<double>{{0.5, 0.1, 0.3}}, 1e-3}}};

template <class Scalar = double>
TableValues<Scalar> table_of_text(const std::string& text, const ArrayDomain& domain,
                                  const ColumnNames& wanted = {}) {
  return values_of(parse_columns<Scalar>(text, "u.csv"), "u.csv", wanted, domain);
}

auto reading_values(const std::string& text, const ArrayDomain& domain,
                    const ColumnNames& wanted = {}) {
  return [=] { table_of_text(text, domain, wanted); };
}

TableCoordinates nodes_of_text(const std::string& text, const ColumnNames& wanted = {}) {
  return coordinates_of(parse_columns<double>(text, "xy.csv"), wanted);
}

TEST(TableValues, JoinsRealAndImaginaryPartsByTheirNames) {
  for (const std::string parts :
       {"u (real),u (imag)", "u (re),u (im)", "u,ui", "ur,ui", "u,im", "Re(psi),Im(psi)",
        "psi_re,psi_im", "u.real,u.imag", "Real part,Imaginary part", "E_re [V],E_im [V]"}) {
    const auto table = table_of_text<Complex>("x," + parts + "\n1,1,2\n2,3,4\n", two_points);
    EXPECT_THAT(table.values, ElementsAre(Complex(1, 2), Complex(3, 4))) << parts;
    EXPECT_THAT(table.warnings, IsEmpty()) << parts;
  }
  EXPECT_THAT(table_of_text<Complex>("u (im),u (re)\n2,1\n4,3\n", two_points).values,
              ElementsAre(Complex(1, 2), Complex(3, 4)));
  EXPECT_THAT(reading_values("u,ui\n1,2\n3,4\n", two_points),
              testing::Refuses("", "must be real: the column \"ui\" is not zero"));
}

TEST(TableValues, DropsNoColumnInSilence) {
  const std::pair<const char*, const char*> rows[] = {
      {"x,u,v\n1,5,0\n2,6,0", "reads the column \"u\", and not the column \"v\""},
      {"u (t=0),u (t=1)\n5,0\n6,0", "not the column \"u (t=1)\""},
      {"x,y,T\n1,0,5\n2,1,6", "not the column \"y\""},
      {"re,im,abs\n5,0,5\n6,0,6", "not the column \"abs\""},
      {",u\n7,5\n3,6", "not the column number 1"},
      {"x\n5\n6", "takes the values from the column \"x\""}};
  for (const auto& [text, warning] : rows) {
    const auto table = table_of_text(text, two_points);
    EXPECT_THAT(table.values, ElementsAre(5, 6)) << text;
    EXPECT_THAT(table.warnings, ElementsAre(HasSubstr(warning))) << text;
  }
  EXPECT_THAT(reading_values("x,T,Ti\n1,5,0\n2,6,0", two_points),
              testing::Refuses("", "which of the columns \"T\" and \"Ti\""));
}

TEST(TableValues, ReadsTheOnlyColumnOfValues) {
  for (const char* text :
       {"# x,T\n1.0,5\n2.0,6", "# x T\n1 5\n2 6", "x,T\nm,K\n1,5\n2,6", "x,T,note\n1,5,hot\n2,6,",
        "note\tx\tT\nleft end\t1\t5\n\t2\t6", "x\tT\n1\t\t5\n2  6", "x,index\n1,5\n2,6",
        "node,T\n9,6\n4,5", "x,u\n2,6\n1,5", "id,x,u\n2,1,5\n1,2,6", "# x values\n5 6"}) {
    const auto table = table_of_text(text, two_points);
    EXPECT_THAT(table.values, ElementsAre(5, 6)) << text;
    EXPECT_THAT(table.warnings, IsEmpty()) << text;
  }
}

TEST(TableValues, NamesAnEmptyColumn) {
  for (const char* text : {"x,T\n1,\n2,\n", "x\tT\n1\t\n2\t\n", "x,T\n1,NA\n2,NA\n"}) {
    EXPECT_THAT(reading_values(text, two_points),
                testing::Refuses("", "there are no numbers in the column \"T\""));
  }
  EXPECT_THAT(reading_values("x,u\n1,\n2,\n", two_points),
              testing::Refuses("", "u.csv:2: the column \"u\" is empty"));
}

TEST(TableValues, ReadsTheColumnsThatACaseNames) {
  const std::string text = "x,t,T,p (Pa)\n2,0,6,8\n1,0,5,7\n";
  EXPECT_THAT(table_of_text(text, two_points, {"T"}).values, ElementsAre(5, 6));
  EXPECT_THAT(table_of_text(text, two_points, {"T"}).warnings, IsEmpty());
  EXPECT_THAT(table_of_text<Complex>(text, two_points, {"P", "T"}).values,
              ElementsAre(Complex(7, 5), Complex(8, 6)));
  EXPECT_THAT(table_of_text("# a b\n0 5\n0 6", two_points, {"b"}).values, ElementsAre(5, 6));
  EXPECT_THAT(reading_values(text, two_points, {"q"}),
              testing::Refuses("", "is named \"q\"; the file has the columns \"x\", \"t\""));
  EXPECT_THAT(reading_values(text, two_points, {"T", "T"}), testing::Refuses("", "named twice"));
  EXPECT_THAT(reading_values("a,a\n1,2\n3,4", two_points, {"a"}),
              testing::Refuses("", "more than one column"));
  EXPECT_THAT(reading_values("5\n6", two_points, {"T"}), testing::Refuses("", "no header"));
}

TEST(TableValues, RowsInAnyOrderFillABox) {
  std::mt19937 random(5);
  std::vector<std::string> rows;
  std::vector<double> expected;
  for (int k = 0; k < 2 * 3 * 4; ++k) {
    expected.push_back(k * k);
    rows.push_back(fmt::format("{},{},{}.01,{}", k % 4 + 1, k * k, k / 12 + 1, k / 4 % 3 + 1));
  }
  for (int trial = 0; trial < 10; ++trial) {
    const auto table =
        table_of_text(fmt::format("z,u,x,y\n{}", fmt::join(rows, "\n")), unit_grid({2, 3, 4}));
    EXPECT_THAT(table.values, ElementsAreArray(expected));
    EXPECT_THAT(table.warnings, IsEmpty());
    std::ranges::shuffle(rows, random);
  }
}

TEST(TableValues, RowsMustFillABoxExactly) {
  const std::pair<const char*, const char*> faults[] = {
      {"x,y,u\n1,1,0\n1,2,0\n2,1,0\n1,2,0", "rows 2 and 4 lie at the same point"},
      {"x,y,u\n1,1,0\n1,2,0\n2,1,0\n2,2.4,0", "row 4 has y = 2.4, and the nearest point lies at"},
      {"x,y,u\n1,1,0\n1,2,0\n2,1,0", "has the shape (3,), and the grid has (2, 2)"},
      {"x,u\n1,0\n1,0\n2,0\n2,0", "there is no column y"},
      {"x,a\n1,0\n2,0", "has the shape (2,)"},
      {"1 1 0\n1 2 0\n2 1 0\n2 2 0", "head the values u"}};
  for (const auto& [text, cause] : faults) {
    EXPECT_THAT(reading_values(text, unit_grid({2, 2})), testing::Refuses("", cause));
  }
  EXPECT_THAT(table_of_text("a,b\n1,2\n3,4", unit_grid({2, 2})).values, ElementsAre(1, 2, 3, 4));
}

TEST(TableValues, IdsOrderTheNodesOfAMesh) {
  for (const char* text : {"id,u\n30,7\n10,5\n20,6", "Node,x,T\n2,0.3,7\n0,0.5,5\n1,0.1,6",
                           "id,x,u\n3,0.5,5\n1,0.1,6\n2,0.3,7"}) {
    EXPECT_THAT(table_of_text(text, three_nodes).values, ElementsAre(5, 6, 7)) << text;
  }
  EXPECT_THAT(reading_values("id,u\n2,7\n1,5\n2,6", three_nodes),
              testing::Refuses("", "rows 1 and 3 both have the id 2"));
  EXPECT_THAT(reading_values("x,u\n0.1,6\n0.5,5\n0.3,7", three_nodes),
              testing::Refuses("", "row 1 has x = 0.1, and node 1 lies at x = 0.5"));
}

TEST(TableCoordinates, FollowTheirIds) {
  const Eigen::MatrixXd nodes{{0.5, -1}, {0.25, 4}};
  for (const char* text :
       {"id,X,Y\n2,0.25,4\n1,0.5,-1", "y,x,node\n4,0.25,70\n-1,0.5,3", "id,a,b\n2,0.25,4\n1,0.5,-1",
        "id\tx\ty\tlabel\n1\t0.5\t-1\tnode a\n2\t0.25\t4\tnode b"}) {
    const TableCoordinates table = nodes_of_text(text);
    EXPECT_TRUE(table.nodes.cols() == 2 && table.nodes == nodes) << text;
    EXPECT_THAT(table.warnings, IsEmpty()) << text;
  }
  EXPECT_THAT([] { nodes_of_text("3,0.5\n1,0.7\n2,0.9"); },
              testing::Refuses("", "seems to number the rows"));
}

TEST(TableCoordinates, LeaveOutAColumnOnlyWithAWarningOrByName) {
  const std::string text = "x,r,T\n1,2,3\n";
  EXPECT_THAT(nodes_of_text(text).warnings, ElementsAre(HasSubstr("\"r\" and \"T\"")));
  const TableCoordinates named = nodes_of_text(text, {"r", "x"});
  EXPECT_THAT(named.nodes.reshaped(), ElementsAre(2, 1));
  EXPECT_THAT(named.warnings, IsEmpty());
}

}  // namespace
}  // namespace ahat::detail::cases
