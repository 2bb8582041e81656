#include "line/block_tridiagonal.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "line/strands.hpp"

namespace ahat::detail {
namespace {

constexpr std::size_t largest_block = 2 * max_stages;
using BlockVector = std::array<double, largest_block>;

/// Gauss–Jordan elimination with partial pivoting, in place. A singular matrix gives infinities.
void invert(double* a, std::size_t n) {
  std::array<std::size_t, largest_block> swapped;
  for (std::size_t k = 0; k < n; ++k) {
    std::size_t best = k;
    for (std::size_t i = k + 1; i < n; ++i) {
      if (std::abs(a[i * n + k]) > std::abs(a[best * n + k])) best = i;
    }
    swapped[k] = best;
    double* const row = a + k * n;
    if (best != k) std::swap_ranges(row, row + n, a + best * n);

    const double reciprocal = 1 / std::exchange(row[k], 1.0);
    for (std::size_t j = 0; j < n; ++j) row[j] *= reciprocal;
    for (std::size_t i = 0; i < n; ++i) {
      if (i == k) continue;
      const double multiple = std::exchange(a[i * n + k], 0.0);
      for (std::size_t j = 0; j < n; ++j) a[i * n + j] -= multiple * row[j];
    }
  }
  for (std::size_t k = n; k-- > 0;) {
    if (swapped[k] == k) continue;
    for (std::size_t i = 0; i < n; ++i) std::swap(a[i * n + k], a[i * n + swapped[k]]);
  }
}

/// y ← y + a x.
void add_product(const double* a, const double* x, double* y, std::size_t n) {
  for (std::size_t i = 0; i < n; ++i) {
    double sum = 0;
    for (std::size_t j = 0; j < n; ++j) sum += a[i * n + j] * x[j];
    y[i] += sum;
  }
}

}  // namespace

BlockTridiagonal::BlockTridiagonal(const Axis& axis, std::complex<double> q, int parts, int stages)
    : points_(axis.points),
      neumann_(axis.boundary == Boundary::neumann),
      q_(q),
      parts_(parts),
      stages_(stages),
      size_(stages_ * parts),
      pivots_(points_ * size_ * size_, Use::on_demand),
      values_(points_ * size_, Use::on_demand),
      product_(size_ * size_) {}

BlockTridiagonal::Place BlockTridiagonal::place_of(std::size_t point) const {
  const std::size_t position = Strands(points_).position(point);
  return {position / tile_points, position % tile_points};
}

/// y = q x, for a block of `width` columns whose rows are real parts and then imaginary parts.
void BlockTridiagonal::times_q(const double* x, double* y, std::size_t width) const {
  const std::size_t half = stages_ * width;
  for (std::size_t j = 0; j < half; ++j) {
    y[j] = q_.real() * x[j];
    if (parts_ == 1) continue;
    y[j] -= q_.imag() * x[half + j];
    y[half + j] = q_.real() * x[half + j] + q_.imag() * x[j];
  }
}

/// block = q (diagonal − W q), with W the previous pivot or null.
void BlockTridiagonal::start_block(double diagonal, const double* previous, double* block) {
  std::fill(product_.begin(), product_.end(), 0.0);
  for (std::size_t i = 0; i < size_; ++i) {
    double* const row = &product_[i * size_];
    for (std::size_t j = 0; previous != nullptr && j < stages_; ++j) {
      const double* const w = previous + i * size_;
      row[j] = -q_.real() * w[j];
      if (parts_ == 1) continue;
      row[j] -= q_.imag() * w[stages_ + j];
      row[stages_ + j] = q_.imag() * w[j] - q_.real() * w[stages_ + j];
    }
    row[i] += diagonal;
  }
  times_q(product_.data(), block, size_);
}

void BlockTridiagonal::factor(std::span<const double> B, const Fields& jacobian) {
  for (std::size_t point = 0; point < points_; ++point) {
    double* const block = pivot(point);
    const int ends = (point == 0 ? 1 : 0) + (point + 1 == points_ ? 1 : 0);
    start_block(neumann_ ? 2 - ends : 2, point > 0 ? pivot(point - 1) : nullptr, block);
    const auto [tile, j] = place_of(point);
    for (int p = 0; p < parts_; ++p) {
      const double* const derivatives = jacobian[tile].part(p) + j;
      for (std::size_t i = 0; i < stages_; ++i) {
        double* const row = block + (p * stages_ + i) * size_;
        for (std::size_t k = 0; k < stages_; ++k) row[p * stages_ + k] += B[i * stages_ + k];
        for (std::size_t k = i; k < size_; k += stages_) row[k] -= derivatives[k * tile_points];
      }
    }
    invert(block, size_);
  }
}

bool BlockTridiagonal::solve(Fields& x, double /*accuracy*/) {
  // A tile's planes follow one another in the order of a block's rows.
  const auto entry = [&](Place at, std::size_t i) -> double& {
    return x[at.tile].re[i * tile_points + at.j];
  };
  BlockVector neighbour{};  // q times the last point's vector
  for (std::size_t point = 0; point < points_; ++point) {
    const Place at = place_of(point);
    double* const y = values_.data() + point * size_;
    for (std::size_t i = 0; i < size_; ++i) neighbour[i] += entry(at, i);
    std::fill_n(y, size_, 0.0);
    add_product(pivot(point), neighbour.data(), y, size_);
    times_q(y, neighbour.data(), 1);
  }
  neighbour = {};
  for (std::size_t point = points_; point-- > 0;) {
    const Place at = place_of(point);
    double* const y = values_.data() + point * size_;
    add_product(pivot(point), neighbour.data(), y, size_);
    for (std::size_t i = 0; i < size_; ++i) entry(at, i) = y[i];
    times_q(y, neighbour.data(), 1);
  }
  return true;
}

}  // namespace ahat::detail
