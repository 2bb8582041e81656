// The command under mpiexec, against itself on one rank.

#include <algorithm>
#include <cmath>
#include <csignal>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "cases/store/fixture.hpp"
#include "support/errors.hpp"

namespace ahat::app {
namespace {

using ::testing::HasSubstr;

// No size divides by 2 or 3.
const std::string plate_case = R"toml([equation]
type = "heat"
diffusion = 0.05
rate = "1 - u^2"
initial = "sin(3*x + 1)*cos(2*y)"
exact = "exp(-t)*x*y"

[grid]
x = [0, 2]
y = [0, 1]
points = [37, 19]
boundary = ["dirichlet", "neumann"]
boundary_value = "t*y"

[time]
end = 1
step = 0.125

[output]
snapshots = 5
)toml";

const std::string cube_case = R"toml([equation]
type = "schroedinger"
potential = "(x^2 + y^2 + z^2)/2"
nonlinearity = "rho"
initial = "exp(-((x - 1)^2 + y^2 + z^2)/2 + i*z)"

[grid]
x = [-5, 5]
y = [-5, 5]
z = [-5, 5]
points = [13, 7, 11]
boundary = ["periodic", "neumann", "dirichlet"]
scheme = "spectral"

[time]
end = 0.25
step = 0.03125

[output]
snapshots = 5
)toml";

const std::string fields_case = R"toml([equation]
type = "heat"

[fields.b]
initial = "sin(3*x + 1)*cos(2*y)"
diffusion = 0.05
source = "a - b^3"

[fields.a]
diffusion = 0.02
source = "-b + integral(a)"
initial = "x*y"

[grid]
x = [0, 2]
y = [0, 1]
points = [13, 7]
boundary = ["periodic", "neumann"]

[time]
end = 1
step = 0.125

[output]
snapshots = 4

[observables]
overlap = "integral(a*b)"
)toml";

class Mpi : public detail::cases::Store {
 protected:
  Mpi() {
    folder.write("plate.toml", plate_case);
    folder.write("cube.toml", cube_case);
    folder.write("fields.toml", fields_case);
  }

  /// The settings let Open MPI run in a container: as root, on few cores, and with no network.
  static std::string mpiexec(int ranks) {
    return fmt::format(
        "env OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_pml=ob1 "
        "OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_mpi_yield_when_idle=1 "
        "OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none "
        "OMPI_MCA_odls_base_sigkill_timeout=0 MPIEXEC_TIMEOUT=200 '{}' -n {} ",
        AHAT_MPIEXEC, ranks);
  }

  Exit on(int ranks, const std::string& arguments) const {
    return shell(folder, mpiexec(ranks) + "'" AHAT_PROGRAM "' " + arguments);
  }

  /// Each rank runs the line of shell, with $rank and the program as $ahat.
  Exit on_each(int ranks, const std::string& line) const {
    folder.write("rank.sh",
                 "rank=${OMPI_COMM_WORLD_RANK:-$PMI_RANK}; ahat='" AHAT_PROGRAM "'; " + line);
    return shell(folder, mpiexec(ranks) + "sh rank.sh");
  }

  nlohmann::json json_on(int ranks, const std::string& arguments, int code = 0) const {
    const Exit exit = on(ranks, arguments + " --json");
    EXPECT_EQ(exit.code, code) << arguments << '\n' << exit.err;
    return nlohmann::json::parse(exit.out);
  }

  /// The relative distance between all the snapshots of two runs.
  double distance(const std::string& run, const std::string& truth, int parts,
                  const char* name = "u") const {
    const std::vector<double> own = dataset(run, name, parts);
    const std::vector<double> other = dataset(truth, name, parts);
    if (own.size() != other.size()) return HUGE_VAL;
    return testing::relative_error(Vector<double>::Map(own.data(), std::ssize(own)),
                                   Vector<double>::Map(other.data(), std::ssize(other)));
  }

  void expect_same_state(const std::string& run, const std::string& truth) const {
    EXPECT_LT(testing::relative_error(state<Complex>(run + "/final.npy"),
                                      state<Complex>(truth + "/final.npy")),
              1e-12)
        << run;
  }

