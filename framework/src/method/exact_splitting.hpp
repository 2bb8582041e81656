#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "method/datum.hpp"
#include "method/lazy.hpp"

namespace ahat::detail {

/// The s weights a of L, and the s + 1 weights b of the pointwise terms around them.
struct SplittingWeights {
  std::vector<Datum> a;
  std::vector<Datum> b;

  /// Whether a step of −h undoes a step of h.
  bool symmetric() const {
    const auto is_palindrome = [](const std::vector<Datum>& x) {
      return std::ranges::equal(x.begin(), x.end(), x.rbegin(), x.rend(), {}, &Datum::value,
                                &Datum::value);
    };
    return is_palindrome(a) && is_palindrome(b);
  }
};

/// The orders of weights whose sums are 1. A condition counts as met if it is so within the
/// rounding of the weights. Orders above 12 are given as 12.
int general_order(const SplittingWeights& weights);
int nystrom_order(const SplittingWeights& weights);

/// What a SplittingMethod points to.
struct ExactSplitting {
  /// Throws InputError unless both sums are 1 within their rounding.
  ExactSplitting(std::string text, SplittingWeights given);

  std::string name;
  /// Each kind sums to exactly 1, and only the first and the last b may be 0.
  SplittingWeights weights;
  std::vector<double> rounded_a;
  std::vector<double> rounded_b;
  int given_stages;
  double sum_defect = 0;  ///< the most by which a given sum missed 1
  Lazy<int> order;
  Lazy<int> nystrom_order;
};

}  // namespace ahat::detail
