#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <span>
#include <vector>

#include "ahat/detail/function_ref.hpp"

#include "transform/butterflies.hpp"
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

  void forward(Pencil x, Slice* /*work*/) const override { forward(x, points(), stages_); }
  void backward(Pencil x, Slice* /*work*/) const override { backward(x, points(), stages_); }
  void filter(Pencil x, const Multiplier& multiplier, Slice* work) const override;
  void filter(Pencil x, const ProductFactors& factors, Slice* work) const override;
  void filter(Pencil x, ModeFactors factors, Slice* work, const Slice* upcoming) const override;
  std::size_t mode_at(std::size_t place) const override;
  double normalisation() const override { return static_cast<double>(points()); }

  /// A filter that multiplies each mode by factor(lines, place).
  template <class Factor>
  void convolve(Pencil x, const Factor& factor) const;

  /// Works on a part of the places, which is short enough to stay in cache.
  using Centre = FunctionRef<void(std::size_t place, std::size_t length)>;

  // If 8 divides the size, the last stage is a plain butterfly on every 8 places. These leave it
  // to the caller, and take `count` pencils that follow one another.
  void forward_but_last(Pencil x, std::size_t count) const {
    forward(x, count * points(), outer_stages());
  }
  void backward_but_last(Pencil x, std::size_t count) const {
    backward(x, count * points(), outer_stages());
  }
  void around_but_last(Pencil x, std::size_t count, Centre centre) const {
    around(x, 0, count * points(), outer_stages(), centre);
  }

  /// Splits blocks of radix · span points into `radix` blocks of `span`.
  struct Stage {
    std::size_t radix;
    std::size_t span;
    std::vector<std::complex<double>> roots;     ///< whose order is the odd part of `radix`
    std::vector<std::complex<double>> twiddles;  ///< radix − 1 for each of `span` butterflies
  };

 private:
  using Stages = std::span<const Stage>;

  Stages outer_stages() const { return Stages(stages_).first(stages_.size() - 1); }

  static void forward(Pencil x, std::size_t length, Stages stages);
  static void backward(Pencil x, std::size_t length, Stages stages);

  /// From `place` on, runs the stages forward, `centre` on each part, and the stages backward.
  static void around(Pencil x, std::size_t place, std::size_t length, Stages stages, Centre centre);

  /// Runs a last stage of radix n forward, multiplies, and runs it backward, all in registers.
  template <std::size_t n, class Factor>
  static void multiply_within(Pencil x, std::size_t first, std::size_t length,
                              const Factor& factor);

  std::vector<Stage> stages_;
};

template <class Factor>
void MixedRadix::convolve(Pencil x, const Factor& factor) const {
  const bool fused = points() % 8 == 0;
  around(x, 0, points(), fused ? outer_stages() : stages_,
         [&](std::size_t first, std::size_t length) {
           if (fused) return multiply_within<8>(x, first, length, factor);
           multiply_within<1>(x, first, length, factor);
         });
}

template <std::size_t n, class Factor>
void MixedRadix::multiply_within(Pencil x, std::size_t first, std::size_t length,
                                 const Factor& factor) {
  for_lines([=]<int lanes>(Lines<lanes> lines) {
    for (std::size_t place = first; place < first + length; place += n) {
      const Pencil legs = x.from(place);
      std::array<decltype(factor(lines, place)), n> factors;
      std::array<ComplexPack<lanes>, n> z;
      unroll<n>([&](auto k) { factors[k] = factor(lines, place + k); });  // first: they are slow
      unroll<n>([&](auto j) { z[j] = lines.load(legs[j]); });
      butterfly(z);
      unroll<n>([&](auto k) { z[k] = exchange_parts(factors[k] * z[k]); });
      butterfly(z);
      unroll<n>([&](auto j) { lines.store(exchange_parts(z[j]), legs[j]); });
    }
  });
}

}  // namespace ahat::detail
