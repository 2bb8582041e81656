// What the library shares with the program around it: FFTW, OpenMP's threads and memory.

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <future>
#include <limits>
#include <thread>
#include <vector>

#include <fftw3.h>
#include <gmock/gmock.h>
#include <omp.h>

#include "ahat/detail/memory.hpp"
#include "ahat/detail/parallel.hpp"
#include "ahat/detail/subnormals.hpp"

#include "app/scratch_folder.hpp"
#include "framework/src/fields/cgroup.hpp"
#include "transform/fftw_plan.hpp"

namespace ahat::detail {
namespace {

TEST(Host, MayPlanItsOwnTransformsOnAnotherThread) {
  constexpr int longest = 300;
  // The first mode of n ones is n.
  auto own_planning = std::async(std::launch::async, [] {
    for (int n = 2; n < longest; ++n) {
      std::vector<std::complex<double>> ones(n, 1);
      auto* const data = reinterpret_cast<fftw_complex*>(ones.data());
      fftw_plan plan = fftw_plan_dft_1d(n, data, data, FFTW_FORWARD, FFTW_ESTIMATE);
      fftw_execute(plan);
      fftw_destroy_plan(plan);
      EXPECT_NEAR(ones[0].real(), n, 1e-10);
    }
  });
  for (std::size_t n = 2; n < longest; ++n) {
    Buffer ones(2 * n);
    Buffer modes(2 * n);
    std::fill_n(ones.data(), 2 * n, 1);
    FftwPlan(n, FftwPlan::Sign::forward)(ones.data(), modes.data());
    EXPECT_NEAR(modes.data()[0], static_cast<double>(n), 1e-10);
  }
}

bool flushes_subnormals() {
  const volatile double least_normal = std::numeric_limits<double>::min();
  const volatile double half = least_normal / 2;
  return half == 0;
}

TEST(Host, KeepsSubnormalsOnThreadsThatTheLibraryStarted) {
  std::array<bool, 2> in_library{};
  std::array<bool, 2> afterwards{true, true};
  // A new thread has no team yet.
  std::thread([&] {
    omp_set_num_threads(2);
    {
      const FlushSubnormals step;
      const FlushSubnormals solve;
      parallel_for(2, 2,
                   [&](std::size_t, int thread) { in_library[thread] = flushes_subnormals(); });
      EXPECT_TRUE(flushes_subnormals());
    }
#pragma omp parallel num_threads(2)
    afterwards[omp_get_thread_num()] = flushes_subnormals();
  }).join();
  EXPECT_THAT(in_library, ::testing::Each(true));
  EXPECT_THAT(afterwards, ::testing::Each(false));
}

TEST(Cgroups, TheLeastLimitAboveAJobCountsInVersion2) {
  const ScratchFolder root;
  EXPECT_EQ(cgroup_memory_limit(root.path()), HUGE_VAL);
  root.write("proc/self/mountinfo",
             "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
             "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n");
  root.write("proc/self/cgroup", "0::/slurm/job_7/step_0\n");
  root.write("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n");
  root.write("sys/fs/cgroup/slurm/job_8/memory.max", "1000\n");
  EXPECT_EQ(cgroup_memory_limit(root.path()), HUGE_VAL);
  root.write("sys/fs/cgroup/slurm/memory.max", "8000000000\n");
  root.write("sys/fs/cgroup/slurm/job_7/memory.max", "4000000000\n");
  EXPECT_EQ(cgroup_memory_limit(root.path()), 4e9);
  root.write("sys/fs/cgroup/memory.max", "3000000000\n");
  EXPECT_EQ(cgroup_memory_limit(root.path()), 3e9);
  root.write("proc/self/cgroup", "0::/../elsewhere\n");
  EXPECT_EQ(cgroup_memory_limit(root.path()), HUGE_VAL);
}

TEST(Cgroups, AContainerSeesOnlyItsOwnPartOfVersion1) {
  const ScratchFolder root;
  root.write("proc/self/mountinfo",
             "32 31 0:29 /docker/a /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n"
             "35 31 0:32 /docker/a /cgroups/memory rw - cgroup cgroup rw,blkio,memory\n"
             "41 31 0:38 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n");
  root.write("proc/self/cgroup", "5:cpu:/docker/a/other\n4:blkio,memory:/docker/a/job\n0::/\n");
  root.write("cgroups/memory/memory.limit_in_bytes", "9223372036854771712\n");
  root.write("cgroups/memory/other/memory.limit_in_bytes", "1000\n");
  root.write("cgroups/memory/job/memory.limit_in_bytes", "2000000000\n");
  EXPECT_EQ(cgroup_memory_limit(root.path()), 2e9);
}

}  // namespace
}  // namespace ahat::detail
