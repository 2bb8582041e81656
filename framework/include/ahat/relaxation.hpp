#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ahat/method.hpp"

namespace ahat {

namespace detail {
struct ExactRelaxation;
}

/// A linearly implicit method: collocation nodes, and the update Γ ← D Γ + θ N(u) of its fields.
class Relaxation {
 public:
  /// Every eigenvalue of D is 0.
  Relaxation(Method method);
  /// One eigenvalue of D for each stage, exact and closed under conjugation: "0,1/2,i/2,-i/2".
  Relaxation(Method method, std::string_view eigenvalues);

  const Method& method() const;
  /// Text that the constructor reads back as these eigenvalues.
  const std::string& eigenvalues() const;

  /// The one update with these eigenvalues that is exact on polynomials of degree below s, each
  /// entry correctly rounded.
  std::vector<std::vector<double>> D() const;
  std::vector<double> theta() const;

  friend const detail::ExactRelaxation& exact_of(const Relaxation& relaxation) {
    return *relaxation.exact_;
  }

 private:
  std::shared_ptr<const detail::ExactRelaxation> exact_;
};

/// Besse's relaxation: the node 1/2 with D = −1, of order 2.
Relaxation besse();

}  // namespace ahat
