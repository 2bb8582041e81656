#pragma once

#include <complex>
#include <cstddef>
#include <vector>

#include "transform/mixed_radix.hpp"

namespace ahat::detail {

/// Bluestein's method for the sums F_k = Σ_j x_j exp(−2πi jk/n) where n has a large prime factor.
/// With the chirp χ_j = exp(−πi j²/n), F_k = χ_k Σ_j (χ_j x_j) conj(χ_{k−j}): a convolution, which
/// zeros can pad to a size with small factors.
class Chirp {
 public:
  /// For first ≤ j ≤ last and −below ≤ k ≤ last.
  Chirp(std::size_t n, std::size_t first, std::size_t last, std::size_t below);

  std::size_t size() const { return padded_.points(); }

  /// χ_j, for 0 ≤ j ≤ last.
  const std::complex<double>* factors() const { return factors_.data(); }

  /// Takes x_j from x[j − first], and leaves F_k/χ_k in work[below + k]. `work` has size() slices.
  void convolve(Pencil x, Slice* work) const;

 private:
  std::size_t first_;
  MixedRadix padded_;
  std::vector<std::complex<double>> factors_;
  std::vector<std::complex<double>> spectrum_;  ///< of the convolution's kernel
};

/// The Fourier transform of any size.
class ChirpFourier final : public Transform {
 public:
  explicit ChirpFourier(std::size_t points) : Transform(points), chirp_(points, 0, points - 1, 0) {}

  void forward(Pencil x, Slice* work) const override { run(x, work, false); }
  void backward(Pencil x, Slice* work) const override { run(x, work, true); }
  std::size_t work_size() const override { return chirp_.size(); }
  std::size_t mode_at(std::size_t place) const override { return place; }
  double normalisation() const override { return static_cast<double>(points()); }

 private:
  void run(Pencil x, Slice* work, bool reversed) const;

  Chirp chirp_;
};

}  // namespace ahat::detail
