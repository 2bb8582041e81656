#pragma once

#include <optional>
#include <string>

#include "ahat/function.hpp"

namespace ahat {

/// What holds on one wall: either u = value, or
///
///     diffusion ∂u/∂n = flux + transfer (ambient − u),
///
/// with n pointing outward. Schrödinger's equation has kinetic − i damping for the diffusion.
template <StateScalar Scalar>
struct WallCondition {
  /// A group of a CellMesh, or "x_lower" to "z_upper". That axis of the Grid must have its points
  /// at the centres of cells, as Boundary::neumann places them.
  std::string name;

  std::optional<Function<Scalar>> value{};  ///< of (x…, t)
  Function<Scalar> flux{};  ///< of (x…, t), and as a Formula or a callable of all fields, of those
  Function<double> transfer{};  ///< of (x…), and at least 0
  Function<Scalar> ambient{};   ///< of (x…, t)
};

}  // namespace ahat
