#pragma once

#include <memory>

#include "ahat/detail/model.hpp"

#include "field_norms.hpp"

namespace ahat::detail {

/// Measures the rounding noise of G. A field that is fed by a difference of larger terms holds that
/// noise, and no step size makes it accurate relative to its own size.
class RoundingProbe {
 public:
  explicit RoundingProbe(const Model& model);

  /// Whether some field is so much smaller than another that the noise could matter to it.
  bool may_matter(const PerField& sizes) const;

  /// At each point, a bound on the change of G(u, t) that rounding causes. It lasts until the next
  /// call.
  const Fields& noise(const Fields& u, double t);

 private:
  const Model& model_;
  std::unique_ptr<TermEvaluator> term_;  ///< null with one field, or if G = 0
  Fields jitter_;
  Fields noise_;
};

}  // namespace ahat::detail
