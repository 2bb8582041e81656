#include "transform/chirp.hpp"

#include <algorithm>

namespace ahat::detail {
namespace {

/// The least size from `least` on that is a power of two times a small odd number.
std::size_t fast_size(std::size_t least) {
  std::size_t best = 2 * least;
  for (std::size_t size : {1, 3, 5, 7}) {
    while (size < least) size *= 2;
    best = std::min(best, size);
  }
  return best;
}

}  // namespace

Chirp::Chirp(std::size_t n, std::size_t first, std::size_t last, std::size_t below)
    : first_(first), padded_(fast_size((last - first) + (below + last) + 1)) {
  for (std::size_t j = 0; j <= last; ++j) factors_.push_back(root_of_unity(j * j, 2 * n));

  // k − j runs from −(below + last) to last − first, and lies at (below + k) − (j − first).
  Slices slices(size());
  const Pencil kernel{slices.data()};
  for (std::size_t i = 0; i <= (last - first) + (below + last); ++i) {
    const std::size_t distance = std::max(i, below + last) - std::min(i, below + last);
    kernel[(size() + i + first - last) % size()].set(
        0, std::conj(root_of_unity(distance * distance, 2 * n)));
  }
  padded_.forward(kernel, nullptr);
  for (std::size_t k = 0; k < size(); ++k) {
    spectrum_.push_back(std::complex(kernel[k].re[0], kernel[k].im[0]) / padded_.normalisation());
  }
}

void Chirp::convolve(Pencil x, Slice* work) const {
  for_lines(
      [=, chirp = factors() + first_, count = factors_.size() - first_, size = size()](auto lines) {
        for (std::size_t j = 0; j < count; ++j) lines.store(chirp[j] * lines.load(x[j]), work[j]);
        for (std::size_t j = count; j < size; ++j) lines.store({}, work[j]);
      });
  padded_.convolve({work},
                   [spectrum = spectrum_.data()](auto, std::size_t k) { return spectrum[k]; });
}

/// The backward transform is the forward one, with mode k stored at n − k.
void ChirpFourier::run(Pencil x, Slice* work, bool reversed) const {
  chirp_.convolve(x, work);
  for_lines([=, n = points(), chirp = chirp_.factors()](auto lines) {
    for (std::size_t k = 0; k < n; ++k) {
      lines.store(chirp[k] * lines.load(work[k]), x[reversed && k > 0 ? n - k : k]);
    }
  });
}

}  // namespace ahat::detail
