#include <bit>
#include <random>

#include "ahat/cases.hpp"

#include "cases/store/fixture.hpp"

namespace ahat::detail::cases {
namespace {

using testing::HasSubstr;

struct Victim {
  const char* name;
  const char* arguments;
  int parts;  ///< of a value
};

class Killed : public Store, public testing::WithParamInterface<Victim> {};

/// With so many checkpoints, most moments fall within the writing of some file.
TEST_P(Killed, AtRandomMomentsResumesBitForBit) {
  constexpr int snapshots = 97;
  constexpr int least_kills = 6;
  write_mesh_case();
  const std::string run =
      fmt::format("{} --set output.snapshots={} --set output.checkpoint_every=3 --out ",
                  GetParam().arguments, snapshots);
  ASSERT_GE(finish(run + "whole")["steps"], 12);

  std::mt19937 random(2024);
  const auto below = [&](unsigned bound) { return static_cast<int>(random() % bound); };
  for (int kills = 0; kills < least_kills;) {
    std::filesystem::remove_all(folder.path() / "a");
    for (int rows = 0; rows < snapshots; rows += 1 + below(snapshots / 3)) {
      Job job(folder, run + "a --resume");
      job.wait_for([&] { return rows == 0 ? folder.has("a") : rows_in("a") >= rows; });
      std::this_thread::sleep_for(std::chrono::microseconds(below(5000)));
      const int ending = job.stop(SIGKILL);
      ASSERT_THAT(ending, testing::AnyOf(0, -SIGKILL)) << folder.read("job.err");
      kills += ending != 0 ? 1 : 0;
    }
    finish(run + "a --resume");
    expect_same_results("a", "whole", GetParam().parts);
  }
}

constexpr Victim victims[] = {
    {"CollocationFixed", "nls.toml", 2},
    {"CollocationAdaptive", "nls.toml --set time.tolerance=1e-7 --set method.nodes=gauss:3", 2},
    {"LinearlyImplicitFixed", "nls.toml --set method.integrator=linearly-implicit", 2},
    {"LinearlyImplicitAdaptive",
     "nls.toml --set method.integrator=linearly-implicit --set time.tolerance=1e-5", 2},
    {"SplittingFixed", "nls.toml --set method.integrator=splitting", 2},
    {"SplittingAdaptive", "nls.toml --set method.integrator=splitting --set time.tolerance=1e-7",
     2},
    {"SpectralLine", "nls.toml --set grid.scheme=spectral --set grid.boundary=periodic", 2},
    {"HeatInABoxAdaptive",
     "heat.toml --set 'grid.y=[0,1]' --set 'grid.points=[15,8]' --set equation.rate=5-u^2"
     " --set time.tolerance=1e-8 --set method.nodes=radau:3",
     1},
    {"HeatOnAMesh", "mesh/a.toml --set equation.rate=-u^2 --set time.step=0.03", 1}};

INSTANTIATE_TEST_SUITE_P(Run, Killed, testing::ValuesIn(victims),
                         [](const auto& victim) { return victim.param.name; });

class Signalled : public Store, public testing::WithParamInterface<int> {};

TEST_P(Signalled, StopsAtACheckpointWithTheSnapshotsThatItReached) {
  Job job(folder, std::string(endless) + " --json");
  job.wait_for([&] { return rows_in("a") > 3; });
  ASSERT_EQ(job.stop(GetParam()), 128 + GetParam());
  EXPECT_THAT(folder.read("job.err"), HasSubstr("--resume"));
  auto json = nlohmann::json::parse(folder.read("job.out"));
  EXPECT_EQ(json["status"], "interrupted");
  EXPECT_TRUE(json["mass"]["final"].is_null());
  EXPECT_FALSE(folder.has("a/final.npy"));
  EXPECT_THAT(folder.read("a/report.html"), HasSubstr("not finished"));
  const int steps = json["steps"];
  EXPECT_EQ(times("a").size(), steps + 1);
  EXPECT_EQ(dataset("a", "u", 2).size(), (steps + 1) * 255 * 2);
  EXPECT_EQ(rows_in("a"), steps + 1);

  // A power of two keeps the snapshots' times free of rounding.
  const unsigned all = std::bit_ceil(steps + 1U);
  const std::string shorter =
      fmt::format(" --set time.end={}/64 --set output.snapshots={}", all, all);
  EXPECT_THAT(run(endless + shorter + " --resume").err,
              HasSubstr(fmt::format("after {} steps", steps)));
  finish(replaced(endless, "--out a", "--out whole") + shorter);
  EXPECT_TRUE(folder.read("a/final.npy") == folder.read("whole/final.npy"));
  EXPECT_TRUE(dataset("a", "u", 2) == dataset("whole", "u", 2));
}

INSTANTIATE_TEST_SUITE_P(Run, Signalled, testing::Values(SIGINT, SIGTERM));

TEST_F(Store, ASecondRunInTheFolderIsTurnedAway) {
  Job job(folder, endless);
  job.wait_for([&] { return rows_in("a") > 0; });
  for (const char* flag : {" --force", " --resume"}) {
    const Exit exit = run(endless + std::string(flag));
    EXPECT_EQ(exit.code, 2);
    EXPECT_THAT(exit.err, HasSubstr("another run is at work in a"));
  }
  EXPECT_EQ(job.stop(SIGTERM), 128 + SIGTERM);
}

/// A limit on the size of files stands for the disk. In blocks of 512 bytes, the first two stop the
/// first checkpoint and the making of the data file.
TEST_F(Store, AFullDiskIsExit1AndLeavesTheLastCheckpointWhole) {
  const std::string run =
      "nls.toml --set output.checkpoint_every=2 --set output.snapshots=1000 --out ";
  finish(run + "whole");
  const auto expect_full = [&](std::uintmax_t blocks) {
    const Exit exit =
        shell(folder, fmt::format("ulimit -f {}; ahat run {}a --resume", blocks, run));
    EXPECT_EQ(exit.code, 1);
    EXPECT_THAT(exit.err, testing::ContainsRegex("error: cannot write a/.*: File too large\n$"));
    EXPECT_THAT(exit.err, testing::Not(HasSubstr("HDF5")));
    EXPECT_FALSE(folder.has("a/checkpoint.h5.part") || folder.has("a/summary.json"));
  };
  for (const int blocks : {4, 100}) expect_full(blocks);

  // Once the data file exists, a limit within its last dataset stops the snapshots from there on.
  FolderSink sink(folder.path() / "a", EarlierRun::resume);
  const Case input =
      Case::from_text(nls_case).with("output.checkpoint_every", 2).with("output.snapshots", 1000);
  ahat::run(input, sink, {.stop_request = [] { return "the test"; }});
  const Hdf5File whole(folder.path() / "whole/solution.h5", Access::read);
  for (const std::uint64_t snapshot : {300, 800}) {
    expect_full(whole.place_of("xdmf/u_im", {{snapshot, 0}, {1, 255}}).start / 512);
    EXPECT_GT(times("a").size(), snapshot - 100);
  }
  EXPECT_THAT(Store::run(run + "a --resume").err, testing::ContainsRegex("after 3[0-2] steps"));
  expect_same_results("a", "whole", 2);
}

/// Worse than any kill: all that was being written is overwritten.
TEST_F(Store, ResumingMendsTornFiles) {
  const std::string run = "nls.toml --set time.step=1/16 --set output.snapshots=32 --out ";
  finish(run + "whole");
  finish(run + "a --set time.end=1 --set output.snapshots=16");
  std::filesystem::rename(folder.path() / "a/solution.h5", folder.path() / "a/solution.h5.data");
  for (const char* name : {"solution.h5", "solution.h5.part", "solution.h5.data.part"}) {
    folder.write(std::string("a/") + name, "\x89HDF");
  }
  folder.write("a/diagnostics.csv", folder.read("a/diagnostics.csv") + "1.0625,2.0");
  folder.write("a/solution.xdmf", "<Xdm");
  std::filesystem::remove(folder.path() / "a/summary.json");
  folder.write("a/report.html.123.part", "<ht");
  finish(run + "a --resume");
  expect_same_results("a", "whole", 2);
}

}  // namespace
}  // namespace ahat::detail::cases