  void expect_same_tables(const std::string& run, const std::string& truth,
                          const std::string& name) const {
    const auto rows = picture(run + '/' + name);
    const auto true_rows = picture(truth + '/' + name);
    ASSERT_EQ(rows.size(), true_rows.size()) << run << name;
    ASSERT_FALSE(rows.empty()) << name;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      EXPECT_THAT(rows[k], ::testing::Pointwise(::testing::DoubleNear(1e-10), true_rows[k]))
          << name;
    }
  }

  void expect_agreement(const std::string& arguments, int parts) const {
    const auto one = json_on(1, arguments + " --force --out 1");
    for (const int ranks : {2, 3}) {
      const std::string run = std::to_string(ranks);
      const auto several = json_on(ranks, fmt::format("{} --force --out {}", arguments, run));
      EXPECT_EQ(several["steps"], one["steps"]);
      EXPECT_NEAR(several.value("error", 0.0), one.value("error", 0.0), 1e-12);
      expect_same_state(run, "1");
      EXPECT_EQ(dataset(run, "t", 1), dataset("1", "t", 1));
      EXPECT_LT(distance(run, "1", parts), 1e-12);
      EXPECT_LT(distance(run, "1", 1, parts == 1 ? "xdmf/u" : "xdmf/u_im"), 1e-12);
      expect_same_tables(run, "1", "diagnostics.csv");
      expect_same_tables(run, "1", "solution-field-3.csv");
    }
  }

  static void expect_one_message(const Exit& exit, int code, const std::string& text) {
    EXPECT_EQ(exit.code, code) << exit.err;
    EXPECT_THAT(exit.err, HasSubstr(text));
    EXPECT_EQ(exit.err.find("ahat: "), exit.err.rfind("ahat: ")) << exit.err;
  }
};

TEST_F(Mpi, OneTwoAndThreeRanksAgreeOnAPlate) {
  expect_agreement("run plate.toml", 1);
  expect_agreement(
      "run plate.toml --set method.integrator=linearly-implicit --set time.tolerance=1e-4", 1);
}

TEST_F(Mpi, OneTwoAndThreeRanksAgreeOnACube) {
  expect_agreement("run cube.toml --set time.tolerance=1e-5", 2);
  expect_agreement("run cube.toml --set method.integrator=linearly-implicit --set grid.scheme=fd4",
                   2);
}

TEST_F(Mpi, OneTwoAndThreeRanksAgreeWithSplitting) {
  expect_agreement("run cube.toml --set method.integrator=auto --set time.tolerance=1e-6", 2);
}

TEST_F(Mpi, RanksDrawTheSameReport) {
  const auto section = [&](int ranks, const std::string& arguments, int code, const char* heading) {
    json_on(ranks, arguments + " --force --out a", code);
    const std::string page = folder.read("a/report.html");
    const std::size_t start = page.find(fmt::format("<h2>{}", heading));
    return page.substr(start, page.find("<h2>", start + 1) - start);
  };
  const std::string cube = "run cube.toml --set time.end=0";
  EXPECT_TRUE(section(3, cube, 0, "Solution") == section(1, cube, 0, "Solution"));
  const std::string failing = "run plate.toml --set 'equation.source=9*x*sqrt(0.55 - t)'";
  EXPECT_EQ(section(2, failing, 4, "Before"), section(1, failing, 4, "Before"));
}

TEST_F(Mpi, RanksAgreeOnSeveralFieldsAndOnWhenToStop) {
  const std::string run =
      "run fields.toml --set 'fields.b.initial=random()' --set 'time.stop_when=maximum(a) > 1.9'";
  const auto one = json_on(1, run + " --out 1");
  const auto three = json_on(3, run + " --out 3");
  EXPECT_EQ(three["condition_met"], true);
  EXPECT_NEAR(three["time"], one["time"], 1e-12);
  expect_same_state("3", "1");
  for (const char* name : {"a", "b", "xdmf/fields/a", "observables/overlap"}) {
    EXPECT_LT(distance("3", "1", 1, name), 1e-12) << name;
  }
  expect_same_tables("3", "1", "solution-2-field.csv");

  json_on(2,
          "run fields.toml --out 2 --set time.end=0 --set 'fields={a.initial.file=\"3/final.npy\", "
          "b.initial.file=\"3/final.npy\"}'");
  EXPECT_TRUE(folder.read("2/final.npy") == folder.read("3/final.npy"));
}

