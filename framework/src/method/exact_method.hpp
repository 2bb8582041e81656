#pragma once

#include <string>
#include <vector>

#include "ahat/detail/coefficients.hpp"

#include "exact/literal.hpp"
#include "method/node_set.hpp"
#include "method/runge_kutta.hpp"

namespace ahat::detail {

/// The collocation method on these nodes, in the basis x^k/k! of polynomials modulo π. There A,
/// which integrates from 0, is the companion matrix of τ(π)/s!, and no node appears.
Triple collocation_triple(const Polynomial& pi);

/// What a Method points to.
struct ExactMethod final : RungeKutta {
  ExactMethod(std::string text, NodeSet node_set);

  Triple triple() const override { return collocation_triple(nodes.polynomial()); }
  Butcher<Float> tableau(long bits) const override;

  NodeSet nodes;
  int order;
  StageCoefficients stage_coefficients;
};

}  // namespace ahat::detail
