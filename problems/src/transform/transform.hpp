#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <vector>

#include "ahat/axis.hpp"

#include "operators/factors.hpp"
#include "operators/symbol.hpp"
#include "transform/pencil.hpp"

namespace ahat::detail {

/// A symbol on the modes of a pencil, whose eigenvalues are along[place] + across[line].
struct Multiplier {
  /// Calls use(f), where f(lines, place) is the factor for those modes.
  template <class Use>
  void visit(const Use& use) const {
    symbol.visit(scale, [&](auto factor) {
      use([factor, *this]<int lanes>(Lines<lanes> lines, std::size_t place) {
        prefetch(upcoming[place]);
        const auto [re, im] = factor(along[place] + At<lanes>{lines.first}(across));
        return ComplexPack<lanes>{re, im};
      });
    });
  }

  alignas(64) double across[pencil_lines];
  const double* along;
  Symbol symbol;
  double scale;
  const Slice* upcoming;  ///< as many slices as the pencil has, to prefetch meanwhile
};

/// Factors that all lines share, in the form f(lines, place) that Multiplier::visit gives.
inline auto shared_factor(ModeFactors factors, const Slice* upcoming) {
  return [=](auto /*lines*/, std::size_t place) {
    prefetch(upcoming[place]);
    return factors[place];
  };
}

/// Factors that differ between the lines: shared[place] · by_line[place · pencil_lines + line].
struct ProductFactors {
  template <int lanes>
  ComplexPack<lanes> operator()(Lines<lanes> lines, std::size_t place) const {
    prefetch(upcoming[place]);
    const std::size_t offset = place * pencil_lines + lines.first;
    return shared[place] * ComplexPack<lanes>::load(by_line.re, by_line.im, offset);
  }

  ModeFactors shared;
  ModeFactors by_line;
  const Slice* upcoming;  ///< as many slices as the pencil has, to prefetch meanwhile
};

/// Takes the lines of a pencil to the amplitudes of their modes and back, in place. A solver only
/// multiplies each mode by a number, so the modes come in the order, and with the factors, that
/// cost least. Immutable: threads may share it.
class Transform {
 public:
  explicit Transform(std::size_t points) : points_(points) {}
  virtual ~Transform() = default;

  std::size_t points() const { return points_; }

  // `work` is room for work_size() slices.
  virtual void forward(Pencil x, Slice* work) const = 0;
  virtual void backward(Pencil x, Slice* work) const = 0;
  virtual std::size_t work_size() const { return 0; }

  /// Goes forward, multiplies the modes, and comes back.
  virtual void filter(Pencil x, const Multiplier& multiplier, Slice* work) const;
  virtual void filter(Pencil x, const ProductFactors& factors, Slice* work) const;

  /// The same with factors that all the lines share. As many slices at `upcoming` as the pencil has
  /// are prefetched meanwhile.
  virtual void filter(Pencil x, ModeFactors factors, Slice* work, const Slice* upcoming) const;

  /// The place in the pencil at which forward() expects a point, and backward() leaves it.
  virtual std::size_t place_of(std::size_t point) const { return point; }

  /// The mode that forward() leaves at a place, as its cycles in a period of the continued line.
  virtual std::size_t mode_at(std::size_t place) const = 0;

  /// The factor by which forward() and then backward() multiply a line.
  virtual double normalisation() const = 0;

 private:
  std::size_t points_;
};

/// The discrete Fourier transform, X_k = Σ_j x_j exp(−2πi jk/n), with normalisation n.
std::unique_ptr<Transform> fourier_transform(std::size_t points);

/// For an odd continuation about the points −1 and n: the DST-I.
std::unique_ptr<Transform> sine_transform(std::size_t points);

/// For an even continuation about −½ and n − ½: the DCT-II.
std::unique_ptr<Transform> cosine_transform(std::size_t points);

/// The one of these that diagonalises every scheme along the axis.
std::unique_ptr<Transform> transform_along(const Axis& axis);

/// The inverse of Transform::mode_at, for a Fourier transform.
std::vector<std::size_t> places_of_modes(const Transform& fourier);

/// exp(−2πi k/n), to rounding.
std::complex<double> root_of_unity(std::size_t k, std::size_t n);

}  // namespace ahat::detail
