#include "formula/formula.hpp"

#include "formula/analysis.hpp"
#include "formula/parser.hpp"

namespace ahat::app {

Formula::Formula(std::string_view text, const Signature& signature, const Parameters& parameters) {
  Graph graph;
  const Expression value = parse_formula(text, signature, parameters, graph);
  nodes_ = graph.nodes();
  re_ = value.re.id;
  im_ = value.im.id;
}

bool Formula::uses(Variable variable) const {
  const std::vector<int> uses = count_uses(nodes_, {re_, im_});
  for (NodeId id = 0; id < nodes_.size(); ++id) {
    const Node& node = nodes_[id];
    if (node.operation == Operation::variable && node.variable == variable) return uses[id] > 0;
  }
  return false;
}

std::optional<std::complex<double>> Formula::constant() const {
  const Node& re = nodes_[re_];
  const Node& im = nodes_[im_];
  if (re.operation != Operation::constant || im.operation != Operation::constant) return {};
  return std::complex(re.value, im.value);
}

Program Formula::compile(Signature signature, int parts) const {
  signature.time = uses(Variable::t);
  const bool needs_points = signature.time || signature.state.empty() || uses(Variable::x) ||
                            uses(Variable::y) || uses(Variable::z);
  if (!needs_points) signature.dimension = 0;

  std::vector<Variable> arguments;
  for (const auto& argument : signature.arguments()) arguments.push_back(argument.second);
  Program program = assemble(nodes_, roots(parts), arguments);
  program.analysis = analyse(outline(parts));
  return program;
}

Outline Formula::outline(int parts) const { return {nodes_, roots(parts)}; }

std::vector<NodeId> Formula::roots(int parts) const {
  return parts == 1 ? std::vector{re_} : std::vector{re_, im_};
}

}  // namespace ahat::app
