#include "operators/phase.hpp"

#include <cmath>
#include <limits>
#include <random>

#include <gtest/gtest.h>

namespace ahat::detail {
namespace {

struct Phases {
  alignas(64) double angle[tile_points]{};
  alignas(64) double cosine[tile_points]{};
  alignas(64) double sine[tile_points]{};

  void evaluate() {
    dispatch([this](auto width) {
      for_phases(
          width, tile_points, [this](auto at) { return at(angle); },
          [this](auto at, const auto& z) { z.store(cosine, sine, at.offset); });
    });
  }
};

TEST(Phases, AreRightToRoundingAtAnglesOfEverySize) {
  constexpr double epsilon = std::numeric_limits<double>::epsilon();
  std::mt19937 random(1);
  for (const double bound : {1e-9, 0.78, 0.8, 1.5, 7.0, 1e3, 1e9}) {
    for (int repeat = 0; repeat < 100; ++repeat) {
      Phases p;
      for (double& angle : p.angle) angle = std::uniform_real_distribution(-bound, bound)(random);
      p.evaluate();
      for (std::size_t j = 0; j < tile_points; ++j) {
        const double rounding = epsilon * (1 + std::abs(p.angle[j]));
        ASSERT_NEAR(p.cosine[j], std::cos(p.angle[j]), rounding) << p.angle[j];
        ASSERT_NEAR(p.sine[j], std::sin(p.angle[j]), rounding) << p.angle[j];
        ASSERT_NEAR(std::hypot(p.cosine[j], p.sine[j]), 1, epsilon) << p.angle[j];
      }
    }
  }
}

TEST(Phases, DoNotDependOnTheirNeighbours) {
  for (std::size_t odd_one = 1; odd_one < tile_points; ++odd_one) {
    for (const double angle : {-3.0, double{NAN}, double{INFINITY}}) {
      Phases p;
      p.angle[0] = 0.7;
      p.evaluate();
      const double before = p.sine[0];
      p.angle[odd_one] = angle;
      p.evaluate();
      EXPECT_EQ(p.sine[0], before);
      if (std::isfinite(angle)) {
        EXPECT_NEAR(p.cosine[odd_one], std::cos(angle), 1e-15);
      } else {
        EXPECT_TRUE(std::isnan(p.cosine[odd_one]));
      }
    }
  }
}

}  // namespace
}  // namespace ahat::detail
