#pragma once

#include <string>
#include <vector>

#include "exact/surd.hpp"

namespace ahat::detail {

/// What a SplittingMethod points to.
struct ExactSplitting {
  std::string name;
  std::vector<Surd> a;
  std::vector<Surd> b;
  int order;
  int nystrom_order;
  std::vector<double> rounded_a;
  std::vector<double> rounded_b;
};

}  // namespace ahat::detail
