#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <vector>

#include "ahat/axis.hpp"

#include "transform/pencil.hpp"

namespace ahat::detail {

/// Takes the lines of a pencil to the amplitudes of their modes and back, in place. A solver only
/// multiplies each mode by a number, so the modes come in the order, and with the factors, that
/// cost least. Immutable: threads may share it.
class Transform {
 public:
  virtual ~Transform() = default;

  // `work` is room for work_size() slices.
  virtual void forward(Pencil x, Slice* work) const = 0;
  virtual void backward(Pencil x, Slice* work) const = 0;
  virtual std::size_t work_size() const { return 0; }

  /// The place in the pencil at which forward() expects a point, and backward() leaves it.
  virtual std::size_t place_of(std::size_t point) const { return point; }

  /// The mode that forward() leaves at a place, by its turns in a period of the continued line.
  virtual std::size_t mode_at(std::size_t place) const = 0;

  /// The factor that forward() and then backward() leave.
  virtual double gain() const = 0;
};

/// The discrete Fourier transform, X_k = Σ_j x_j exp(−2πi jk/n), with gain n.
std::unique_ptr<Transform> fourier_transform(std::size_t points);

/// For an odd continuation about the points −1 and n: the DST-I.
std::unique_ptr<Transform> sine_transform(std::size_t points);

/// For an even continuation about −½ and n − ½: the DCT-II.
std::unique_ptr<Transform> cosine_transform(std::size_t points);

/// The one of these that diagonalises every scheme along the axis.
std::unique_ptr<Transform> transform_along(const Axis& axis);

/// The inverse of Transform::mode_at, for a Fourier transform.
std::vector<std::size_t> places_of_modes(const Transform& fourier, std::size_t points);

/// exp(−2πi k/n), to rounding.
std::complex<double> root_of_unity(std::size_t k, std::size_t n);

}  // namespace ahat::detail
