#include "cases/store/fixture.hpp"

namespace ahat::detail::cases {
namespace {

class Output : public Store {
 protected:
  Exit python(const std::string& script) const {
    return shell(folder, "PYTHONPATH=\"$source/tests/cases/store\" '" AHAT_PYTHON "' -B " + script);
  }

  /// Runs Python on the folder `a`, with the names of outputs.py.
  void check(const std::string& script) const {
    folder.write("check.py", "from outputs import *\n" + script);
    const Exit exit = python("check.py");
    EXPECT_EQ(exit.code, 0) << exit.err;
  }
};

TEST_F(Output, OfHeatOnALineFollowsTheExactSolution) {
  finish("heat.toml --out a --set time.steps=40 --set output.snapshots=25");
  check(R"py(
x = np.arange(1, 32) / 32
decay = np.exp(-0.1 * (64 * np.sin(np.pi / 64)) ** 2 * t)
assert u.dtype == np.float64 and u.shape == (26, 31)
close(t, np.linspace(0, 1, 26))
close(solution["x"], x)
close(u, np.outer(decay, np.sin(np.pi * x)), 1e-8)
assert np.array_equal(u[-1], np.load("a/final.npy"))

assert list(diagnostics) == ["time", "mass", "energy", "maximum"]
assert np.array_equal(diagnostics["time"], t)
close(diagnostics["mass"], u.sum(axis=1) / 32)
close(diagnostics["energy"], 0.05 * 32 * (np.diff(u, prepend=0, append=0) ** 2).sum(axis=1))
close(diagnostics["maximum"], abs(u).max(axis=1))

assert len(grids) == 26
time, points, field = shown(grids[7])
assert time == t[7] and np.array_equal(field, u[7])
close(points, [x, 0 * x, 0 * x])
)py");
}

TEST_F(Output, OfAComplexBoxHasItsAxesTheRightWayRound) {
  finish(
      "nls.toml --out a --set 'grid.x=[0,3]' --set 'grid.y=[0,8]' --set 'grid.z=[-5,0]'"
      " --set 'grid.points=[3,4,5]' --set grid.boundary=periodic --set equation.kinetic=0"
      " --set equation.nonlinearity=1 --set 'equation.initial=x + 10*y + i*z'"
      " --set output.snapshots=1500");
  check(R"py(
exact = lambda t, x, y, z: np.exp(-1j * t) * (x + 10 * y + 1j * z)
axes = np.arange(3), 2 * np.arange(4), np.arange(-5, 0)
for name, axis in zip("xyz", axes):
    close(solution[name], axis)
assert u.dtype == np.complex128 and u.shape == (1501, 3, 4, 5)
close(u, exact(*np.meshgrid(t, *axes, indexing="ij")), 1e-6)
assert grids[0].find("Topology").get("Dimensions") == "5 4 3"
for grid in grids[::250]:
    time, points, field = shown(grid)
    close(field, exact(time, *points), 1e-6)
)py");
}

TEST_F(Output, OfAMeshHasItsNodesOrElseTheirIndices) {
  write_mesh_case();
  folder.write("mesh/xy.csv", "0.25,7\n0.5,9\n0.75,8\n");
  finish("mesh/a.toml --out a --set matrices.coordinates=xy.csv");
  check(R"py(
close(solution["y"], [7, 9, 8])
time, points, field = shown(grids[-1])
close(points, [[0.25, 0.5, 0.75], [7, 9, 8], [0, 0, 0]])
assert time == 1 and np.array_equal(field, np.load("a/final.npy"))
assert list(values(grids[0].find("Topology")[0]).ravel()) == [0, 1, 2]
)py");
  folder.write("mesh/b.toml",
               "equation = { type = 'heat', initial = 1 }\nmatrices.stiffness = 'K.mtx'\n"
               "time = { end = 1, steps = 2 }");
  finish("mesh/b.toml --out a --force");
  check("assert 'x' not in solution\nclose(shown(grids[0])[1][0], [0, 1, 2])");
}

TEST_F(Output, CarriesAVersionTheCertificateAndACaseThatRunsAgain) {
  finish("nls.toml --out a --set time.step=0.25 --set method.nodes=gauss:2");
  check(R"py(
assert solution.attrs["format_version"] == 2 and information["format_version"] == "2"
assert information["case"] == solution.attrs["case"]
assert json.loads(information["certificate"]) == certificate
assert case["time"] == {"end": 2, "step": 0.25}
assert certificate["certified"] and certificate["required"] == "Ihat"
close(certificate["c"], 0.5 + np.array([-1, 1]) / np.sqrt(12))
with h5py.File("a/checkpoint.h5") as checkpoint:
    assert checkpoint.attrs["time"] == 2 and np.array_equal(checkpoint["u"], u[-1])
with open("again.toml", "w") as again:
    again.write(solution.attrs["case"])
)py");
  finish("again.toml");
  EXPECT_TRUE(folder.read("out/again/final.npy") == folder.read("a/final.npy"));
}

TEST_F(Output, AUsersTextStaysText) {
  write_mesh_case();
  folder.write("mesh/=]]><b a=\"&'\\é>.csv", "0.25\n0.5\n0.75\n");
  folder.write("mesh/a.toml", replaced(folder.read("mesh/a.toml"), "\"x.csv\"",
                                       "'''=]]><b a=\"&'\\é>.csv'''\n[method]\nnodes = '1/4,1/3'"));
  finish("mesh/a.toml --out a --allow-unstable --set 'equation.rate=(x<1)\t-\n(x>0)'");
  check(R"py(
assert tomllib.loads(information["case"]) == case
assert case["matrices"]["coordinates"] == "=]]><b a=\"&'\\é>.csv"
assert case["equation"]["rate"] == "(x<1)\t-\n(x>0)"
assert xdmf.find(".//b") is None and not certificate["certified"]
)py");
}

TEST_F(Output, OfABlowUpHasJustTheSnapshotsBeforeIt) {
  EXPECT_EQ(run("heat.toml --out a --set 'equation.source=sqrt(0.55 - t)'").code, 4);
  check(R"py(
close(t, np.arange(26) / 50)
assert len(u) == len(rows) == len(grids) == 26
assert np.array_equal(u[-1], np.load("a/last-good.npy"))
)py");
}

TEST_F(Output, WithoutParaViewHasHalfTheSize) {
  finish("nls.toml --out whole");
  finish("nls.toml --out a --set output.paraview=none");
  EXPECT_FALSE(folder.has("a/solution.xdmf"));
  EXPECT_LT(folder.read("a/solution.h5").size(), folder.read("whole/solution.h5").size() * 6 / 10);
  EXPECT_TRUE(dataset("a", "u", 2) == dataset("whole", "u", 2));
  EXPECT_THAT(run("nls.toml --out a --set output.paraview=none --resume").err,
              testing::HasSubstr("finished"));
  expect_refused("nls.toml --resume", "output.paraview");
}

TEST_F(Output, OfVeryManySnapshotsIsWholeButThinnedForParaView) {
  finish("heat.toml --out a --set grid.points=1 --set output.snapshots=20001");
  check(R"py(
assert len(u) == len(rows) == 20002 and (np.diff(t) > 0).all() and (np.diff(u[:, 0]) < 0).all()
assert len(grids) == 6668 and shown(grids[-1])[0] == 1 and shown(grids[1])[2] == u[3]
)py");
}

TEST_F(Output, WhatAUserAddsToTheFileIsKept) {
  finish("heat.toml --out a");
  check(R"py(
solution.close()
with h5py.File("a/solution.h5", "r+") as mine:
    mine["u"].attrs["units"] = "K"
)py");
  EXPECT_THAT(run("heat.toml --out a --resume").err, testing::HasSubstr("finished already"));
  const Exit exit = run("heat.toml --out a --resume --set time.end=2");
  EXPECT_THAT(exit.err, testing::HasSubstr("that file is now a/solution-edited-1.h5"));
  check(R"py(
mine = h5py.File("a/solution-edited-1.h5")
assert mine["u"].attrs["units"] == "K" and len(u) == 101 and np.array_equal(mine["u"], u[:51])
)py");
}

TEST_F(Output, NothingThatH5pyDoesDuringARunLosesData) {
  const std::string nls = "nls.toml --set output.checkpoint_every=1 --set time.steps=160 --out ";
  finish(nls + "whole");
  folder.write("meddle.py", fmt::format("import meddling\nmeddling.run({}.split())",
                                        nlohmann::json(AHAT_PROGRAM " run " + nls + "a").dump()));
  const Exit exit = python("meddle.py");
  ASSERT_EQ(exit.code, 0) << exit.err;
  EXPECT_TRUE(folder.read("a/solution.h5") == folder.read("whole/solution.h5"));
  EXPECT_THAT(run(nls + "a --resume").err, testing::HasSubstr("finished already"));
}

/// h5py locks a file that it reads, and HDF5 can be told to insist on its own lock.
TEST_F(Output, AReaderDoesNotStopTheRun) {
  setenv("HDF5_USE_FILE_LOCKING", "TRUE", 1);
  finish("heat.toml --out a");
  check(R"py(
import subprocess
again = [")py" AHAT_PROGRAM
        R"py(", "run", "heat.toml", "--out", "a", "--resume", "--set", "time.end=2"]
subprocess.run(again, check=True)
assert np.array_equal(solution["u"][:], u)
)py");
  EXPECT_EQ(times("a").size(), 101);
}

}  // namespace
}  // namespace ahat::detail::cases
