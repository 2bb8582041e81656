#include "norms.hpp"

#include <algorithm>
#include <cmath>

#include "ahat/detail/simd.hpp"

namespace ahat::detail {
namespace {

/// Whether a sum of squares has lost nothing to underflow or overflow.
bool is_in_range(double squares) { return squares > 1e-280 && squares < 1e280; }

}  // namespace

double norm2(ConstTile x) {
  if (const double squares = dot(x, x); is_in_range(squares)) return std::sqrt(squares);
  const double size = norm1(x);
  if (!std::isnormal(size)) return size;
  double squares = 0;
  for (int p = 0; p < x.parts(); ++p) {
    squares += sum_packs(x.size(), [unit = 1 / size, x = x.part(p)](auto at) {
      return (unit * at(x)) * (unit * at(x));
    });
  }
  return size * std::sqrt(squares);
}

double max_norm(const Layout& layout, const Fields& x) {
  return layout.largest([&](std::size_t tile) {
    const ConstTile values = x[tile];
    return largest_pack(values.parts() * values.size(),
                        [=](auto at) { return magnitude(at(values.re)); });
  });
}

double TiledNorm::total() const {
  const auto squares_over = [&](double unit) {
    return layout_.sum(
        [&](std::size_t tile) { return (norms_[tile] / unit) * (norms_[tile] / unit); });
  };
  if (const double squares = squares_over(1); is_in_range(squares) || std::isnan(squares)) {
    return std::sqrt(squares);
  }
  const double largest = layout_.largest([&](std::size_t tile) { return norms_[tile]; });
  return std::isnormal(largest) ? largest * std::sqrt(squares_over(largest)) : largest;
}

}  // namespace ahat::detail
