#include "formula/expression_graph.hpp"

#include "formula/analysis.hpp"

namespace ahat::detail::formula {

bool ExpressionGraph::uses(Variable variable) const {
  const std::vector<int> uses = count_uses(nodes, {re, im});
  for (NodeId id = 0; id < nodes.size(); ++id) {
    const Node& node = nodes[id];
    if (node.operation == Operation::variable && node.variable == variable) return uses[id] > 0;
  }
  return false;
}

std::vector<NodeId> ExpressionGraph::roots(int parts) const {
  return parts == 1 ? std::vector{re} : std::vector{re, im};
}

Program ExpressionGraph::compile(Signature signature, int parts) const {
  signature.time = uses(Variable::t);
  const bool needs_points = signature.time || signature.state.empty() || uses(Variable::x) ||
                            uses(Variable::y) || uses(Variable::z);
  if (!needs_points) signature.dimension = 0;

  std::vector<Variable> arguments;
  for (const auto& argument : arguments_of(signature)) arguments.push_back(argument.second);
  Program program = assemble(nodes, roots(parts), arguments);
  program.analysis = analyse(nodes, roots(parts));
  return program;
}

}  // namespace ahat::detail::formula
