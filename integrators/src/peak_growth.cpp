#include "peak_growth.hpp"

#include <algorithm>
#include <cmath>

#include "ahat/detail/simd.hpp"

namespace ahat::detail {

bool peak_grows_faster(const Layout& layout, const Fields& u, const Fields& linear,
                       const Fields& gamma, double limit) {
  const double excess = layout.largest([&](std::size_t tile) {
    // The sum of the parts beyond the limit is cheaper than a maximum, and nearly always 0.
    const ConstTile rates = gamma[tile];
    return sum_packs(rates.size(), [=](auto at) {
      return at(rates.re) - limit + magnitude(at(rates.re) - limit);
    });
  });
  if (!(excess > 0)) return false;

  const auto peak_in = [&](std::size_t tile) {
    const double* x = u[tile].re;
    return std::ranges::max_element(x, x + layout.points_in(tile), {},
                                    [](double value) { return std::abs(value); }) -
           x;
  };
  const double peak =
      layout.largest([&](std::size_t tile) { return std::abs(u[tile].re[peak_in(tile)]); });
  return limit <= layout.largest([&](std::size_t tile) {
    const auto j = peak_in(tile);
    const double value = u[tile].re[j];
    double growth = 0;
    for (int i = 0; peak > 0 && std::abs(value) == peak && i < gamma.count(); ++i) {
      growth = std::max(growth, gamma[tile].field(i).re[j] + linear[tile].re[j] / value);
    }
    return growth;
  });
}

}  // namespace ahat::detail
