#pragma once

#include <complex>
#include <cstddef>
#include <vector>

#include "transform/mixed_radix.hpp"

namespace ahat::detail {

/// Bluestein's transform, for sizes with a large prime factor. Since 2jk = j² + k² − (k − j)², it
/// is a convolution with the chirp exp(πi j²/n), which zeros pad to a size that has none.
class Chirp final : public Transform {
 public:
  explicit Chirp(std::size_t points);

  void forward(Pencil x, Slice* work) const override { run(x, work, false); }
  void backward(Pencil x, Slice* work) const override { run(x, work, true); }
  std::size_t work_size() const override { return spectrum_.size(); }
  std::size_t mode_at(std::size_t place) const override { return place; }
  double gain() const override { return static_cast<double>(chirp_.size()); }

 private:
  void run(Pencil x, Slice* work, bool conjugate) const;

  std::vector<std::complex<double>> chirp_;     ///< exp(−πi j²/n)
  std::vector<std::complex<double>> spectrum_;  ///< of its conjugate, over the padded size
  MixedRadix padded_;
};

}  // namespace ahat::detail
