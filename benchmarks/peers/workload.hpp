#pragma once

#include <memory>
#include <stdexcept>

#include "arrays.hpp"

namespace ahat::peers {

/// u' = L u + N(u), with each operation tuned to its size. On a box, a transform diagonalises L.
struct Workload {
  virtual ~Workload() = default;

  bool banded = true;  ///< whether the Jacobian is, as with differences on a line
  double end = 0;
  Reals u;  ///< the initial state, which a peer overwrites with the final one

  // For the specialists. A transform works out of place, and may destroy its input.

  double scale = 1;                       ///< scale · backward(forward(u)) = u
  virtual Reals eigenvalues() const = 0;  ///< of L, or of L/i for Schrödinger
  virtual void forward(Out in, Out out) = 0;
  virtual void backward(Out in, Out out) { forward(in, out); }
  virtual void pointwise(In v, Out f) const = 0;  ///< N on the grid, in place or not

  // For the general peers, whose state y is u between the calls of enter() and leave().

  virtual void enter() {}
  virtual void leave() {}
  virtual void rhs(In y, Out f) = 0;
  virtual void linear(In y, Out f) = 0;
  virtual void nonlinear(In y, Out f) { pointwise(y, f); }

  /// Factors I − γ J(y), if it is banded, or I − γ L if y is null.
  virtual void factor(double gamma, In y) = 0;
  virtual void solve(In b, Out x) = 0;

  /// J(y) v, if it is not banded, after linearise(y).
  virtual void linearise(In /*y*/) {}
  virtual void jacobian_times(In /*y*/, In /*v*/, Out /*product*/) {
    throw std::logic_error("this workload factors its Jacobian");
  }
};

/// N(u) = (1 − u²) u.
struct AllenCahn : Workload {
  static double reaction(double v) { return (1 - v * v) * v; }

  void pointwise(In v, Out f) const override { SIMD_FOR(j, length(u)) f[j] = reaction(v[j]); }
};

/// N(u) = −i (potential + coupling |u|²) u.
struct Schroedinger : Workload {
  Reals potential;
  double coupling = 0;

  void pointwise(In v, Out f) const override {
    In trap = potential.data();
    const double g = coupling;
    SIMD_FOR(j, length(potential)) {
      const double re = v[2 * j], im = v[2 * j + 1];
      const double rate = trap[j] + g * (re * re + im * im);
      f[2 * j] = rate * im;
      f[2 * j + 1] = -rate * re;
    }
  }
};

std::unique_ptr<Workload> heat1d();
std::unique_ptr<Workload> nls1d();
std::unique_ptr<Workload> heat2d();
std::unique_ptr<Workload> gpe2d();
std::unique_ptr<Workload> lshape();
std::unique_ptr<Workload> solitons();
std::unique_ptr<Workload> trap2d();
std::unique_ptr<Workload> waves2d();
std::unique_ptr<Workload> trap3d();
std::unique_ptr<Workload> coarsening();
std::unique_ptr<Workload> gray_scott();
std::unique_ptr<Workload> rotating();

}  // namespace ahat::peers
