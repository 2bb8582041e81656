#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace ahat {

namespace detail {
struct ExactSplitting;
}

/// A splitting method, held exactly. Immutable and cheap to copy.
///
/// A step of h follows the pointwise terms for the time b_0 h, then L for a_1 h, then the pointwise
/// terms for b_1 h, and so on up to b_s h.
class SplittingMethod {
 public:
  explicit SplittingMethod(std::shared_ptr<const detail::ExactSplitting> exact);

  /// Text that splitting_method() reads back as this method.
  const std::string& name() const;

  /// The number s of substeps of L.
  int stages() const;

  /// The order on any equation, to within the rounding of decimals. The first call computes it.
  int order() const;

  /// The order where L is a Laplacian and the pointwise terms only turn the phase. It may be
  /// higher.
  int nystrom_order() const;

  /// The s weights of L and the s + 1 of the pointwise terms, each correctly rounded.
  const std::vector<double>& a() const;
  const std::vector<double>& b() const;

  friend const detail::ExactSplitting& exact_of(const SplittingMethod& method) {
    return *method.exact_;
  }

 private:
  std::shared_ptr<const detail::ExactSplitting> exact_;
};

/// Reads the name of a published method: "strang", "yoshida:4", "blanes-moan:4", "blanes-moan:6",
/// "kahan-li:8", "nystrom:6" or "nystrom:8". It also reads weights, as in "a=1;b=1/2,1/2", where a
/// alone stands for Strang's steps of these lengths. Decimals whose sum misses 1 by their rounding
/// are scaled, and the substeps around a weight 0 are merged. Throws InputError.
SplittingMethod splitting_method(std::string_view text);

}  // namespace ahat
