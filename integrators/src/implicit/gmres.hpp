#pragma once

#include <vector>

#include "ahat/detail/layout.hpp"

namespace ahat::detail {

/// One cycle of GMRES (Saad and Schultz) for a real-linear operator on fields. The caller restarts
/// it, from a residual of its own making.
class Gmres {
 public:
  using Operator = FunctionRef<void(const Fields& in, Fields& out)>;

  /// The basis takes memory only as far as it is used.
  Gmres(const Layout& layout, Shape shape, int count, int longest_cycle);

  /// Holds b before a cycle, and x after it.
  Fields& vector() { return basis_.front(); }

  /// Solves A x = b from x = 0, until ‖b − A x‖ ≤ goal or the basis is full. Returns the number of
  /// products with A.
  int cycle(Operator apply, double goal);

 private:
  /// Makes basis vector k + 1 orthonormal to those before it, and sets column k of the Hessenberg
  /// matrix.
  void orthonormalise(int k, double* column);

  const Layout& layout_;
  std::vector<Fields> basis_;
  std::vector<double> products_;  ///< of the new vector with the others, by tile
};

}  // namespace ahat::detail
