#pragma once

#include <optional>
#include <vector>

#include "exact/interval.hpp"
#include "exact/roots.hpp"

namespace ahat::detail {

/// Distinct real nodes in ascending order, held as the roots of their polynomial π.
class NodeSet {
 public:
  /// The nodes must be distinct.
  explicit NodeSet(std::vector<Surd> nodes);
  /// Throws InputError unless the roots are real and distinct.
  explicit NodeSet(const Polynomial& polynomial);

  int size() const { return polynomial_.degree(); }
  /// Monic.
  const Polynomial& polynomial() const { return polynomial_; }
  /// The node itself, if it was given or is rational.
  const std::optional<Surd>& exact(int i) const { return exact_[i]; }
  Interval enclose(int i, long bits) const;

  /// A precision that is enough to round the coefficients of most methods.
  long first_precision() const { return 96 + 6L * size(); }

 private:
  Polynomial polynomial_;
  std::vector<std::optional<Surd>> exact_;
  std::vector<Bracket> brackets_;
};

}  // namespace ahat::detail
