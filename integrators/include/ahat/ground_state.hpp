#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "ahat/problem.hpp"
#include "ahat/summary.hpp"

namespace ahat {

struct GroundStateOptions {
  double mass = 1;           ///< of all fields together
  double tolerance = 1e-10;  ///< of ‖Hu − μu‖/‖u‖, relative to the size of μ
  /// Called after each iteration, with the fraction of the work that seems to be done.
  std::function<void(double fraction)> progress{};
  /// The mass of each field. Unless it is empty, it replaces the total `mass`.
  std::vector<double> masses{};
};

struct GroundState {
  double energy = 0;
  double chemical_potential = 0;  ///< μ in H(u) u = μ u, or its mean by the fields' masses
  std::int64_t steps = 0;         ///< the iterations of the search and of its checks
  bool verified = false;  ///< whether it was shown to be the lowest state with its symmetries
  std::vector<std::string> warnings{};
  /// μ of each field. With a total mass, all are `chemical_potential`.
  std::vector<double> chemical_potentials{};
};

/// Replaces the guess u by the state of least energy that has the given mass and every symmetry
/// that the guess and the problem both have. So an odd guess finds the lowest odd state.
/// Unless it is `verified`, it may be only a local minimum. Damping, gain, absorption, boundary
/// values and sources that do not depend on the fields play no part, and the time is 0.
/// Throws InputError if the equation has no energy, or its trap cannot hold the rotation.
/// Throws IntegrationError, and leaves u alone, if it finds no stationary state.
GroundState ground_state(const Problem<Complex>& problem, VectorRef<Complex> u,
                         const GroundStateOptions& options = {});

}  // namespace ahat
