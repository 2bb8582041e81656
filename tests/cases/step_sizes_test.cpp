#include "run/step_sizes.hpp"

#include <algorithm>

#include <gtest/gtest.h>

namespace ahat::detail::cases {
namespace {

TEST(StepSizes, StayFewAndLoseNoExtreme) {
  StepSizes sizes;
  double t = 0;
  for (int k = 0; k < 100'000; ++k) sizes.add(t += k == 777 ? 0.25 : k == 54'321 ? 8 : 1);
  const std::vector<StepSizes::Step> kept = sizes.extremes();
  EXPECT_LE(kept.size(), 1024);
  EXPECT_TRUE(std::ranges::is_sorted(kept, {}, &StepSizes::Step::end));
  const auto [shortest, longest] = std::ranges::minmax(kept, {}, &StepSizes::Step::size);
  EXPECT_EQ(shortest.size, 0.25);
  EXPECT_EQ(longest.size, 8);
}

}  // namespace
}  // namespace ahat::detail::cases
