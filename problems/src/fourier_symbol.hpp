#pragma once

#include <array>
#include <cstddef>

#include "ahat/detail/block_function.hpp"
#include "ahat/vector.hpp"

namespace ahat::detail {

/// The factor σ(k) that the mode exp(i k·x) gets.
class FourierSymbol {
 public:
  using WaveVector = std::array<double, 3>;

  /// A symmetry may be missed by this fraction of |σ|, which allows for terms that cancel.
  static constexpr double symmetry_tolerance = 1e-10;

  /// σ = factor · f, for a complex function f of at most `dimension` wave numbers.
  FourierSymbol(BlockFunction f, int dimension, Complex factor = 1);
  FourierSymbol(Complex constant, int dimension);

  /// As BlockFunction::call, with an array of wave numbers for each axis.
  void operator()(std::size_t count, const double* const* k, double* re, double* im) const;
  Complex operator()(const WaveVector& k) const;

  /// The symbol factor · Im σ.
  FourierSymbol imaginary_part(double factor) const;

  /// Whether σ(−k) = conj σ(k), so that real fields stay real. It tries wave vectors of all sizes,
  /// and a grid checks its own once more.
  bool is_hermitian() const;

  /// The p for which |σ| grows like |k|^p along an axis, or along the diagonal. It is −∞ for a
  /// symbol that vanishes there.
  double order(int axis) const;
  double order_on_diagonal() const;

 private:
  double order_along(const WaveVector& direction) const;

  BlockFunction f_;
  int dimension_;
  Complex factor_;
};

}  // namespace ahat::detail
