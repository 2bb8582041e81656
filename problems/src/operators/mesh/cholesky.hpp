#pragma once

#include <memory>

#include "operators/mesh/panels.hpp"
#include "operators/mesh/sparse.hpp"

namespace ahat::detail {

/// A = L D L* for a Hermitian matrix in elimination order. A is positive definite if D is positive.
class Cholesky {
 public:
  virtual ~Cholesky() = default;

  /// D. What follows a pivot that is not positive means nothing.
  virtual Vector<double> pivots() const = 0;

  /// x ← A⁻¹ x, for complex numbers in a Buffer. Allocates nothing.
  virtual void solve(double* x) const = 0;
};

/// `a` has all its diagonal entries. `panels` covers its pattern, and outlives the result.
std::unique_ptr<Cholesky> cholesky(const Sparse& a, const Panels& panels);

}  // namespace ahat::detail
