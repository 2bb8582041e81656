#pragma once

#include <complex>
#include <cstddef>
#include <vector>

#include "transform/transform.hpp"

namespace ahat::detail {

/// Cooley and Tukey's transform, for sizes with small prime factors. It decimates in frequency
/// going forward and in time going backward, so neither direction sorts anything.
class MixedRadix final : public Transform {
 public:
  /// A butterfly's cost per point grows with its radix, and beyond this a Chirp is faster.
  static constexpr std::size_t largest_radix = 61;
  static bool takes(std::size_t points);

  explicit MixedRadix(std::size_t points);

  void forward(Pencil x, Slice* /*work*/) const override { forward(x, 0, points_); }
  void backward(Pencil x, Slice* /*work*/) const override { backward(x, 0, points_); }
  std::size_t mode_at(std::size_t place) const override;
  double gain() const override { return static_cast<double>(points_); }

  /// Splits blocks of radix · span points into `radix` blocks of `span`.
  struct Stage {
    std::size_t radix;
    std::size_t span;
    std::vector<std::complex<double>> roots;     ///< of order `radix`
    std::vector<std::complex<double>> twiddles;  ///< radix − 1 for each of `span` butterflies
  };

 private:
  // The stages from `first` on, over `length` points.
  void forward(Pencil x, std::size_t first, std::size_t length) const;
  void backward(Pencil x, std::size_t first, std::size_t length) const;

  std::size_t points_;
  std::vector<Stage> stages_;
};

}  // namespace ahat::detail
