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

/// a_t = diffusion[0] Δa − a b² + feed (1 − a), and b_t = diffusion[1] Δb + a b² − removal b.
struct PeriodicGrayScott {
  std::vector<Axis> axes;
  double end;
  std::vector<double> diffusion;
  double feed;
  double removal;
  Field<double> initial_a;
  Field<double> initial_b;
};

/// With Fourier's spectral Laplacian, in one to three dimensions. The last axis runs fastest.
std::unique_ptr<Workload> schroedinger_box(const PeriodicSchroedinger& problem);
std::unique_ptr<Workload> allen_cahn_box(const PeriodicAllenCahn& problem);
std::unique_ptr<Workload> gray_scott_box(const PeriodicGrayScott& problem);

/// The same equation in two dimensions, with the term −rotation Lz u.
std::unique_ptr<Workload> rotating_box(const PeriodicSchroedinger& problem, double rotation);

/// The values at the points, with real and imaginary parts interleaved.
template <class Value>
Reals sample(std::vector<Axis> axes, const Field<Value>& field);

}  // namespace ahat::peers
