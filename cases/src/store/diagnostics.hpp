#pragma once

#include <vector>

namespace ahat::detail::cases {

/// What is measured of a state.
struct Diagnostics {
  /// What diagnostics.csv calls the members before `observables`.
  static constexpr const char* columns[] = {"time", "mass", "energy", "maximum"};

  double time = 0;
  double mass = 0;
  double energy = 0;
  double maximum = 0;                 ///< of |u|, over all fields
  std::vector<double> observables{};  ///< those of the case, in its order

  /// All the values, in the order in which diagnostics.csv and checkpoints hold them.
  std::vector<double> row() const {
    std::vector<double> values{time, mass, energy, maximum};
    for (const double value : observables) values.push_back(value);
    return values;
  }
};

}  // namespace ahat::detail::cases
