#pragma once

#include <optional>
#include <span>
#include <vector>

#include "ahat/detail/block_function.hpp"

#include "formula/expression.hpp"
#include "formula/outline.hpp"
#include "formula/program.hpp"

namespace ahat::detail::formula {

/// What is known of a real function on the walls at the ends of an axis.
struct WallTrace {
  std::optional<double> value{};
  int parity = 0;  ///< 1 if it is even about them, −1 if it is odd, and 0 if it may be neither

  bool vanishes() const { return value == 0.0; }
};

/// The nodes and the inputs that one expression needs. Below, `parts` is 1 for its real part and 2
/// for both.
struct ExpressionGraph {
  /// `all_inputs` are those that the nodes of the value's graph count.
  ExpressionGraph(Expression value, std::span<const Input> all_inputs);

  int parts() const { return im == 0 ? 1 : 2; }
  bool uses(Variable variable) const;
  std::vector<NodeId> roots(int parts) const;
  Outline outline(int parts) const { return {nodes, roots(parts)}; }
  FunctionForm form() const;

  /// For both parts together, from the traces of the inputs.
  WallTrace trace(int axis, std::span<const WallTrace> of_inputs) const;

  /// It takes the coordinates and the time only if it needs them.
  Program compile(int dimension, int parts) const;

  std::vector<Node> nodes;
  std::vector<Input> inputs;
  NodeId re;
  NodeId im;
};

}  // namespace ahat::detail::formula