TEST_F(Mpi, SeveralFieldsResumeOnAnyRanks) {
  const std::string half = "run fields.toml --set time.end=0.5 --set output.snapshots=2 --out ";
  const auto whole = json_on(2, "run fields.toml --out whole --check");
  json_on(2, half + "same");
  json_on(2, "run fields.toml --resume --out same");
  EXPECT_TRUE(folder.read("same/final.npy") == folder.read("whole/final.npy"));
  EXPECT_TRUE(folder.read("same/diagnostics.csv") == folder.read("whole/diagnostics.csv"));
  json_on(2, half + "other");
  const auto other = json_on(1, "run fields.toml --resume --out other --check");
  expect_same_state("other", "whole");
  const double error = whole["check"]["space_error"];
  EXPECT_NEAR(other["check"]["space_error"], error, 0.01 * error);
}

TEST_F(Mpi, RanksMeasureTheSameErrors) {
  for (const std::string run :
       {"plate.toml", "plate.toml --set 'grid.boundary=[\"neumann\", \"dirichlet\"]'",
        "cube.toml --set grid.points=[5,3,4]"}) {
    const std::string arguments = "run " + run + " --check --force --set time.end=0.125";
    const auto one = json_on(1, arguments)["check"];
    const auto three = json_on(3, arguments)["check"];
    for (const char* name : {"time_error", "space_error"}) {
      const double error = one[name];
      EXPECT_NEAR(three[name], error, 0.01 * error) << run << ' ' << name;
    }
  }
}

TEST_F(Mpi, ADirectSolverIsRefused) {
  expect_one_message(on(2, "run plate.toml --set method.solver=sparse"), 2, "method.solver");
  EXPECT_FALSE(folder.has("out"));
}

TEST_F(Mpi, RanksReadTheirOwnPartsOfFiles) {
  std::vector<double> values;
  std::string text;
  for (int k = 1; k <= 37 * 19; ++k) {
    text += fmt::format("{}{}", values.emplace_back(std::sin(k)), k % 19 == 0 ? '\n' : ',');
  }
  write_npy(folder.path() / "u.npy", {37, 19}, values);
  folder.write("u.csv", text);
  for (const std::string file : {"u.npy", "u.csv"}) {
    json_on(3,
            "run plate.toml --force --out out --set time.end=0 --set 'equation.initial={file=\"" +
                file + "\"}'");
    EXPECT_THAT(state<double>("out/final.npy"), ::testing::ElementsAreArray(values));
  }
}

TEST_F(Mpi, ACheckpointResumesOnAnotherNumberOfRanks) {
  const std::string run = "run cube.toml --set method.integrator=linearly-implicit ";
  json_of(run + "--set time.end=0.75 --out whole");
  json_on(2, run + "--out parts");
  json_on(3, run + "--out parts --resume --set time.end=0.5");
  EXPECT_EQ(json_of(run + "--out parts --resume --set time.end=0.75")["steps"], 24);
  expect_same_state("parts", "whole");
}

TEST_F(Mpi, ASignalToOneRankStopsAllAndTheRunGoesOnBitForBit) {
  const std::string run = "run plate.toml --set time.steps=1500 --set output.snapshots=30 ";
  json_on(2, run + "--out whole");
  const Exit stopped = on_each(
      2,
      "if [ $rank = 1 ]; then (until [ -f cut/solution.xdmf ]; do sleep 0.01; done; kill $$) & fi; "
      "exec $ahat " +
          run + "--out cut");
  expect_one_message(stopped, 128 + SIGTERM, "--resume");
  json_on(2, run + "--out cut --resume");
  EXPECT_EQ(dataset("cut", "u", 1), dataset("whole", "u", 1));
  EXPECT_EQ(folder.read("cut/diagnostics.csv"), folder.read("whole/diagnostics.csv"));
}

