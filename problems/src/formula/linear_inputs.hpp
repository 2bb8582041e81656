#pragma once

#include <vector>

#include "ahat/detail/function_analysis.hpp"

#include "formula/graph.hpp"

namespace ahat::detail::formula {

/// Makes each affine combination of several inputs, such as a − b, an input of its own. Intervals
/// would give it the changes of both terms, even where those cancel.
class LinearInputs {
 public:
  /// Replaces such nodes by new inputs, which follow the function's own.
  LinearInputs(std::vector<Node>& nodes, int inputs);

  /// The samples with those of the new inputs after them, in tiles of the scratch.
  StateSamples extended(StateSamples samples, Scratch& scratch) const;

 private:
  /// A factor for each of the function's inputs, and then a constant.
  using Combination = std::vector<double>;

  std::vector<Combination> combinations_;
};

}  // namespace ahat::detail::formula
