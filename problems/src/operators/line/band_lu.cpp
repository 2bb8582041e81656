#include "operators/line/band_lu.hpp"

#include <algorithm>
#include <utility>

#include "ahat/vector.hpp"

namespace ahat::detail {

BandLu::BandLu(std::size_t size, std::size_t bandwidth)
    : size_(size),
      bandwidth_(bandwidth),
      entries_(2 * size * (3 * bandwidth + 1), Use::on_demand),
      pivot_rows_(size, Use::on_demand) {}

Complex& BandLu::entry(std::size_t i, std::size_t j) {
  return reinterpret_cast<Complex*>(entries_.data())[(3 * i + 1) * bandwidth_ + j];
}

std::size_t BandLu::end(std::size_t j, std::size_t bandwidths) const {
  return std::min(size_, j + bandwidths * bandwidth_ + 1);
}

void BandLu::load(const BandSystems& systems, Complex shift) {
  std::fill_n(entries_.data(), 2 * size_ * (3 * bandwidth_ + 1), 0.0);
  const Complex tau = shift * systems.q;
  for (std::size_t j = 0; j < size_; ++j) {
    for (std::size_t i = j + 1; i < end(j, 1); ++i) {
      const Complex value = entry(i, j) = entry(j, i) = tau * systems.K.below(j, i - j);
      entry(i, i) -= value;
      entry(j, j) -= value;
    }
    entry(j, j) += 1.0 - shift * systems.d[j] + tau * systems.K.row_sum(j);
  }
}

void BandLu::factor(const BandSystems& systems, Complex shift) {
  load(systems, shift);
  const auto size_of = [](Complex z) { return std::abs(z.real()) + std::abs(z.imag()); };
  for (std::size_t j = 0; j < size_; ++j) {
    std::size_t pivot_row = j;
    for (std::size_t i = j + 1; i < end(j, 1); ++i) {
      if (size_of(entry(i, j)) > size_of(entry(pivot_row, j))) pivot_row = i;
    }
    pivot_rows_.data()[j] = static_cast<double>(pivot_row);
    for (std::size_t k = j; k < end(j, 2); ++k) std::swap(entry(j, k), entry(pivot_row, k));

    const Complex inverse = entry(j, j) = 1.0 / entry(j, j);
    for (std::size_t i = j + 1; i < end(j, 1); ++i) {
      const Complex multiplier = entry(i, j) *= inverse;
      for (std::size_t k = j + 1; k < end(j, 2); ++k) entry(i, k) -= multiplier * entry(j, k);
    }
  }
}

void BandLu::solve(Complex* x, std::size_t stride) {
  const auto row = [=](std::size_t i) -> Complex& { return x[i * stride]; };
  for (std::size_t j = 0; j < size_; ++j) {
    std::swap(row(j), row(static_cast<std::size_t>(pivot_rows_.data()[j])));
    for (std::size_t i = j + 1; i < end(j, 1); ++i) row(i) -= entry(i, j) * row(j);
  }
  for (std::size_t j = size_; j-- > 0;) {
    for (std::size_t k = j + 1; k < end(j, 2); ++k) row(j) -= entry(j, k) * row(k);
    row(j) *= entry(j, j);
  }
}

}  // namespace ahat::detail
