#include <string>

#include <gmock/gmock.h>

#include "app/scratch_folder.hpp"
#include "app/write_npy.hpp"
#include "case/parsed_case.hpp"
#include "support/errors.hpp"

namespace ahat::detail::cases {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// Cases that name files, as far as they are read before a run.
class CaseFiles : public ::testing::Test {
 protected:
  Case with_space(const std::string& space) const {
    return Case::from_text("equation = { type = 'heat', initial = 'x' }\ntime.end = 0\n" + space,
                           folder.path() / "a.toml");
  }

  static Vector<double> initial(const Case& input) {
    const ParsedCase spec = parse_case(input);
    return sample(spec, std::get<CaseProblem<double>>(spec.equation)).initial;
  }

  ScratchFolder folder;
  const Case rod = with_space("grid = { x = [0, 1], points = 3 }");
};

TEST_F(CaseFiles, ColumnsAreNamedInEachWay) {
  folder.write("u.csv", "x,u,T\n0.25,1,4\n0.5,2,5\n0.75,3,6\n");
  folder.write("v.csv", "T,u\n4,0\n5,0\n6,0\n");
  const Case unnamed = rod.with("equation.initial.file=u.csv");
  EXPECT_THAT(parse_case(unnamed).warnings,
              ElementsAre(HasSubstr("equation.initial = { file = \"u.csv\" }: reads the column")));
  const Case named = unnamed.with("equation.initial.columns=T");
  for (const Case& input : {named, named.with("equation.initial.file=v.csv"),
                            rod.with("equation.initial={ file = 'u.csv', columns = 'T' }"),
                            rod.with("equation.initial={ file = 'u.csv', columns = ['T'] }"),
                            rod.with("equation.initial", CaseValue::file("u.csv", {"T"}))}) {
    EXPECT_THAT(initial(input), ElementsAre(4, 5, 6));
    EXPECT_THAT(parse_case(input).warnings, IsEmpty());
  }
  EXPECT_EQ(source_of(named).settings.find("equation.initial")->value.show(),
            "{ file = \"u.csv\", columns = [\"T\"] }");
}

TEST_F(CaseFiles, NamesOfColumnsAreNeverIgnored) {
  write_npy(folder.path() / "u.npy", {3}, std::vector{1.0, 2.0, 3.0});
  const std::pair<const char*, const char*> faults[] = {
      {"equation.initial.columns=T", "set equation.initial.file first"},
      {"equation.initial={ file = 'u.npy', columns = 'T' }", "an NPY array has no names"},
      {"equation.initial={ file = 'u.csv', column = 'T' }", "columns = \"T\""},
      {"equation.initial={ file = 'u.csv', columns = [] }", "columns = \"T\""},
      {"equation.initial={ file = 'u.csv', columns = 2 }", "columns = \"T\""}};
  for (const auto& fault : faults) {
    EXPECT_THAT([&] { parse_case(rod.with(fault.first)); }, testing::Refuses("", fault.second));
  }
}

TEST_F(CaseFiles, AStateOfCoordinatesGetsAWarning) {
  folder.write("headed.csv", "x\n0.25\n0.5\n0.75\n");
  folder.write("bare.csv", "0.25\n0.5\n0.75\n");
  write_npy(folder.path() / "x.npy", {3}, std::vector{0.25, 0.5, 0.75});
  for (const std::string name : {"headed.csv", "bare.csv", "x.npy"}) {
    const Case input = rod.with("equation.initial.file=" + name);
    EXPECT_THAT(initial(input), ElementsAre(0.25, 0.5, 0.75));
    EXPECT_THAT(parse_case(input).warnings, ElementsAre(HasSubstr("coordinate"))) << name;
  }
  for (const char* text : {"u\n0.25\n0.5\n0.75\n", "0.26\n0.5\n0.74\n"}) {
    folder.write("u.csv", text);
    EXPECT_THAT(parse_case(rod.with("equation.initial.file=u.csv")).warnings, IsEmpty()) << text;
  }
}

TEST_F(CaseFiles, RowsFillABoxWhoseAxesDiffer) {
  folder.write("u.csv", "x,y,u\n0.5,20,3\n0.5,10,2\n0.5,0,1\n0,0,4\n0,10,5\n0,20,6\n");
  const Case box =
      with_space("grid = { x = [0, 1], y = [0, 30], points = [2, 3], boundary = 'periodic' }");
  EXPECT_THAT(initial(box.with("equation.initial.file=u.csv")), ElementsAre(4, 5, 6, 1, 2, 3));
}

TEST_F(CaseFiles, TheNodesOfAMeshFollowTheirIds) {
  folder.write("K.mtx", "%%MatrixMarket matrix array real symmetric\n2 2\n2\n-1\n3\n");
  folder.write("xy.csv", "id,X,Y\n2,0.625,-800.5\n1,0.375,-1100.5\n");
  const Case mesh = with_space("matrices = { stiffness = 'K.mtx', coordinates = 'xy.csv' }");
  EXPECT_THAT(initial(mesh), ElementsAre(0.375, 0.625));
  EXPECT_THAT(initial(mesh.with("matrices.coordinates.columns=Y")), ElementsAre(-1100.5, -800.5));
  EXPECT_THAT([&] { parse_case(mesh.with("matrices.stiffness.columns=Y")); },
              testing::Refuses("", "no names for its columns"));
}

TEST_F(CaseFiles, AWholeNumberForNodesGetsAWarning) {
  for (const char* nodes : {"method.nodes=3", "method.nodes='3'"}) {
    const ParsedCase spec = parse_case(rod.with(nodes));
    EXPECT_THAT(spec.integrator.method.c(), ElementsAre(3));
    EXPECT_THAT(spec.warnings, ElementsAre(HasSubstr("gauss:3")));
  }
  for (const char* nodes : {"method.nodes=1", "method.nodes=3/2", "method.nodes=gauss:3"}) {
    EXPECT_THAT(parse_case(rod.with(nodes)).warnings, IsEmpty()) << nodes;
  }
}

}  // namespace
}  // namespace ahat::detail::cases
