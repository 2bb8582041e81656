#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include <fmt/format.h>

#include "cases/store/fixture.hpp"

namespace ahat::detail::cases {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

using Resume = Store;

TEST_F(Store, EarlierResultsAreReplacedOnlyByForce) {
  finish("nls.toml --out a");
  folder.write("a/notes.txt", "mine");
  for (const char* way : {"--force", "--resume", "--out"}) expect_refused("heat.toml", way);
  expect_refused("nls.toml", "holds an earlier run");
  expect_refused("heat.toml --force --set equation.initial=1/x/0", "must be finite");
  const auto before = files_in("a");
  EXPECT_EQ(run("nls.toml --out a --force --set method.nodes=1/4,1/3").code, 3);
  EXPECT_EQ(ahat("converge nls.toml --steps 10,20 --out a").code, 2);
  EXPECT_EQ(ahat("certify gauss:2 --out a").code, 2);
  EXPECT_TRUE(files_in("a") == before);

  finish("heat.toml --out a --force");
  EXPECT_EQ(state<double>("a/final.npy").size(), 31);
  EXPECT_EQ(folder.read("a/notes.txt"), "mine");
}

TEST_F(Resume, StartsAnEmptyFolderAndLeavesAFinishedOneAlone) {
  const Exit first = run("heat.toml --out a --resume --json");
  EXPECT_EQ(first.code, 0);
  EXPECT_THAT(first.err, HasSubstr("starts from the beginning"));
  const auto before = files_in("a");
  const Exit again = run("heat.toml --out a --resume --json");
  EXPECT_EQ(again.code, 0);
  EXPECT_THAT(again.err, HasSubstr("finished already"));
  EXPECT_EQ(again.out, first.out);
  EXPECT_TRUE(files_in("a") == before);
}

TEST_F(Resume, WritesTheResultsThatAKillHasKeptFromAFinishedRun) {
  finish("heat.toml --out a");
  const auto before = files_in("a");
  for (const char* name : {"summary.json", "report.html"}) {
    std::filesystem::remove(folder.path() / "a" / name);
  }
  finish("heat.toml --out a --resume");
  for (const char* name : {"summary.json", "report.html", "final.npy"}) {
    EXPECT_TRUE(files_in("a").at(name) == before.at(name)) << name;
  }
}

TEST_F(Resume, ExtendsARunAsIfItHadBeenLongerFromTheStart) {
  const std::string first =
      "nls.toml --set time.end=1 --set time.steps=16 --set output.snapshots=8";
  const std::string longer = " --set time.end=2 --set time.steps=32 --set output.snapshots=16";
  finish(first + longer + " --out whole");
  for (const std::string& way : {longer, std::string(" --set time.end=2"),
                                 std::string(" --set time.end=2 --set time.step=1/16")}) {
    finish(first + " --out a --force");
    finish(first + way + " --out a --resume");
    expect_same_results("a", "whole", 2);
  }
}

TEST_F(Resume, AnExtensionKeepsTheSpacingAndEveryEnd) {
  for (const std::string pace : {"steps=10", "step=0.3", "tolerance=1e-8"}) {
    const std::string heat = "heat.toml --out a --set output.snapshots=2 --set time." + pace;
    finish(heat + " --force");
    finish(heat + " --resume --set time.end=1.25");
    auto json = finish(heat + " --resume --set time.end=2.1");
    EXPECT_THAT(times("a"), Pointwise(DoubleNear(1e-15), {0.0, 0.5, 1.0, 1.25, 1.5, 2.0, 2.1}));
    EXPECT_EQ(rows_in("a"), 7);
    EXPECT_EQ(picture("a/solution-field.csv").size(), 5);
    EXPECT_LT(json["error"], pace == "step=0.3" ? 1e-6 : 1e-8) << pace;
    EXPECT_NEAR(json["mass"]["initial"], 1 / std::tan(std::numbers::pi / 64) / 32, 1e-14);
  }
  expect_refused("heat.toml --resume --set output.snapshots=2 --set time.tolerance=1e-8",
                 "must be later than t = 2.1");
}

TEST_F(Resume, WithoutSnapshotsKeepsEachEndAndStillShowsTheStart) {
  const std::string heat = "heat.toml --set output.snapshots=0 --set time.step=1/8 --out ";
  finish(heat + "whole --set time.end=2");
  EXPECT_THAT(times("whole"), ElementsAre(2));
  finish(heat + "a");
  finish(heat + "a --resume --set time.end=2");
  EXPECT_THAT(times("a"), ElementsAre(1, 2));
  EXPECT_EQ(folder.read("a/solution.csv"), folder.read("whole/solution.csv"));
}

TEST_F(Resume, GoesOnFromAGroundState) {
  folder.write("a.toml", nls_case + "[ground_state]\nmass = 2\n");
  const std::string trap = "a.toml --set equation.potential=x^2 --set equation.initial=1 --out ";
  finish(trap + "whole");
  finish(trap + "a --set time.end=0");
  EXPECT_THAT(times("a"), ElementsAre(0));
  finish(trap + "a --resume");
  expect_same_results("a", "whole", 2);
}

TEST_F(Resume, NamesWhatHasChanged) {
  finish("heat.toml --out a --set equation.rate=-u^2");
  const std::pair<const char*, const char*> changes[] = {
      {"equation.diffusion=0.2", "equation.diffusion was 0.1, and is now 0.2"},
      {"equation.rate=-u^3", "equation.rate was -u^2, and is now -u^3"},
      {"equation.rate=0", "equation.rate was -u^2, and is now not given"},
      {"equation.source=x", "equation.source was not given, and is now x"},
      {"parameters.h=1/16", "parameters.h was 0.03125, and is now 0.0625"},
      {"grid.points=63", "grid.points was [31], and is now [63]"},
      {"grid.x=[0,2]", "grid.x was [0, 1], and is now [0, 2]"},
      {"grid.boundary=neumann", "grid.boundary was [dirichlet], and is now [neumann]"},
      {"grid.boundary_value=t", "grid.boundary_value was not given"},
      {"grid.scheme=fd4", "grid.scheme was fd2, and is now fd4"},
      {"method.nodes=gauss:3", "method.nodes was radau:3, and is now gauss:3"},
      {"method.integrator=linearly-implicit", "method.integrator was collocation"},
      {"method.solve_tolerance=1e-9", "method.solve_tolerance was 0, and is now 1e-09"},
      {"method.solver=sparse", "method.solver was not given, and is now sparse"},
      {"time.stops=[0.5, \"h\"]", "time.stops was not given, and is now [0.03125, 0.5]"},
      {"time.steps=11", "time.steps = 10 up to t = 1 has become time.steps = 11"},
      {"time.tolerance=1e-3", "has become time.tolerance = 0.001"},
      {"output.snapshots=5", "output.snapshots was 50"},
      {"time.end=1e5", "passes the limit of 1000000 snapshots"}};
  for (const auto& [change, message] : changes) {
    expect_refused(fmt::format("heat.toml --resume --set equation.rate=-u^2 --set '{}'", change),
                   message);
  }
  expect_refused("nls.toml --resume", "equation.type was heat, and is now schroedinger");
}

TEST_F(Resume, ComparesTheLimitsOnStepsByTheirValues) {
  const std::string heat = "heat.toml --set time.tolerance=1e-6 --set time.max_step=";
  finish(heat + "0.25 --set time.stops=[0.3,0.6] --out a");
  expect_refused(heat + "0.5 --set time.stops=[0.3,0.6] --resume",
                 "time.max_step was 0.25, and is now 0.5");
  finish(heat +
         "1/4 --set time.stops=[0.6,0.3,0.6] --set method.solver=auto --set time.end=2"
         " --out a --resume");
}

TEST_F(Resume, ARespellingOrAMoveIsNoChange) {
  finish("heat.toml --out first --set method.nodes=radau:2 --set equation.rate=-u^2");
  std::filesystem::rename(folder.path() / "first", folder.path() / "a");
  folder.write("b/c.toml", "# moved\n" + replaced(heat_case, "\"heat\"", "'Heat'"));
  EXPECT_EQ(finish("b/c.toml --out a --resume --set parameters.T=2 --set time.end=T"
                   " --set method.nodes=1,1/3 --set 'equation.rate=- u ** 2.0'"
                   " --set equation.diffusion=1/10 --set equation.source=0 --set grid.points=2^5-1"
                   " --set grid.scheme=FD2 --set output.checkpoint_every=4 --threads 1")["steps"],
            20);
}

TEST_F(Resume, JudgesAnInputFileByItsContents) {
  write_mesh_case();
  finish("mesh/a.toml --out a");
  std::filesystem::rename(folder.path() / "mesh/M.mtx", folder.path() / "mesh/mass.mtx");
  const std::string renamed = "mesh/a.toml --resume --set matrices.mass=mass.mtx --set time.end=";
  finish(renamed + "2 --out a");
  folder.write("mesh/mass.mtx", replaced(folder.read("mesh/mass.mtx"), "4\n1", "5\n1"));
  expect_refused(renamed + "3", "matrices.mass was a file of");
}

TEST_F(Resume, RefusesACheckpointThatItCannotTrust) {
  finish("heat.toml --out a");
  const std::string good = folder.read("a/checkpoint.h5");
  std::string flipped = good;
  flipped[good.size() / 2] ^= 1;
  const std::pair<std::string, const char*> faults[] = {
      {flipped, "a/checkpoint.h5 is damaged"},
      {good + "x", "is damaged"},
      {good.substr(0, 20), "is damaged"},
      {good.substr(0, good.size() - 1), "is cut short"},
      {replaced(good, "version 2", "version 3"), "has format version 3"},
      {"", "is not a checkpoint"},
      {folder.read("a/solution.h5"), "is not a checkpoint"}};
  for (const auto& [bytes, message] : faults) {
    folder.write("a/checkpoint.h5", bytes);
    expect_refused("heat.toml --resume --set time.end=2", message);
  }
  std::filesystem::remove(folder.path() / "a/checkpoint.h5");
  expect_refused("heat.toml --resume", "no checkpoint");
}

TEST_F(Resume, NeverWritesIntoAnotherSolutionFile) {
  finish("heat.toml --out a");
  finish("heat.toml --out b --set equation.diffusion=0.2");
  const std::string good = folder.read("a/solution.h5");
  for (const std::string& bytes : {folder.read("b/solution.h5"), good.substr(0, good.size() / 2)}) {
    folder.write("a/solution.h5", bytes);
    expect_refused("heat.toml --resume --set time.end=2", "is not the file that the run wrote");
  }
}

TEST_F(Resume, ChecksARunBeforeItCallsItFinished) {
  for (const std::string end : {"0", "1"}) {
    const std::string heat = "heat.toml --set time.end=" + end;
    finish(heat + " --out a --force");
    EXPECT_THAT(run(heat + " --out a --resume").err, HasSubstr("finished already"));
    const auto whole = files_in("a");
    std::filesystem::remove(folder.path() / "a/solution.xdmf");
    EXPECT_THAT(run(heat + " --out a --resume").err, HasSubstr("resuming"));
    EXPECT_TRUE(files_in("a").at("solution.h5") == whole.at("solution.h5"));
    EXPECT_TRUE(files_in("a").at("solution.xdmf") == whole.at("solution.xdmf"));

    std::string flipped = whole.at("solution.h5");
    const Slab first{{0, 7}, {1, 1}};
    flipped[Hdf5File(folder.path() / "a/solution.h5", Access::read).place_of("u", first).start] ^=
        1;
    folder.write("a/solution.h5", flipped);
    if (end == "1")
      return expect_refused(heat + " --resume", "a/solution.h5 is missing or damaged");
    finish(heat + " --out a --resume");  // The checkpoint has all that the file held.
    EXPECT_TRUE(files_in("a").at("solution.h5") == whole.at("solution.h5"));
  }
}

TEST_F(Resume, RebuildsDiagnosticsThatWereSavedFromASpreadsheet) {
  const std::string nls = "nls.toml --set time.step=1/16 --set output.snapshots=64 --out ";
  finish(nls + "whole");
  finish(nls + "a --set time.end=1 --set output.snapshots=32");
  folder.write("a/diagnostics.csv", "time;mass;energy;maximum\r\n0;2,0;0,7;1\r\n");
  finish(nls + "a --resume");
  expect_same_results("a", "whole", 2);
}

TEST_F(Resume, NoticesOtherColumnsAndWarnsOfUnusedOnes) {
  folder.write("u.csv", "u,v\n1,2\n3,4\n5,6\n");
  const std::string run =
      "heat.toml --set 'grid.points=[3]' --set equation.initial.file=u.csv --resume";
  EXPECT_THAT(finish(run + " --out b")["warnings"].dump(), HasSubstr("not the column"));
  finish(run + " --out a --set equation.initial.columns=u");
  expect_refused(run + " --set equation.initial.columns=v", "equation.initial");
}

/// ahat 0.1.0 wrote these files, and was killed. They are never to be made anew.
TEST_F(Resume, OpensACheckpointOfVersion1) {
  std::filesystem::copy(AHAT_SOURCE_DIR "/tests/released/runs/killed", folder.path() / "a");
  const std::vector<double> earlier = dataset("a", "u", 2);
  const Exit exit = run("a/case.toml --out a --resume --json");
  ASSERT_EQ(exit.code, 0) << exit.err;
  EXPECT_THAT(exit.err, HasSubstr("after 200 steps"));
  auto json = nlohmann::json::parse(exit.out);
  EXPECT_LT(json["error"], 1e-6);
  EXPECT_NEAR(json["mass"]["initial"], 2 * std::numbers::pi, 1e-13);
  EXPECT_THAT(times("a"), ElementsAre(0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4));
  EXPECT_EQ(rows_in("a"), 9);
  ASSERT_GE(earlier.size(), 2 * 2 * 16);
  EXPECT_TRUE(std::ranges::equal(earlier, std::span(dataset("a", "u", 2).data(), earlier.size())));
  EXPECT_LT(finish("a/case.toml --out a --resume --set time.end=5")["error"], 2e-6);
}

TEST_F(Resume, RepairsATornFileOfVersion1AndSurvivesAStopJustAfter) {
  for (const char* name : {"a", "whole"}) {
    std::filesystem::copy(AHAT_SOURCE_DIR "/tests/released/runs/killed", folder.path() / name);
  }
  finish("a/case.toml --out whole --resume");
  folder.write("a/solution.h5", folder.read("a/solution.h5").replace(0, 1000, 1000, '?') + "junk");
  const std::string old_checkpoint = folder.read("a/checkpoint.h5");
  finish("a/case.toml --out a --resume");
  expect_same_results("a", "whole", 2);

  folder.write("a/checkpoint.h5", old_checkpoint);
  finish("a/case.toml --out a --resume");
  expect_same_results("a", "whole", 2);
}

/// These files are of version 2, from a run that was killed. They are never to be made anew.
TEST_F(Resume, OpensARunOfVersion2) {
  std::filesystem::copy(AHAT_SOURCE_DIR "/tests/released/runs/version-2", folder.path() / "a");
  const std::vector<double> earlier = dataset("a", "u", 2);
  ASSERT_GE(earlier.size(), 2 * 2 * 24);
  const Exit exit = run("a/case.toml --out a --resume --json");
  ASSERT_EQ(exit.code, 0) << exit.err;
  EXPECT_THAT(exit.err, HasSubstr("resuming at"));
  EXPECT_LT(nlohmann::json::parse(exit.out)["error"], 1e-8);
  EXPECT_THAT(times("a"), ElementsAre(0, 1, 2, 3, 4));
  EXPECT_TRUE(std::ranges::equal(earlier, std::span(dataset("a", "u", 2).data(), earlier.size())));
}

/// The limits are near the errors that ahat 0.1.0 has when it extends these runs itself.
TEST_F(Resume, ExtendsTheFinishedRunsOfVersion1) {
  for (const auto& [name, limit] : std::map<std::string, double>{
           {"besse", 8.4e-8}, {"controlled-rod", 1e-9}, {"stiff-box", 3e-12}}) {
    std::filesystem::copy(AHAT_SOURCE_DIR "/tests/released/runs/" + name, folder.path() / name);
    const Exit exit =
        run(fmt::format("{0}/case.toml --out {0} --resume --json --set time.end=2", name));
    ASSERT_EQ(exit.code, 0) << exit.err;
    EXPECT_THAT(exit.err, HasSubstr("resuming at t = 1,"));
    EXPECT_LT(nlohmann::json::parse(exit.out)["error"], limit) << name;
    EXPECT_THAT(times(name), ElementsAre(0, 0.5, 1, 1.5, 2));
  }
}

// u' = u² from 1 blows up at t = 1.
TEST_F(Store, JudgesABlowUpAgainstTheStartOfTheWholeRun) {
  const std::string growth =
      "heat.toml --out a --set equation.diffusion=0 --set equation.rate=u --set equation.initial=1"
      " --set time.tolerance=1e-6 --set time.end=";
  finish(growth + "0.999");
  const Exit exit = run(growth + "2 --resume");
  EXPECT_EQ(exit.code, 4);
  EXPECT_THAT(exit.err, testing::HasSubstr("|u| has grown from 1 to "));
}

}  // namespace
}  // namespace ahat::detail::cases
