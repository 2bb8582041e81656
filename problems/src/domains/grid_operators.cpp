// The derivatives, filters and symbols of a grid.

#include <algorithm>
#include <vector>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "domains/grid_space.hpp"
#include "operators/derivatives/derivative_sum.hpp"
#include "operators/modes/symbol_operator.hpp"

namespace ahat::detail {
namespace {

/// How a state goes on beyond the ends of an axis.
Continuation own_continuation(const Axis& axis) {
  if (axis.boundary == Boundary::periodic) return Continuation::none;
  return axis.boundary == Boundary::dirichlet ? Continuation::odd : Continuation::even;
}

}  // namespace

FieldMapFactory GridSpace::derivative(int axis, Continuation beyond) const {
  return derivative_sum(*this, axes_, scheme_, {{axis, {1, beyond}}});
}

bool GridSpace::is_like_a_state(const Continuations& beyond) const {
  return std::ranges::equal(axes_, std::span(beyond).first(axes_.size()), {}, own_continuation);
}

FieldMapFactory GridSpace::laplacian_map(const Continuations& beyond) const {
  if (is_like_a_state(beyond)) return Space::laplacian_map(beyond);
  std::vector<DerivativeTerm> terms;
  terms.reserve(axes_.size());
  for (int a = 0; a < dimension(); ++a) terms.push_back({a, {2, beyond[a]}});
  return derivative_sum(*this, axes_, scheme_, terms);
}

/// Each coordinate is constant along the lines of the derivative that it multiplies, so the sum is
/// skew-symmetric if the derivatives are.
FieldMapFactory GridSpace::rotation() const {
  if (dimension() < 2) throw InputError("rotation needs the axes x and y, and this grid is a line");
  const auto along = [&](int a) -> AxisDerivative {
    if (axes_[a].boundary != Boundary::neumann) return {1, own_continuation(axes_[a]), true};
    throw InputError(fmt::format(
        "rotation would carry mass through the Neumann walls of {}: use dirichlet or periodic",
        "xyz"[a]));
  };
  return derivative_sum(*this, axes_, scheme_, {{0, along(0), -1, 1}, {1, along(1), 1, 0}});
}

FieldMapFactory GridSpace::filter(const FourierSymbol& symbol, bool is_real) const {
  return symbol_filter(layout(), mode_basis(), {axes_, scheme_, {}, symbol}, is_real);
}

ShiftedOperator GridSpace::with_symbol(const AxisCoefficients& c, const FourierSymbol& symbol,
                                       bool is_real) const {
  return symbol_operator(layout(), mode_basis(), {axes_, scheme_, c, symbol}, is_real);
}

std::shared_ptr<const LinearOperator> GridSpace::with_rotation(std::complex<double> /*c*/,
                                                               double /*omega*/) const {
  throw InputError(
      "splitting needs the exact flow of the rotation, which only a spectral grid with periodic x "
      "and y has: use such a grid, or collocation");
}

}  // namespace ahat::detail
