#include <gtest/gtest.h>

#include "ahat/detail/run_state.hpp"

namespace ahat::detail {
namespace {

using Progress = ProgressMonitor::Progress;

/// The attempts until a run of length 1 first shows the given progress, or 0 if it does not.
int attempts_until(Progress progress, double h, double motion, int reject_every = 0) {
  ProgressMonitor monitor;
  double left = 1;
  for (int n = 1; n <= 200'000 && left > 0; ++n) {
    const Trial trial{.accepted = reject_every == 0 || n % reject_every != 0, .motion = motion};
    if (monitor.record(h, trial, left) == progress) return n;
    if (trial.accepted) left -= h;
  }
  return 0;
}

TEST(ProgressMonitor, SaysNothingOfALongRunThatMoves) {
  EXPECT_EQ(attempts_until(Progress::crawling, 1e-6, 1), 0);
}

TEST(ProgressMonitor, SaysNothingOfAShortRunThatIsHeldBack) {
  EXPECT_EQ(attempts_until(Progress::crawling, 1e-4, 1e-4), 0);
}

TEST(ProgressMonitor, WarnsEarlyOfALongRunThatIsHeldBack) {
  EXPECT_EQ(attempts_until(Progress::crawling, 1e-6, 1e-4), 500);
  EXPECT_EQ(attempts_until(Progress::crawling, 1e-6, 1, 2), 500);
  EXPECT_EQ(attempts_until(Progress::hopeless, 1e-6, 1e-4), 0);
}

TEST(ProgressMonitor, StopsARunThatCannotEnd) {
  EXPECT_EQ(attempts_until(Progress::hopeless, 1e-12, 1e-4), 5000);
  EXPECT_EQ(attempts_until(Progress::hopeless, 1e-12, 1), 100'000);
}

}  // namespace
}  // namespace ahat::detail
