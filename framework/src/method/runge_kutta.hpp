#pragma once

#include <string>
#include <vector>

#include "exact/float.hpp"
#include "method/lazy.hpp"

namespace ahat::detail {

struct Analysis;

/// A tableau in any basis, where e stands for the vector of ones: R(z) = 1 + z bᵀ(I − zA)⁻¹e.
struct Triple {
  Matrix<Surd> A;
  std::vector<Surd> b;
  std::vector<Surd> e;
};

template <class T>
struct Butcher {
  std::vector<T> c;
  Matrix<T> A;
  std::vector<T> b;
};

/// What collocation methods and general tableaux have in common.
class RungeKutta {
 public:
  virtual ~RungeKutta() = default;

  int stages() const { return static_cast<int>(rounded.b.size()); }

  /// Exact, in whichever basis keeps it so.
  virtual Triple triple() const = 0;
  /// The tableau itself, with an absolute error of about 2^−bits times its largest entry.
  virtual Butcher<Float> tableau(long bits) const = 0;

  std::string name;
  Butcher<double> rounded;
  Lazy<Analysis> analysis;
};

}  // namespace ahat::detail
