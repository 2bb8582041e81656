#pragma once

#include <string_view>
#include <vector>

#include "ahat/method.hpp"

namespace ahat {

/// A linearly implicit method: collocation nodes, and the update Γ ← D Γ + θ N(u) of its fields.
class Relaxation {
 public:
  /// Every eigenvalue of D is 0.
  Relaxation(Method method);
  /// One eigenvalue of D for each stage, exact and closed under conjugation: "0,1/2,i/2,-i/2".
  Relaxation(Method method, std::string_view eigenvalues);

  const Method& method() const;
  std::vector<std::vector<double>> D() const;
  std::vector<double> theta() const;
};

/// Besse's relaxation: the node 1/2 with D = −1, of order 2.
Relaxation besse();

}  // namespace ahat
