#include "operators/line/band_ldlt.hpp"

#include <algorithm>

#include "operators/mesh/lanes.hpp"
#include "operators/mesh/stable_multiplier.hpp"
#include "operators/packs.hpp"

namespace ahat::detail {
namespace {

/// Calls kernel(Lanes, Width) with the bandwidth as a constant, so that the rows which a column
/// acts on stay in registers.
template <class Kernel>
void dispatch_band(int lanes, std::size_t bandwidth, const Kernel& kernel) {
  dispatch_lanes(lanes, [&](const auto& number) {
    if (bandwidth == 1) return kernel(number, Width<1>{});
    if (bandwidth == 2) return kernel(number, Width<2>{});
    return kernel(number, Width<4>{});
  });
}

template <int band, class Number>
void eliminate_band(const BandSystems& systems, const Number& sigma, Number* l, Number* inverses) {
  using Multiplier = typename Number::Multiplier;
  const BandMatrix& K = systems.K;
  const Number one = Number::from([](int) { return 1.0; });
  const Number tau = sigma * Multiplier(systems.q);

  // What the columns before j have added to row sum j + c, and to the entry (j + c + 1 + r, j + c).
  Number sum_update[band + 1];
  Number update[band + 1][band];
  for (std::size_t j = 0; j < K.size(); ++j, l += band) {
    Number sum{one.parts + K.row_sum(j) * tau.parts};
    sum -= sigma * Multiplier(systems.d[j]);
    sum += sum_update[0];
    Number pivot = sum;
    Number column[band];
    unroll<band>([&](std::size_t r) {
      column[r] = {update[0][r].parts + K.below(j, r + 1) * tau.parts};
      pivot -= column[r];
    });
    const Number inverse = inverses[j] = pivot.reciprocal();
    unroll<band>([&](std::size_t c) {
      const Number multiplier = l[c] = inverse * Multiplier(column[c]);
      sum_update[c] = sum_update[c + 1];
      sum_update[c] -= multiplier * Multiplier(sum);
      unroll<band>([&](std::size_t r) {
        update[c][r] = update[c + 1][r];
        if (c + 1 + r < band) update[c][r] -= multiplier * Multiplier(column[c + 1 + r]);
      });
    });
  }
}

template <int band, class Number>
void substitute_band(std::size_t size, const Number* l, const Number* inverses, Number* x) {
  using Multiplier = typename Number::Multiplier;
  Number ahead[band + 1];  // rows j to j + band of L⁻¹x, as far as they are known
  std::copy_n(x, band, ahead);
  for (std::size_t j = 0; j < size; ++j) {
    const Number y = ahead[0];
    ahead[band] = x[j + band];
    unroll<band>([&](std::size_t r) {
      ahead[r] = ahead[r + 1];
      ahead[r] -= y * Multiplier(l[j * band + r]);
    });
    x[j] = y * Multiplier(inverses[j]);
  }

  Number known[band + 1];  // rows j + 1 to j + band of the solution
  for (std::size_t j = size; j-- > 0;) {
    Number value = x[j];
    unroll<band>([&](std::size_t from_end) {
      const std::size_t r = band - 1 - from_end;
      value -= known[r] * Multiplier(l[j * band + r]);
      known[r + 1] = known[r];
    });
    x[j] = known[0] = value;
  }
}

}  // namespace

BandLdlt::BandLdlt(std::size_t size, std::size_t bandwidth, int lanes)
    : size_(size),
      bandwidth_(bandwidth),
      lanes_(lanes),
      multipliers_(2 * size * bandwidth * lanes, Use::on_demand),
      inverse_pivots_(2 * size * lanes, Use::on_demand) {}

bool BandLdlt::factor(const BandSystems& systems, std::span<const std::complex<double>> shifts) {
  dispatch_band(lanes_, bandwidth_, [&]<class Number, int band>(const Number&, Width<band>) {
    const Number sigma =
        Number::from([&](int k) { return k < std::ssize(shifts) ? shifts[k] : 0.0; });
    eliminate_band<band>(systems, sigma, Number::in(multipliers_.data()),
                         Number::in(inverse_pivots_.data()));
  });
  const std::span<const double> l(multipliers_.data(), 2 * size_ * bandwidth_ * lanes_);
  return dispatch([&](auto) {
    return std::ranges::count_if(l, is_stable_multiplier) == std::ssize(l);  // all_of is scalar
  });
}

void BandLdlt::solve(double* x) const {
  dispatch_band(lanes_, bandwidth_, [&]<class Number, int band>(const Number&, Width<band>) {
    substitute_band<band>(size_, Number::in(multipliers_.data()),
                          Number::in(inverse_pivots_.data()), Number::in(x));
  });
}

}  // namespace ahat::detail
