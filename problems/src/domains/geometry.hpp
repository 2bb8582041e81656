#pragma once

#include <cstddef>
#include <span>

#include "ahat/axis.hpp"
#include "ahat/detail/function_ref.hpp"

#include "domains/field_map.hpp"

namespace ahat::detail {

inline constexpr std::size_t max_axes = 3;

double spacing(const Axis& axis);

/// Points are counted from 0.
double coordinate(const Axis& axis, std::ptrdiff_t j);

/// The product of the axes' sizes.
std::size_t count_points(std::span<const Axis> axes);

// Every boundary is a way to continue a state beyond the ends: oddly (Dirichlet), evenly (Neumann)
// or by repeating it. Every scheme is then a convolution on a circle, with waves as eigenvectors.

/// The number of points after which the continued state repeats.
std::size_t period(const Axis& axis);

/// The continued state is sign · u[index]. On a Dirichlet wall the sign is 0.
struct Image {
  std::size_t index;
  double sign;
};
Image image(const Axis& axis, std::ptrdiff_t j);

/// The same for a function that may also be odd about Neumann walls, or even about Dirichlet walls.
Image image(const Axis& axis, std::ptrdiff_t j, Continuation beyond);

/// The k of the wave exp(ikx) with `mode` cycles in a period, or of its slowest alias.
double wave_number(const Axis& axis, std::size_t mode);

/// The points cannot tell this wave from the one with −k.
inline bool is_nyquist(const Axis& axis, std::size_t mode) { return 2 * mode == period(axis); }

/// The k by which a spectral first derivative multiplies: for the Nyquist mode, the mean of ±k.
inline double odd_wave_number(const Axis& axis, std::size_t mode) {
  return is_nyquist(axis, mode) ? 0 : wave_number(axis, mode);
}

/// The eigenvalue of the second derivative, for the wave with `mode` cycles in a period.
double eigenvalue(const Axis& axis, Scheme scheme, std::size_t mode);

/// The weights w_d of h² u″ ≈ Σ_d w_d ((u_{j+d} − u_j) + (u_{j−d} − u_j)), from d = 1. Differences
/// of neighbours are exact for smooth states, so that rounding is not multiplied by 1/h².
std::span<const double> stencil_weights(Scheme scheme);

inline constexpr std::size_t longest_reach = 2;  ///< the largest d

/// Row j of the symmetric matrix of −h² u″. Calls add(column, value) for what lies off the
/// diagonal, where a column may come more than once, and returns the sum of the whole row.
double stiffness_row(const Axis& axis, Scheme scheme, std::size_t j,
                     FunctionRef<void(std::size_t, double)> add);

}  // namespace ahat::detail
