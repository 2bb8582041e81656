#pragma once

#include <functional>
#include <memory>

#include "ahat/domain.hpp"
#include "ahat/vector.hpp"

namespace ahat {

/// An operator of your own in the place of Δ. It must be linear, and self-adjoint and negative
/// semidefinite in its inner product. Vectors are complex even for heat, because the shifts are.
///
/// A stepper calls all of this from the thread that called the stepper, and lets exceptions pass.
class Laplacian {
 public:
  /// Sets x to the solution for r. The two never overlap.
  using Solver = std::function<void(const ConstVectorRef<Complex>& r, VectorRef<Complex> x)>;

  virtual ~Laplacian() = default;

  /// The number of points.
  virtual Index size() const = 0;

  /// Sets `out` to Δu.
  virtual void apply(const ConstVectorRef<Complex>& u, VectorRef<Complex> out) const = 0;

  /// Prepares to solve (I − τΔ) x = r for many r. Several solvers are in use at a time.
  virtual Solver shifted_solver(Complex tau) const = 0;

  /// ∫ conj(a) b.
  virtual Complex inner(const ConstVectorRef<Complex>& a, const ConstVectorRef<Complex>& b) const {
    return a.dot(b);
  }

  /// A row of 1 to 3 numbers for each point, or nothing.
  virtual Eigen::MatrixXd coordinates() const { return {}; }
};

/// Tries the operator on a few fixed vectors, and throws InputError if it breaks its contract on
/// one. That finds mistakes; it cannot prove that there are none.
Domain make_domain(std::shared_ptr<const Laplacian> laplacian);

}  // namespace ahat
