#pragma once

#include <vector>

#include "formula/outline.hpp"
#include "formula/program.hpp"
#include "formula/scope.hpp"

namespace ahat::detail::formula {

/// The nodes of a parsed formula. Below, `parts` is 1 for its real part and 2 for both.
struct ExpressionGraph {
  std::vector<Node> nodes;
  NodeId re;
  NodeId im;

  bool uses(Variable variable) const;
  std::vector<NodeId> roots(int parts) const;
  Outline outline(int parts) const { return {nodes, roots(parts)}; }

  /// It takes as few of the signature's groups of arguments as it can.
  Program compile(Signature signature, int parts) const;
};

}  // namespace ahat::detail::formula