TEST_F(Mpi, ARunResumesAfterOneRankIsKilled) {
  const std::string run =
      "run plate.toml --set time.steps=300 --set output.snapshots=60 "
      "--set output.checkpoint_every=20 ";
  json_of(run + "--out whole");
  const Exit killed = on_each(2,
                              "if [ $rank = 1 ]; then (until [ $(cat cut/diagnostics.csv | wc -l) "
                              "-gt 9 ]; do sleep 0.01; done; "
                              "kill -9 $$) & fi; exec $ahat " +
                                  run + "--out cut");
  EXPECT_NE(killed.code, 0);
  json_on(3, run + "--out cut --resume");
  EXPECT_EQ(shell(folder, "ls cut").out, shell(folder, "ls whole").out);
  EXPECT_LT(distance("cut", "whole", 1), 1e-12);
}

/// With a checkpoint at every other step, most moments fall within the writing of some file.
TEST_F(Mpi, TwoRanksResumeBitForBitAfterKillsAtAnyMoment) {
  const std::string run =
      "run cube.toml --set time.steps=200 --set output.snapshots=97 "
      "--set output.checkpoint_every=2 --resume --out ";
  json_on(2, run + "whole");
  int rank = 0;
  for (const int rows : {1, 9, 20, 31, 43, 56}) {
    const Exit killed = on_each(
        2, fmt::format("if [ $rank = {} ]; then (until [ $(cat cut/diagnostics.csv | wc -l) -ge {} "
                       "]; do :; done; kill -9 $$) & fi; exec $ahat {}cut",
                       rank, rows, run));
    EXPECT_NE(killed.code, 0) << rows;
    rank = 1 - rank;
  }
  json_on(2, run + "cut");
  expect_same_results("cut", "whole", 2);
}

TEST_F(Mpi, AnErrorOnOneRankEndsAllWithOneMessage) {
  expect_one_message(on(3, "run plate.toml --set 'equation.initial=sqrt(1.9 - x)'"), 2,
                     "NaN at x = 1.94737, y = 0.0263158 (index 684)");
  expect_one_message(on(3, "run cube.toml --set 'equation.absorption=x^2 - 0.2'"), 2,
                     "the absorption is");
  EXPECT_FALSE(folder.has("out"));
}

TEST_F(Mpi, AWriteThatFailsOnOneRankEndsAllWithOneMessage) {
  const std::string run = "run plate.toml --set 'grid.points=[301,301]' --set output.snapshots=20 ";
  const Exit full =
      on_each(2, "if [ $rank = 1 ]; then trap '' XFSZ; ulimit -f 20000; fi; exec $ahat " + run +
                     "--out out");
  expect_one_message(full, 1, "cannot write out/solution.h5");
  json_on(2, run + "--out out --resume");
  json_of(run + "--out whole");
  EXPECT_LT(distance("out", "whole", 1), 1e-12);
}

TEST_F(Mpi, AFullDiskIsNamedAndTheRunResumesBitForBit) {
  const std::string in_private = "unshare --map-root-user --mount sh -c ";
  if (shell(folder, "mkdir disk && " + in_private + "'mount -t tmpfs none disk'").code != 0) {
    GTEST_SKIP() << "this user cannot mount a small disk";
  }
  const std::string run =
      "run plate.toml --set 'grid.points=[128,128]' --set output.checkpoint_every=2 --out ";
  json_on(2, run + "whole");
  for (const int kilobytes : {8, 100, 300, 1000, 2000}) {
    const std::string command = mpiexec(2) + "'" AHAT_PROGRAM "' " + run;
    folder.write("full.sh", fmt::format("mount -t tmpfs -o size={}k none disk && {}disk/out\n"
                                        "code=$?; rm -rf out; cp -r disk/out out; exit $code",
                                        kilobytes, command));
    expect_one_message(shell(folder, in_private + "'sh full.sh'"), 1, "No space left on device");
    json_on(2, run + "out --resume");
    expect_same_results("out", "whole", 1);
  }
}

TEST_F(Mpi, AnErrorOnAllRanksIsToldOnce) {
  expect_one_message(on(2, "run plate.toml --set time.ende=1"), 2, "did you mean");
  expect_one_message(on(2, "run plate.toml --set method.nodes=1/4,1/3"), 3, "Â-stable");
  const Exit exit = on(3, "run plate.toml --set 'equation.rate=50*u^2*(x > 1.5)' --json --out out");
  expect_one_message(exit, 4, "There is no result");
  EXPECT_NE(nlohmann::json::parse(exit.out)["status"], "ok");
  EXPECT_TRUE(state<double>("out/last-good.npy").allFinite());
}

