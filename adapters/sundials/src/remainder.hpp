#pragma once

#include <memory>

#include "ahat/sundials.hpp"

#include "matrix.hpp"

namespace ahat::sundials {

/// g(t, y) = y' − L y, from the user's callback. Each has N_Vectors of its own.
class Remainder {
 public:
  /// The system's vector is cloned, and `L` must outlive this.
  Remainder(const System& system, const Entries& L);

  /// Throws if the callback fails.
  void operator()(double t, const ConstVectorRef<double>& y, VectorRef<double> g) const;

  /// The error of g, for a state of size 1, that comes from subtracting L y.
  double rounding() const;

  /// Throws InputError if, near the state y, some g_i is seen to depend on another y_j.
  void require_pointwise(double t, const ConstVectorRef<double>& y) const;

 private:
  const char* name() const { return whole_ ? "rhs" : "remainder"; }

  bool whole_;  ///< whether the callback includes L y
  Rhs callback_;
  void* user_data_;
  const Entries& L_;
  Owned<N_Vector> y_;
  Owned<N_Vector> ydot_;
};

}  // namespace ahat::sundials
