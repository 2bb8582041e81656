#pragma once

#include <array>

#include "formula/enclosure.hpp"

namespace ahat::detail::formula {

/// An Enclosure over the times of a step, which also bounds how much each node changes.
///
/// Where t occurs twice, as in t² − 10t + 25, plain intervals overestimate in proportion to the
/// step. The slope form of Krawczyk and Neumaier then narrows them, with an overestimate of second
/// order. Such ranges hold only up to rounding.
class StepEnclosure {
 public:
  using Range = interval::Range;

  explicit StepEnclosure(const Outline& outline) : ranges_(outline) {}

  template <class Block>
  void enclose(const Block& block, Range times) {
    block.place(ranges_, times);
    update(times);
  }

  const Enclosure& ranges() const { return ranges_; }

  /// A bound on the width of a moving node's values at any one point. Unlike its range, this
  /// does not grow with the block for x − t. It is 0 for other nodes.
  double change(NodeId id) const { return changes_[id]; }

 private:
  /// The values at t lie in centre + slope · (t − the middle of the step).
  struct SlopeForm {
    Range centre;
    Range slope;
  };

  void update(Range times);
  Range narrowed(NodeId id, Range range, Range offsets);
  Range slope_of(NodeId id, Range range, Range centre) const;
  double change_of(NodeId id) const;

  Enclosure ranges_;
  std::array<SlopeForm, Outline::max_nodes> forms_;
  std::array<double, Outline::max_nodes> changes_;
};

}  // namespace ahat::detail::formula