TEST_F(Mpi, WhatCannotBeDividedIsRefused) {
  write_mesh_case();
  expect_one_message(on(2, "run heat.toml"), 2, "a line cannot be divided among 2 ranks");
  expect_one_message(on(2, "run mesh/a.toml --set method.solver=sparse"), 2,
                     "a direct solver cannot be divided among ranks");
  expect_one_message(on(3, "run plate.toml --set 'grid.points=[2,50]'"), 2,
                     "3 ranks cannot divide the 2 points along x");
}

TEST_F(Mpi, ProcessesWithCasesOfTheirOwnMustSaySo) {
  expect_one_message(on_each(2, "exec $ahat run plate.toml --out $rank"), 2, "AHAT_MPI=0");
  EXPECT_EQ(on_each(2, "AHAT_MPI=0 exec $ahat run heat.toml --out $rank").code, 0);
  EXPECT_TRUE(folder.has("0/final.npy") && folder.has("1/final.npy"));
}

TEST_F(Mpi, AStudyOfConvergenceIsDividedToo) {
  const std::string study = "converge cube.toml --steps 4,8 --set method.nodes=gauss:2";
  const auto one = json_of(study);
  const auto three = json_on(3, study + " --out out");
  EXPECT_NEAR(three["runs"][1]["error"], one["runs"][1]["error"], 1e-12);
  EXPECT_NEAR(three["runs"][1]["order"], 4, 0.3);
  EXPECT_TRUE(folder.has("out/report.html"));
}

TEST_F(Mpi, TheCommandItselfNeedsNoMpi) {
  const std::string libraries = shell(folder, "ldd '" AHAT_PROGRAM "'").out;
  EXPECT_THAT(libraries, HasSubstr("libc"));
  if (libraries.find("libsundials_core") == std::string::npos) {  // SUNDIALS 7 may load MPI itself
    EXPECT_THAT(libraries, ::testing::Not(HasSubstr("libmpi")));
  }
  EXPECT_EQ(shell(folder, "cp '" AHAT_PROGRAM "' lonely && ./lonely run plate.toml").code, 0);
  expect_one_message(shell(folder, mpiexec(2) + "./lonely run plate.toml"), 1, "ahat-mpi");
}

TEST_F(Mpi, WithoutAhatMpiNoRankSucceeds) {
  const std::string lonely = "cp '" AHAT_PROGRAM "' lonely && ";
  expect_one_message(shell(folder, lonely + "PMI_SIZE=4 PMI_RANK=3 ./lonely run plate.toml"), 1,
                     "PMI_SIZE=4");
  EXPECT_EQ(shell(folder, "PMI_SIZE=4 PMI_RANK=3 AHAT_MPI=0 ./lonely run plate.toml").code, 0);
  EXPECT_TRUE(folder.has("out/plate/final.npy"));
}

TEST_F(Mpi, FewerRanksThanTheLauncherStartedAreRefused) {
  expect_one_message(on_each(2, "OMPI_COMM_WORLD_SIZE=3 exec $ahat run plate.toml --out out"), 1,
                     "only 2 of 3 ranks");
  EXPECT_FALSE(folder.has("out"));
}

TEST_F(Mpi, VariablesInheritedFromSrunGetAHint) {
  // Open MPI ends the process in MPI_Init, and other libraries start a single rank. The pipe waits
  // for all that is printed.
  const Exit exit =
      shell(folder,
            "{ OMPI_MCA_oob_tcp_if_include=lo SLURM_JOBID=7 SLURM_STEP_ID=0 SLURM_STEPID=0 "
            "SLURM_NODELIST=localhost SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=0 '" AHAT_PROGRAM
            "' run plate.toml --out out || echo refused; } 2>&1 | cat");
  EXPECT_THAT(exit.out, ::testing::AllOf(HasSubstr("refused"), HasSubstr("SLURM_STEP_NUM_TASKS=4"),
                                         HasSubstr("AHAT_MPI=0")));
  EXPECT_FALSE(folder.has("out"));
}

}  // namespace
}  // namespace ahat::app
