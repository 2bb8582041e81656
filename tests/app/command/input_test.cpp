#include <initializer_list>
#include <vector>

#include <fmt/format.h>

#include "app/command/fixture.hpp"
#include "formats/npy.hpp"

namespace ahat::app {
namespace {

using testing::HasSubstr;

class BadInput : public InFolder {
 protected:
  struct Row {
    std::string input;
    std::string cause;
  };

  void expect_refused(const std::string& arguments, const std::string& cause) const {
    const Exit exit = ahat(arguments);
    EXPECT_EQ(exit.code, 2) << arguments;
    EXPECT_THAT(exit.err, HasSubstr(cause)) << arguments;
    EXPECT_EQ(exit.out, "") << arguments;
    EXPECT_FALSE(folder.has("out")) << arguments;
  }

  /// Each input is the argument of a --set.
  void expect_overrides_refused(const std::string& command, std::initializer_list<Row> rows) const {
    for (const Row& row : rows) expect_refused(command + " --set '" + row.input + "'", row.cause);
  }

  /// Each input takes the place of a line of heat.toml.
  void expect_lines_refused(const std::string& line, std::initializer_list<Row> rows) const {
    for (const Row& row : rows) {
      folder.write("a.toml", replaced(heat_case, line, row.input));
      expect_refused("run a.toml", row.cause);
    }
  }
};

TEST_F(BadInput, LimitsOnStepsAndTheSolver) {
  expect_overrides_refused("run heat.toml", {{"time.max_step=0.1", "time.tolerance, and needs"},
                                             {"time.stops=[0.5, \"t\"]", "must be a constant"},
                                             {"time.stops=[inf]", "must be finite"},
                                             {"time.stops=[[1]]", "must be a number"},
                                             {"method.solver=dense", "\"sparse\""}});
  expect_overrides_refused("run heat.toml --set time.tolerance=1e-6",
                           {{"time.max_step=0", "time.max_step = 0: must be positive"},
                            {"time.max_step=1e-300", "limit"}});
  expect_overrides_refused("run heat.toml --set grid.scheme=spectral",
                           {{"method.solver=sparse", "method.solver = \"sparse\": a spectral"}});
}

TEST_F(BadInput, ErrorsNameFileLineKeyValueAndRule) {
  expect_lines_refused("steps = 10",
                       {{"steps = 0", "a.toml:13: time.steps = 0: must be at least 1"}});
  expect_lines_refused(
      "diffusion = 0.1",
      {{"diffusion = -1", "a.toml:3: equation.diffusion = -1: must be finite and at least 0"},
       {"diffusion = nan", "a.toml:3: equation.diffusion = nan: must be finite"},
       {"rate = '1 - u^^2'", "a.toml:3: equation.rate = \"1 - u^^2\": at column 7,"}});
  expect_refused("run heat.toml --set time.steps=0", "--set time.steps = 0: must be at least 1");
}

TEST_F(BadInput, UnknownKeysAndTablesSuggestTheNearest) {
  expect_lines_refused(
      "diffusion = 0.1",
      {{"difusion = 0.1",
        "a.toml:3: equation.difusion = 0.1: unknown key; did you mean 'diffusion'?"},
       {"Diffusion = 0.1", "did you mean 'diffusion'?"},
       {"nodes = 'gauss:2'", "'nodes' under [method]"},
       {"colour = 1", "[equation] has type, diffusion"},
       {"kinetic = 1", "this key is for type = \"schroedinger\""}});
  expect_lines_refused("[grid]",
                       {{"[gird]", "a.toml:7: unknown table [gird]; did you mean [grid]?"},
                        {"[[grid]]", "grid must be a table"}});
  expect_overrides_refused("run heat.toml", {{"steps=4", "did you mean time.steps"},
                                             {"time.stpes=4", "did you mean 'steps'?"},
                                             {"tme.steps=4", "did you mean [time]?"},
                                             {"time.steps", "must be KEY=VALUE"},
                                             {"equation.type=haet", "did you mean \"heat\"?"}});
}

TEST_F(BadInput, HintsKnowTheUsualNamesOfOtherPrograms) {
  expect_overrides_refused(
      "run nls.toml", {{"time.dt=0.1", "did you mean 'step'?"},
                       {"time.tol=1e-6", "did you mean 'tolerance'?"},
                       {"ground_state.tol=1e-6", "did you mean 'tolerance'?"},
                       {"method.dt=0.1", "did you mean time.step,"},
                       {"grid.nx=9", "did you mean 'points'?"},
                       {"grid.dx=0.1", "the spacing follows from the interval and grid.points"},
                       {"grid.lx=1", "unknown key; [grid] has"},
                       {"equation.potential=-i*x^2", "absorption = W"},
                       {"equation.kinetic=1-i", "damping = b"}});
}

TEST_F(BadInput, BrokenTomlGetsItsColumnAndAHint) {
  expect_lines_refused("diffusion = 0.1", {{"diffusion = 0,1", "a.toml:3:14"},
                                           {"diffusion = 0,1", "write decimals with a point"},
                                           {"diffusion = .1", "a digit on each side"},
                                           {"diffusion = 1/10", "between \"quotes\""},
                                           {"rate = “u”", "straight quotes"},
                                           {"type = 'heat'", "redefine"}});
  std::string deep = "a";
  while (deep.size() < 500'000) deep += ".a";
  expect_lines_refused("diffusion = 0.1", {{deep + " = 1", "limit of 10000 dots"}});
  expect_refused("run absent.toml", "cannot read absent.toml");
}

TEST_F(BadInput, MissingKeysAreNamed) {
  expect_lines_refused("type = \"heat\"", {{"", "equation.type is missing"}});
  expect_lines_refused("initial = \"sin(pi*x)\"", {{"", "equation.initial is missing"}});
  expect_lines_refused("steps = 10",
                       {{"", "time.steps is missing"}, {"steps = 1\nstep = 1", "not both"}});
}

TEST_F(BadInput, Methods) {
  expect_overrides_refused("run heat.toml",
                           {{"method.nodes=1/2,0.5", "must not be repeated"},
                            {"method.nodes=gauss:33", "32"},
                            {"method.nodes=[\"0,5\"]", "write decimals with a point"},
                            {"method.integrator=euler", "must be \"collocation\""},
                            {"method.eigenvalues=[0]", "only integrator = \"linearly-implicit\""},
                            {"method.solve_tolerance=-1", "must be at least 0"}});
  expect_overrides_refused("run heat.toml --set method.integrator=linearly-implicit",
                           {{"method.eigenvalues=[0]", "method.eigenvalues = [0]:"},
                            {"equation.source=u^2", "part of the rate"}});
  expect_refused("run heat.toml --set method.integrator=besse --set method.nodes=gauss:2",
                 "one node 1/2");
}

TEST_F(BadInput, GridsAndTimes) {
  expect_overrides_refused("run heat.toml",
                           {{"grid.points=[1000000000000]", "GB of memory"},
                            {"grid.points=1e30", "GB of memory"},
                            {"grid.points=0", "must be at least 1"},
                            {"grid.points=[8, 8]", "the grid has 1 axis"},
                            {"grid.x=[1, 0]", "grid.x = [1, 0]: "},
                            {"grid.x=[0,5, 1]", "write decimals with a point"},
                            {"time.steps=2.5", "must be a whole number"},
                            {"time.steps=true", "must be a number"},
                            {"time.end=1,5", "decimal comma"},
                            {"time.end=-1", "must be at least 0"},
                            {"time.end=1/0", "must be finite"},
                            {"time.end=x", "must be a constant"},
                            {"time.step=0", "must be positive"},
                            {"time.step=1e-300", "limit"},
                            {"output.snapshots=-1", "must be at least 0"},
                            {"output.checkpoint_every=2.5", "must be a whole number"}});
}

TEST_F(BadInput, ValuesThatAreNotFiniteOrNotReal) {
  expect_overrides_refused("run heat.toml",
                           {{"equation.initial=sqrt(0.5 - x)", "is NaN at x = 0.53125"},
                            {"equation.initial=1/(x - 0.5)", "is infinite at x = 0.5"},
                            {"equation.exact=log(-t)", "equation.exact"},
                            {"equation.initial=exp(i*x)", "is complex"}});
  expect_overrides_refused("run nls.toml",
                           {{"equation.potential=i*x", "is complex"},
                            {"equation.nonlinearity=i*rho", "is complex"},
                            {"equation.potential=1/x", "equation.potential = \"1/x\":"},
                            {"equation.absorption=x", "at least 0"},
                            {"equation.potential=rho", "'rho' is not available"},
                            {"equation.damping=-1", "equation.damping = -1:"}});
}

TEST_F(BadInput, Parameters) {
  expect_overrides_refused("run heat.toml",
                           {{"parameters.h=lambda", "itself: h uses lambda uses h"},
                            {"parameters.t=1", "formulas have their own 't'"},
                            {"parameters.a-b=1", "a name is"},
                            {"parameters.a=lamda", "did you mean 'lambda'?"}});
}

TEST_F(BadInput, StatesFromFiles) {
  write_npy(folder.path() / "ends.npy", {33}, std::vector<double>(33));
  write_npy(folder.path() / "nan.npy", {31}, std::vector<double>(31, std::nan("")));
  write_npy(folder.path() / "complex.npy", {31}, std::vector<std::complex<double>>(31, {0, 1}));
  expect_overrides_refused("run heat.toml",
                           {{"equation.initial.file=ends.npy",
                             "the shape (33,), and the grid has (31,); leave out the two ends"},
                            {"equation.initial={file=\"nan.npy\"}", "is NaN"},
                            {"equation.initial.file=complex.npy", "is complex"},
                            {"equation.initial.file=absent.npy", "absent.npy cannot be read"},
                            {"equation.initial=ends.npy", "{ file = "},
                            {"equation.exact.file=ends.npy", "cannot come from a file"}});
}

TEST_F(BadInput, Boxes) {
  write_npy(folder.path() / "turned.npy", {3, 2}, std::vector<double>(6));
  expect_overrides_refused("run heat.toml",
                           {{"grid.z=[0,1]", "needs grid.y"},
                            {"grid.y=[0,1]", "has 1 entry, and the grid has 2 axes"},
                            {"equation.rate=y", "uses y, but grid.y is not given"}});
  const std::string box = "run heat.toml --set 'grid.y=[0,1]' --set 'grid.points=[2,3]'";
  expect_overrides_refused(
      box, {{"grid.y=[1,1]", "grid.y = [1, 1]: "},
            {"grid.points=1e7", "GB of memory"},
            {"grid.boundary=[\"neumann\"]", "the grid has 2 axes"},
            {"grid.boundary=nuemann", "did you mean \"neumann\"?"},
            {"grid.boundary_value=i", "is complex"},
            {"equation.initial=1/(y - 0.75)", "at x = 0.333333, y = 0.75 (index 2)"},
            {"equation.initial.file=turned.npy", "(3, 2), and the grid has (2, 3); transpose it"}});
  expect_overrides_refused(box + " --set grid.boundary_value=t",
                           {{"grid.scheme=fd4", "grid.boundary_value = \"t\": "},
                            {"grid.boundary=periodic", "no Dirichlet boundary"}});
}

TEST_F(BadInput, Matrices) {
  write_mesh_case();
  folder.write("mesh/small.mtx", "%%MatrixMarket matrix array real symmetric\n2 2\n1\n0\n1\n");
  folder.write("mesh/indefinite.mtx", symmetric_matrix + "1\n2\n0\n1\n1\n2\n");
  folder.write("mesh/skew.mtx",
               "%%MatrixMarket matrix array real general\n3 3\n2\n-1\n0\n0\n2\n0\n0\n0\n2\n");
  folder.write("mesh/two.csv", "0.5\n1.5\n");
  expect_overrides_refused(
      "run mesh/a.toml",
      {{"matrices.mass=small.mtx", "matrices.mass = \"small.mtx\": the mass matrix is 2 × 2"},
       {"matrices.mass=indefinite.mtx", "\"indefinite.mtx\": the mass matrix is not positive def"},
       {"matrices.stiffness=indefinite.mtx", "the stiffness matrix is not positive semidefinite"},
       {"matrices.stiffness=skew.mtx", "\"skew.mtx\": the stiffness matrix is not"},
       {"matrices.stiffness=x.csv", "matrices.stiffness = \"x.csv\": mesh/x.csv:1"},
       {"matrices.mass=absent.mtx", "cannot read mesh/absent.mtx"},
       {"matrices.mass=1", "must be the name of a file"},
       {"matrices.coordinates=two.csv", "\"two.csv\": the coordinates are 2 × 1"},
       {"equation.initial.file=two.csv", "and the mesh has (3,)"},
       {"equation.initial=x*y", "uses y, but matrices.coordinates has only x"},
       {"grid.points=3", "give [grid] or [matrices], not both"}});
  expect_refused(
      "run mesh/a.toml --set equation.type=schroedinger --set ground_state.mass=1"
      " --set matrices.mass=indefinite.mtx",
      "matrices.mass = ");
  folder.write("mesh/a.toml", replaced(folder.read("mesh/a.toml"), "coordinates", "#"));
  expect_refused("run mesh/a.toml", "uses x, but the mesh has no coordinates");
}

/// Each limit stops the run at another stage, from reading the matrix to factoring it.
TEST_F(BadInput, AMeshTooLargeForMemory) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "AddressSanitizer cannot start under a limit on the address space";
#endif
  constexpr int side = 400;
  constexpr int nodes = side * side;
  std::string matrix = fmt::format("%%MatrixMarket matrix coordinate real symmetric\n{0} {0} {1}\n",
                                   nodes, 3 * nodes - side - 1);
  for (int i = 1; i <= nodes; ++i) {
    matrix += fmt::format("{0} {0} 4\n", i);
    for (const int j : {i - 1, i - side}) matrix += j > 0 ? fmt::format("{} {} -1\n", i, j) : "";
  }
  folder.write("K.mtx", matrix);
  folder.write("a.toml",
               "equation = { type = 'heat', initial = 1 }\nmatrices.stiffness = 'K.mtx'\n"
               "time = { end = 1, steps = 1 }\nmethod.nodes = 'radau:8'");
  for (const int megabytes : {150, 250, 500}) {
    const Exit exit = shell(
        folder, fmt::format("ulimit -v {}000; ahat run a.toml --force --threads 1", megabytes));
    EXPECT_EQ(exit.code, 2) << megabytes;
    EXPECT_THAT(exit.err, HasSubstr("GB of memory")) << megabytes;
  }
}

TEST_F(BadInput, TolerancesAndGroundStates) {
  expect_overrides_refused("run heat.toml", {{"time.tolerance=0", "must be at least 1e-14"},
                                             {"time.tolerance=1", "less than 1"}});
  expect_lines_refused("steps = 10",
                       {{"steps = 1\ntolerance = 0.1", "not both"},
                        {"steps = 1\n[ground_state]", "only type = \"schroedinger\""}});
  expect_overrides_refused("run nls.toml --set ground_state.mass=1",
                           {{"ground_state.mass=0", "ground_state.mass = 0: must be positive"},
                            {"ground_state.tolerance=-1", "ground_state.tolerance = -1: "},
                            {"equation.initial=0", "must not be 0"},
                            {"equation.kinetic=-1", "for the energy to have a minimum"}});
}

TEST_F(BadInput, CommandLines) {
  expect_refused("", "Usage");
  expect_refused("rnu heat.toml", "did you mean 'run'?");
  expect_refused("heat.toml", "did you mean 'run heat.toml'?");
  expect_refused("run", "CASE.toml is required");
  expect_refused("run heat.toml --resume --force", "give only one of them");
  expect_refused("run heat.toml --jsno", "did you mean '--json'?");
  expect_refused("run heat.toml nls.toml", "unexpected argument 'nls.toml'");
  expect_refused("run heat.toml --out nls.toml", "a file is in the way");
  expect_refused("certify gauss:2 --require wave", "must be heat or schroedinger");
  expect_refused("certify gauss:33 --json", "32");
  for (const std::string threads : {"0", "two", "1.5", "99999999999"}) {
    expect_refused("run heat.toml --threads " + threads, "must be a whole number from 1");
  }
  expect_refused("converge heat.toml", "--steps is required");
  for (const std::string steps : {"0,10", "10,10", "10,", "1.5", "99999999999999999999"}) {
    expect_refused("converge heat.toml --steps " + steps, "--steps " + steps + ": ");
  }
}

using CommandLine = InFolder;

TEST_F(CommandLine, HelpsWithExamples) {
  for (const std::string command : {"", "run", "certify", "converge", "counterexamples"}) {
    const Exit exit = ahat(command + " --help");
    EXPECT_EQ(exit.code, 0);
    EXPECT_THAT(exit.out, HasSubstr("\n  ahat " + command));
  }
  EXPECT_EQ(ahat("--version").out, "ahat " AHAT_VERSION "\n");
}

TEST_F(CommandLine, TheCaseInTheHelpRuns) {
  shell(folder, "ahat run --help | sed -n '/\\[equation/,/steps = /p' >a.toml");
  EXPECT_EQ(json_of("run a.toml")["steps"], 50);
}

TEST_F(CommandLine, TwoDashesEndTheOptions) {
  folder.write("-a.toml", heat_case);
  EXPECT_EQ(ahat("run --set time.steps=2 -- -a.toml").code, 0);
  EXPECT_EQ(ahat("certify --require schroedinger -- -1/2,3/2").code, 0);
}

TEST_F(CommandLine, CertifyRefusesOnlyWhatIsRequired) {
  EXPECT_EQ(json_of("certify 1/4,1/3")["verdicts"]["Ihat"], false);
  EXPECT_EQ(json_of("certify 1/4,1/3,1/2,2/3,3/4 --require Schrödinger")["stages"], 5);
  EXPECT_EQ(json_of("certify 1/4,1/3,1/2,2/3,3/4 --require heat --out a", 3)["stages"], 5);
  EXPECT_TRUE(folder.has("a/report.html"));
}

}  // namespace
}  // namespace ahat::app
