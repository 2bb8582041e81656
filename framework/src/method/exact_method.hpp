#pragma once

#include <string>
#include <vector>

#include "ahat/detail/coefficients.hpp"

#include "method/node_set.hpp"
#include "method/runge_kutta.hpp"

namespace ahat::detail {

/// The collocation method on these nodes, in the basis x^k/k! of polynomials modulo π. There A,
/// which integrates from 0, is the companion matrix of τ(π)/s!, and no node appears.
Triple collocation_triple(const Polynomial& pi);

/// What a Method points to.
struct ExactMethod final : RungeKutta {
  ExactMethod(std::string text, NodeSet node_set, std::vector<Datum> given = {});

  Triple triple() const override { return collocation_triple(nodes.polynomial()); }
  Butcher<Float> tableau(long bits) const override;
  Properties properties() const override;
  std::optional<Neighbour> lookalike() const override;
  std::vector<Neighbour> neighbours(const std::vector<Surd>& weight_slope) const override;

  /// Whether the input is the coefficients of π, rather than the nodes.
  bool given_as_polynomial() const { return std::ssize(input) == stages() + 1; }

  NodeSet nodes;
  int order;
  StageCoefficients stage_coefficients;
};

}  // namespace ahat::detail
