#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "workload.hpp"

namespace ahat::peers {

/// The points from + j (to − from)/points, for 0 ≤ j < points.
struct Axis {
  double from;
  double to;
  int points;
};

/// A coordinate that the box lacks is 0.
template <class Value>
using Field = std::function<Value(double x, double y, double z)>;

/// i u_t = −Δu/2 + (potential + coupling |u|²) u.
struct PeriodicSchroedinger {
  std::vector<Axis> axes;
  double end;
  double coupling;
  Field<double> potential;
  Field<Complex> initial;
};

/// u_t = diffusion Δu + (1 − u²) u.
struct PeriodicAllenCahn {
  std::vector<Axis> axes;
  double end;
  double diffusion;
  Field<double> initial;
};

/// With Fourier's spectral Laplacian, in one to three dimensions. The last axis runs fastest.
std::unique_ptr<Workload> schroedinger_box(const PeriodicSchroedinger& problem);
std::unique_ptr<Workload> allen_cahn_box(const PeriodicAllenCahn& problem);

}  // namespace ahat::peers
