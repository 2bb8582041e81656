#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "formula/graph.hpp"

namespace ahat::detail::formula {

/// A set of variables, with a bit for each.
using Variables = unsigned;

constexpr Variables only(Variable variable) { return 1U << static_cast<unsigned>(variable); }
constexpr Variable coordinate(std::size_t axis) { return static_cast<Variable>(axis + 1); }

/// The nodes of a formula that play a part in it, with what their form alone tells about them.
class Outline {
 public:
  /// The most nodes that can be analysed, since their ranges are kept on the stack.
  static constexpr std::size_t max_nodes = 8192;

  struct Entry : Node {
    const Behaviour* behaviour;
    Variables variables;  ///< that it depends on
    NodeId base;          ///< a product of equal factors is base^degree
    double degree;
    bool is_stepwise;  ///< whether only switches change it in time

    bool uses(Variable v) const { return (variables & only(v)) != 0; }

    /// Whether it changes with t in a way that is known before the run.
    bool is_prescribed() const { return uses(Variable::t) && !uses(Variable::state); }
  };

  struct Switch {
    NodeId id;
    Variables variables;  ///< that its branch depends on
  };

  Outline(const std::vector<Node>& nodes, const std::vector<NodeId>& roots);

  std::size_t size() const { return entries_.size(); }
  const Entry& operator[](NodeId id) const { return entries_[id]; }
  const std::vector<NodeId>& roots() const { return roots_; }

  /// The nodes that jump or kink at times that do not depend on the state.
  const std::vector<Switch>& switches() const { return switches_; }

  /// Whether t reaches some node by two ways.
  bool repeats_time() const { return repeats_time_; }

 private:
  void add(const Node& node);
  void note_switch(NodeId id);

  std::vector<Entry> entries_;
  std::vector<NodeId> roots_;
  std::vector<Switch> switches_;
  bool repeats_time_ = false;
};

}  // namespace ahat::detail::formula
