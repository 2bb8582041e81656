#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "ahat/detail/function_ref.hpp"

#include "formula/operation.hpp"

namespace ahat::detail::formula {

/// `state` stands for all of a function's inputs, which a node tells apart by their number.
enum class Variable : std::uint8_t { state, x, y, z, t };

using NodeId = std::size_t;

struct Node {
  Operation operation = Operation::constant;
  std::array<NodeId, 3> operands{};  ///< those that it does not use are the constant 0
  const Routine* routine = nullptr;
  double value = 0;
  Variable variable = Variable::state;
  int input = 0;
  bool is_density = false;  ///< of an input, which is then never negative
};

class Graph;

/// A real expression: a node of a Graph.
struct Real {
  Graph* graph;
  NodeId id;

  const Node& node() const;
  std::optional<double> constant() const;
  bool is(double value) const { return constant() == value; }
};

/// Real expressions, each held once and after its operands. Constants are folded on the way in.
class Graph {
 public:
  Graph() { constant(0); }

  Real constant(double value);
  Real variable(Variable variable);
  Real input(int number, bool is_density);
  Real insert(const Node& node);

  const std::vector<Node>& nodes() const { return nodes_; }

 private:
  std::vector<Node> nodes_;
  std::map<std::array<std::uint64_t, 8>, NodeId> known_;
};

Real apply(Operation operation, Real a, Real b, Real c);
Real apply(Operation operation, Real a, Real b);
Real apply(Operation operation, Real a);

/// The routine must outlive the graph and its programs.
Real call(const Routine& routine, Real a, Real b);
Real call(const Routine& routine, Real a);

// These simplify only where no rounding changes, except that 0 times anything is 0, and that the
// root of a density times itself is the density.
Real operator-(Real a);
Real operator+(Real a, Real b);
Real operator-(Real a, Real b);
Real operator*(Real a, Real b);
Real operator/(Real a, Real b);

/// The expression with replacement(v) in the place of each variable v.
Real substitute(Real root, FunctionRef<Real(Real variable)> replacement);

/// How often each node is needed to compute the roots; 0 for those that play no part.
std::vector<int> count_uses(const std::vector<Node>& nodes, const std::vector<NodeId>& roots);

}  // namespace ahat::detail::formula
