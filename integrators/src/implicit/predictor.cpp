#include "implicit/predictor.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "ahat/detail/simd.hpp"

namespace ahat::detail {
namespace {

/// z ← w² guess, where w = min(1, limit/|guess|) and the limit is `margin` times |u| + |z|.
///
/// Where the state is near 0, as in the corners of a trap, the increments are mostly rounding
/// errors. Extrapolation magnifies those, and the iteration stops before it has removed them, so
/// without w they would grow from step to step.
void take_plausible(ConstTile guess, ConstTile u, double margin, Tile z) {
  const int last = z.count - 1;
  for_packs(z.width(), [=](auto at) {
    const auto size = [&](ConstTile x) {
      return magnitude(at(x.re)) + magnitude(at(x.part(x.parts() - 1)));
    };
    const auto limit = margin * (size(u) + size(z.field(last))) + 1e-300;
    const auto beyond = size(guess.field(last)) - limit;
    const auto w = limit / (limit + (beyond + magnitude(beyond)) / 2);
    for (int p = 0; p < z.parts(); ++p) {
      for (int i = 0; i < z.count; ++i) {
        at(z.field(i).part(p)) = w * w * at(guess.field(i).part(p));
      }
    }
  });
}

}  // namespace

Predictor::Predictor(const Layout& layout, const StageCoefficients& coefficients)
    : layout_(layout),
      nodes_(coefficients.c),
      differences_(coefficients.A),
      sizes_(nodes_.size()),
      extrapolation_(coefficients.A) {
  // Each knot, with the increment there as a combination of the stages.
  const std::size_t m = nodes_.size();
  std::vector<std::pair<double, std::vector<double>>> table{{1, coefficients.d}};
  for (std::size_t i = m; i-- > 0;) {
    if (std::abs(nodes_[i] - 1) < 1e-6) continue;
    table.emplace_back(nodes_[i], m).second[i] = 1;
  }
  table.emplace_back(0, m);

  for (std::size_t order = 1; order <= m && order < table.size(); ++order) {
    for (std::size_t k = table.size() - 1; k >= order; --k) {
      const double span = table[k].first - table[k - order].first;
      for (std::size_t j = 0; j < m; ++j) {
        table[k].second[j] = (table[k].second[j] - table[k - 1].second[j]) / span;
      }
    }
    knots_.push_back(table[order - 1].first);
    std::ranges::copy(table[order].second, &differences_(static_cast<int>(order) - 1, 0));
  }
}

/// Only the ratios of the sizes matter, so a sample of the tiles will do. Each degree also
/// magnifies whatever the step does not resolve, so it must earn its place by a factor of two.
void Predictor::measure_differences(const Fields& z) {
  std::ranges::fill(sizes_, 0.0);
  Scratch scratch;
  const Tile differences = scratch.tile(z.shape(), z.count());
  layout_.sample(z, [&](ConstTile increments) {
    differences_.apply(increments, differences);
    for (int k = 0; k < z.count(); ++k) sizes_[k] += std::ldexp(norm1(differences.field(k)), k);
  });
  for (double& size : sizes_) size = layout_.ranks().sum(size);
}

void Predictor::extrapolate(const Fields& u, Fields& z, double ratio) {
  const int m = z.count();
  if (m == 0) return;  // explicit Euler
  measure_differences(z);
  const auto degree = static_cast<int>(knots_.size());
  for (int i = 0; i < m; ++i) {
    std::array<double, max_stages> weight{};
    int smallest = 0;
    for (int k = 0; k < degree; ++k) {
      weight[k] = (k > 0 ? weight[k - 1] : 1) * (1 + ratio * nodes_[i] - knots_[k]);
      if (std::abs(weight[k]) * sizes_[k] < std::abs(weight[smallest]) * sizes_[smallest]) {
        smallest = k;
      }
    }
    for (int j = 0; j < m; ++j) {
      extrapolation_(i, j) = 0;
      for (int k = 0; k <= smallest; ++k) extrapolation_(i, j) += weight[k] * differences_(k, j);
    }
  }

  layout_.for_each_tile([&](std::size_t tile) {
    Scratch scratch;
    const Tile guess = scratch.tile(z.shape(), m);
    extrapolation_.apply(z[tile], guess);
    take_plausible(guess, u[tile], 1.5 * std::max(1.0, ratio), z[tile]);
  });
}

}  // namespace ahat::detail
