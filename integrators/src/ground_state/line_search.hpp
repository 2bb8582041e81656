#pragma once

#include "ground_state/hamiltonian.hpp"

namespace ahat::detail::ground {

/// The path from u along a tangent d. On each sphere it is a great circle, which it follows at a
/// speed that is the norm of d there. The fastest speed is 1.
class Geodesic {
 public:
  /// The multiples of u and d that make up a vector.
  struct Factors {
    PerSphere of_start;
    PerSphere of_direction;
  };

  Geodesic(const Spheres& spheres, const Fields& u, const Fields& d, const PerSphere& speeds);

  const Fields& direction() const { return d_; }
  const PerSphere& speeds() const { return speeds_; }

  /// Where it has turned by these angles.
  Factors position(const PerSphere& angles) const;

  /// `out` may be the tile of u.
  void combine(const Factors& factors, std::size_t tile, Tile out) const;

 private:
  const Spheres& spheres_;
  const Fields& u_;
  const Fields& d_;
  PerSphere speeds_;
};

/// Finds the first minimum of the energy on a geodesic, which on one sphere is u cos θ + d sin θ.
///
/// It looks for a zero of the derivative, and never at the energy. Near the solution the energy
/// changes by the square of the residual, which rounding hides, and its derivative by the residual.
class LineSearch {
 public:
  explicit LineSearch(const Hamiltonian& h);

  /// The angle θ on the fastest sphere. The path starts at the state, and leads down.
  double angle(const State& state, const Geodesic& path);

 private:
  /// The part of E′(θ)/2 that comes from the change of W.
  double nonlinear_slope(const State& state, const Geodesic& path, double angle);

  const Hamiltonian& h_;
  Fields trial_;
  Fields potential_;
};

}  // namespace ahat::detail::ground
