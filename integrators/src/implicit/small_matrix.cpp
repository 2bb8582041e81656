#include "implicit/small_matrix.hpp"

#include <algorithm>

#include "ahat/detail/simd.hpp"

namespace ahat::detail {
namespace {

struct Product {
  const double* matrix;
  int stride;
  int columns;
  const double* in;
  std::size_t width;  ///< of a field
};

/// `rows` fields of the product, with rows × 4 sums in registers at a time.
template <int lanes, int rows>
void mix_rows(Product product, double* out) {
  constexpr int packs = 4;
  for (std::size_t start = 0; start < product.width; start += packs * lanes) {
    Pack<lanes> sum[rows][packs] = {};
    for (int j = 0; j < product.columns; ++j) {
#pragma GCC unroll 4
      for (int k = 0; k < packs; ++k) {
        const Pack<lanes> x = At<lanes>{start + k * lanes}(product.in + j * product.width);
#pragma GCC unroll 4
        for (int i = 0; i < rows; ++i) sum[i][k] += product.matrix[i * product.stride + j] * x;
      }
    }
#pragma GCC unroll 16
    for (int n = 0; n < rows * packs; ++n) {
      const int i = n / packs;
      const int k = n % packs;
      At<lanes>{start + k * lanes}(out + i * product.width) = sum[i][k];
    }
  }
}

template <int lanes, int most_rows>
void mix(Product product, int rows, double* out) {
  for (; rows >= most_rows; rows -= most_rows) {
    mix_rows<lanes, most_rows>(product, out);
    product.matrix += most_rows * product.stride;
    out += most_rows * product.width;
  }
  if constexpr (most_rows > 1) mix<lanes, most_rows - 1>(product, rows, out);
}

}  // namespace

SmallMatrix::SmallMatrix(const Rows& rows)
    : columns_(rows.empty() ? 0 : static_cast<int>(rows[0].size())) {
  for (const auto& row : rows) entries_.insert(entries_.end(), row.begin(), row.end());
}

void SmallMatrix::assign_scaled(double factor, const SmallMatrix& other) {
  std::ranges::transform(other.entries_, entries_.begin(), [=](double x) { return factor * x; });
}

void SmallMatrix::apply(ConstTile in, Tile out) const {
  dispatch([&]<int lanes>(Width<lanes>) {
    constexpr int most_rows = lanes == 8 ? 4 : 3;  // AVX-512 has 32 registers, the others 16
    for (int p = 0; p < in.parts(); ++p) {
      mix<lanes, most_rows>({entries_.data(), columns_, in.count, in.part(p), in.width()},
                            out.count, out.part(p));
    }
  });
}

}  // namespace ahat::detail
