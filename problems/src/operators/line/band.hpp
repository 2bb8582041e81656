#pragma once

#include <complex>
#include <cstddef>

#include "ahat/detail/memory.hpp"

namespace ahat::detail {

/// A real symmetric band matrix, held as its row sums and the entries under its diagonal. It
/// starts as zero.
class BandMatrix {
 public:
  BandMatrix(std::size_t size, std::size_t bandwidth)
      : size_(size), bandwidth_(bandwidth), data_(size * (bandwidth + 1), Use::on_demand) {}

  std::size_t size() const { return size_; }
  std::size_t bandwidth() const { return bandwidth_; }

  double& row_sum(std::size_t i) { return below(i, 0); }
  double row_sum(std::size_t i) const { return below(i, 0); }

  /// The entry (j + distance, j), for a distance from 1 to the bandwidth.
  double& below(std::size_t j, std::size_t distance) {
    return data_.data()[j * (bandwidth_ + 1) + distance];
  }
  double below(std::size_t j, std::size_t distance) const {
    return data_.data()[j * (bandwidth_ + 1) + distance];
  }

 private:
  std::size_t size_;
  std::size_t bandwidth_;
  Buffer data_;
};

/// The matrices I − σ diag d + σ q K, for any shift σ.
struct BandSystems {
  const BandMatrix& K;
  std::complex<double> q;
  const std::complex<double>* d;
};

}  // namespace ahat::detail
