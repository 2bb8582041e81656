#include "transform/chirp.hpp"

#include <algorithm>

namespace ahat::detail {
namespace {

/// The least size from `least` on that is a power of two times a small odd number.
std::size_t fast_size(std::size_t least) {
  std::size_t best = 2 * least;
  for (std::size_t size : {1, 3, 5, 7, 9}) {
    while (size < least) size *= 2;
    best = std::min(best, size);
  }
  return best;
}

}  // namespace

// The chirp is even, so its two far ends can share a place, and 2n − 2 places are enough.
Chirp::Chirp(std::size_t points)
    : chirp_(points), spectrum_(fast_size(2 * points - 2)), padded_(spectrum_.size()) {
  const std::size_t size = spectrum_.size();
  Slices slices(size);
  const Pencil kernel{slices.data()};
  for (std::size_t j = 0; j < points; ++j) {
    chirp_[j] = root_of_unity(j * j, 2 * points);
    kernel[j].set(0, std::conj(chirp_[j]));
    kernel[(size - j) % size] = kernel[j];
  }
  padded_.forward(kernel, nullptr);
  for (std::size_t k = 0; k < size; ++k) {
    spectrum_[k] = std::complex(kernel[k].re[0], kernel[k].im[0]) / padded_.gain();
  }
}

void Chirp::run(Pencil x, Slice* work, bool conjugate) const {
  const auto multiply = [conjugate](const std::vector<std::complex<double>>& factors, Pencil from,
                                    Pencil to) {
    for_lines([=, w = factors.data(), n = factors.size(), sign = conjugate ? -1 : 1](auto lines) {
      for (std::size_t j = 0; j < n; ++j) {
        lines.store(std::complex(w[j].real(), sign * w[j].imag()) * lines.load(from[j]), to[j]);
      }
    });
  };
  const Pencil padded{work};
  multiply(chirp_, x, padded);
  std::fill(work + chirp_.size(), work + spectrum_.size(), Slice{});
  padded_.forward(padded, nullptr);
  multiply(spectrum_, padded, padded);
  padded_.backward(padded, nullptr);
  multiply(chirp_, padded, x);
}

}  // namespace ahat::detail
