#pragma once

#include <array>
#include <cstddef>

#include "ahat/detail/block_function.hpp"

#include "formula/interval.hpp"
#include "formula/outline.hpp"

namespace ahat::detail::formula {

/// The ranges of all the nodes of a formula, over ranges of its variables. These are unbounded
/// until they are set. It lives on the stack.
class Enclosure {
 public:
  using Range = interval::Range;

  /// Ranges enclose the computed values. If they must enclose the exact ones too, they are wider.
  enum class Values { rounded, exact };

  explicit Enclosure(const Outline& outline, Values values = Values::rounded);

  const Outline& outline() const { return outline_; }

  /// These take effect with the next update(). Setting the state sets all inputs.
  void set(Variable variable, Range range);
  void set_input(int input, Range range);

  /// Encloses the nodes whose variables have been set anew. False if there are none. Each range
  /// passes through narrow(id, range).
  template <class Narrow>
  bool update(const Narrow& narrow) {
    if (changed_ == 0) return false;
    for (NodeId id = 0; id < outline_.size(); ++id) {
      const bool is_stale = changed_ == ~0U || (outline_[id].variables & changed_) != 0;
      if (is_stale) ranges_[id] = narrow(id, enclose(outline_[id]));
    }
    changed_ = 0;
    return true;
  }

  bool update() {
    return update([](NodeId, Range range) { return range; });
  }

  Range operator[](NodeId id) const { return ranges_[id]; }
  Range operand(NodeId id, std::size_t k) const { return ranges_[outline_[id].operands[k]]; }

  /// The range of a switch's branch index. It is one number if the switch surely stays on a branch.
  Range branch(NodeId id) const;

  /// Finds the nodes that can influence the formula's value. The others are behind a factor 0, on a
  /// branch that is not taken, or within a comparison that is decided. With `saturation`, a node
  /// that is constant but for rounding hides its operands too.
  void find_active(bool saturation);
  bool is_active(NodeId id) const { return active_[id]; }

  /// Whether a switch is active, and may change its branch.
  bool may_switch(NodeId id) const { return is_active(id) && !branch(id).is_point(); }

 private:
  void replace(Range& old, Range range, Variable variable);
  Range enclose(const Outline::Entry& node) const;
  std::array<bool, 3> active_operands(NodeId id) const;

  const Outline& outline_;
  Values values_;
  std::array<Range, 5> variables_;
  std::array<Range, max_inputs> inputs_;
  Variables changed_ = ~0U;
  std::array<Range, Outline::max_nodes> ranges_;
  std::array<bool, Outline::max_nodes> active_;
};

}  // namespace ahat::detail::formula
