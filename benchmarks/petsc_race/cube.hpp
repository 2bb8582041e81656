#pragma once

#include <cmath>
#include <numbers>

#include "session.hpp"

namespace petsc_race {

using ahat::detail::petsc::check;
using ahat::detail::petsc::Entries;
using ahat::detail::petsc::Owned;

/// M u′ = −K u + power(t) M heater, on an insulated unit cube of jittered tetrahedra with a lumped
/// mass. A warm spot spreads, while a heater elsewhere goes through one cycle.
struct Cube {
  static constexpr double end = 0.1;

  static double power(double t) { return 20 * (1 - std::cos(2 * std::numbers::pi * t / end)); }
  static double heater(double x, double y, double z) {
    return std::exp(-20 * ((x - 0.7) * (x - 0.7) + (y - 0.6) * (y - 0.6) + (z - 0.5) * (z - 0.5)));
  }

  /// Their product, as a user would write it.
  static constexpr const char* source =
      "20*(1 - cos(2*pi*t/0.1))*exp(-20*((x - 0.7)^2 + (y - 0.6)^2 + (z - 0.5)^2))";

  explicit Cube(int nodes_per_side);

  Owned<Mat> K;
  Owned<Mat> M;
  Owned<Vec> masses;
  Owned<Vec> coordinates;
  Owned<Vec> heating;  ///< M heater
  Owned<Vec> initial;
};

}  // namespace petsc_race
