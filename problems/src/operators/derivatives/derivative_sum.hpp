#pragma once

#include <optional>
#include <vector>

#include "domains/points.hpp"
#include "operators/derivatives/axis_map.hpp"

namespace ahat::detail {

/// sign · x_coordinate · the derivative along an axis.
struct DerivativeTerm {
  int axis;
  AxisDerivative derivative;
  double sign = 1;
  std::optional<int> coordinate{};
};

/// The sum of such terms on the points of a grid, to which it refers. Throws InputError if the
/// scheme cannot do without a continuation that is unknown.
FieldMapFactory derivative_sum(const Points& points, const std::vector<Axis>& axes, Scheme scheme,
                               const std::vector<DerivativeTerm>& terms);

}  // namespace ahat::detail
