#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ahat/splitting_method.hpp"

namespace ahat::detail {

/// Whether the text is meant for splitting_method() and not for nodes(), even if it has a fault.
bool is_meant_as_splitting(std::string_view text);

/// The witness against Â-stability: the substep of L that goes backward the farthest.
struct BackwardSubstep {
  int number = 0;  ///< the k of a_k, from 1
  double weight = 0;
  std::string reason{};
};

/// Decided from the exact weights. Empty if every substep of L goes forward.
std::optional<BackwardSubstep> backward_substep(const SplittingMethod& method);

/// What `ahat certify` says of a splitting method beyond its public properties.
struct SplittingEvidence {
  std::optional<BackwardSubstep> witness;
  bool symmetric = false;
  int exact_order = 0;    ///< with no allowance for rounding
  int given_stages = 0;   ///< before the substeps around each weight 0 were merged
  double rounding = 0;    ///< the largest of a weight; 0 if all are exact
  double sum_defect = 0;  ///< the most by which a sum missed 1, before the weights were scaled
};

SplittingEvidence evidence_of(const SplittingMethod& method);

}  // namespace ahat::detail
