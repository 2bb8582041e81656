// Splitting for Schrödinger equations: kicks by the pointwise flow, and drifts by that of L.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <vector>

#include "peer.hpp"
#include "schemes.hpp"

namespace ahat::peers {
namespace {

Cost run_splitting(const Scheme& scheme, Workload& workload, long steps) {
  auto* const equation = dynamic_cast<Schroedinger*>(&workload);
  if (equation == nullptr) throw std::invalid_argument("splitting is for Schrödinger workloads");

  const Stopwatch stopwatch;
  const std::size_t count = scheme.drift_count;
  const std::vector<double> kicks = palindrome(scheme.kicks, count + 1);
  const std::vector<double> drifts = palindrome(scheme.drifts, count);
  const double h = workload.end / static_cast<double>(steps);
  const Reals eigenvalues = workload.eigenvalues();
  std::vector<Reals> factors((count + 1) / 2);
  for (std::size_t s = 0; s < factors.size(); ++s) {
    factors[s] = drift_factors(eigenvalues, drifts[s] * h, workload.scale);
  }
  Reals modes(workload.u.size());
  const auto drift = [&](const Reals& factor) {
    workload.forward(workload.u.data(), modes.data());
    multiply(length(eigenvalues), factor.data(), modes.data(), modes.data());
    workload.backward(modes.data(), workload.u.data());
  };

  // A step's last flow joins the first of the next. They are drifts if the outer kicks are zero.
  const bool outer_drifts = kicks[0] == 0;
  const Reals joined =
      outer_drifts ? drift_factors(eigenvalues, 2 * drifts[0] * h, workload.scale) : Reals();
  outer_drifts ? drift(factors[0]) : kick(*equation, kicks[0] * h);
  for (long step = 1; step <= steps; ++step) {
    if (!outer_drifts) drift(factors[0]);
    for (std::size_t s = 1; s < count; ++s) {
      kick(*equation, kicks[s] * h);
      const bool joins = outer_drifts && s + 1 == count && step < steps;
      drift(joins ? joined : factors[std::min(s, count - 1 - s)]);
    }
    if (!outer_drifts) kick(*equation, kicks[0] * h * (step < steps ? 2 : 1));
  }
  return {stopwatch.seconds(), steps};
}

}  // namespace

Library splitting() {
  Library library{"splitting", true, {}};
  for (const Scheme& scheme : schemes()) {
    library.peers.push_back({scheme.name, Parameter::steps, [scheme](Workload& w, double steps) {
                               return run_splitting(scheme, w, std::lround(steps));
                             }});
  }
  return library;
}

}  // namespace ahat::peers
