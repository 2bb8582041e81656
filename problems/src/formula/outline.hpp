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
    bool moves;        ///< whether it changes in time, and only through the moving variables

    bool uses(Variable v) const { return (variables & only(v)) != 0; }
  };

  struct Switch {
    NodeId id;
    Variables variables;  ///< that its branch depends on
  };

  /// `moving` are the variables whose course in time is known. That of t is known before the run,
  /// and that of the state once a step has been solved.
  Outline(const std::vector<Node>& nodes, const std::vector<NodeId>& roots,
          Variables moving = only(Variable::t));

  Variables moving() const { return moving_; }

  int inputs() const { return inputs_; }
  std::size_t size() const { return entries_.size(); }
  const Entry& operator[](NodeId id) const { return entries_[id]; }
  const std::vector<NodeId>& roots() const { return roots_; }

  /// The nodes that jump or kink at times that the moving variables decide.
  const std::vector<Switch>& switches() const { return switches_; }

  /// Whether both operands of some node depend on t.
  bool repeats_time() const { return repeats_time_; }

 private:
  void add(const Node& node);
  void note_switch(NodeId id);
  bool is_foreseen(Variables variables) const;

  Variables moving_;
  std::vector<Entry> entries_;
  std::vector<NodeId> roots_;
  std::vector<Switch> switches_;
  int inputs_ = 0;
  bool repeats_time_ = false;
};

}  // namespace ahat::detail::formula
