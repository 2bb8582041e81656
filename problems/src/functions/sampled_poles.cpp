// Halving a segment divides the second difference of a smooth function by 4. If the half holds a
// pole, the second difference does not fall, and in the end it grows without bound. So the search
// follows the half with the largest one, at all the points of a tile together.

#include "functions/sampled_poles.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace ahat::detail {
namespace {

/// A point is given up once a halving leaves less than this of its second difference.
constexpr double smooth_decay = 0.45;

/// Or once the second difference is below this fraction of the values, and may be rounding.
constexpr double curvature_noise = 1e-10;

/// At a pole, the second difference grows by `pole_growth` over the second half of the halvings.
/// At a jump it stays as it is.
constexpr int halvings = 40;
constexpr double pole_growth = 16;

using Plane = std::array<double, tile_points>;

double second_difference(double a, double b, double c) { return std::abs(a - 2 * b + c); }

class PoleSampler {
 public:
  PoleSampler(const StagePaths& paths, FunctionRef<void(const double*, double*)> f) : f_(f) {
    const auto [low, high] = paths.extent();
    for (std::size_t j = 0; j < tile_points; ++j) {
      // The padding repeats a point, since f may refuse other states.
      const std::size_t point = std::min(j, paths.points - 1);
      low_[j] = low[point];
      length_[j] = high[point] - low[point];
      follows_[j] = j == point && length_[j] > std::abs(paths.u.re[j]) / 2;
    }
  }

  /// Returns whether some point has a pole.
  bool run() {
    if (!follows_any()) return false;
    poles_.fill(NAN);
    for (const int quarter : {0, 2, 4}) sample(quarter);
    for (std::size_t j = 0; j < tile_points; ++j) {
      follows_[j] &= std::isfinite(values_[0][j] + values_[4][j]) && is_curved(j);
    }
    Plane halfway{};
    for (int k = 0; k < halvings && follows_any(); ++k) {
      for (const int quarter : {1, 3}) sample(quarter);
      for (std::size_t j = 0; j < tile_points; ++j) {
        if (follows_[j]) follows_[j] = halve(j);
        if (k == halvings / 2) halfway[j] = curvature(j);
      }
    }
    for (std::size_t j = 0; j < tile_points; ++j) {
      if (follows_[j] && curvature(j) > pole_growth * halfway[j]) poles_[j] = state(j, 2);
    }
    return std::ranges::any_of(poles_, [](double pole) { return !std::isnan(pole); });
  }

  /// The state at point j's pole, or NaN if it has none.
  double pole(std::size_t j) const { return poles_[j]; }

 private:
  bool follows_any() const { return std::ranges::find(follows_, true) != follows_.end(); }
  double state(std::size_t j, int quarter) const { return low_[j] + length_[j] * quarter / 4; }

  void sample(int quarter) {
    alignas(64) Plane states;
    for (std::size_t j = 0; j < tile_points; ++j) states[j] = state(j, quarter);
    f_(states.data(), values_[quarter].data());
  }

  double curvature(std::size_t j) const {
    return second_difference(values_[0][j], values_[2][j], values_[4][j]);
  }

  bool is_curved(std::size_t j) const {
    return curvature(j) > curvature_noise * (std::abs(values_[0][j]) + std::abs(values_[4][j]));
  }

  /// Moves to the first, middle or last half of the segment. Returns false if the search ends here.
  bool halve(std::size_t j) {
    int best = 0;
    double largest = 0;
    for (int first = 0; first < 3; ++first) {
      if (std::isinf(values_[first + 1][j])) {
        poles_[j] = state(j, first + 1);
        return false;
      }
      const double difference =
          second_difference(values_[first][j], values_[first + 1][j], values_[first + 2][j]);
      if (difference > largest) {
        largest = difference;
        best = first;
      }
    }
    if (largest < smooth_decay * curvature(j)) return false;
    const std::array kept{values_[best][j], values_[best + 1][j], values_[best + 2][j]};
    for (std::size_t k = 0; k < kept.size(); ++k) values_[2 * k][j] = kept[k];
    low_[j] = state(j, best);
    length_[j] /= 2;
    return is_curved(j);
  }

  FunctionRef<void(const double*, double*)> f_;
  Plane low_;
  Plane length_;
  Plane poles_;
  alignas(64) std::array<Plane, 5> values_;  ///< at the quarters of each segment
  std::array<bool, tile_points> follows_;
};

}  // namespace

bool sample_poles(const StagePaths& paths, FunctionRef<void(const double*, double*)> f,
                  Tile found) {
  PoleSampler sampler(paths, f);
  if (!sampler.run()) return false;
  bool any = false;
  for (int i = 0; i < paths.z.count; ++i) {
    for (std::size_t j = 0; j < paths.points; ++j) {
      const double fraction = (sampler.pole(j) - paths.u.re[j]) / paths.z.field(i).re[j];
      if (!(fraction > 0 && fraction < 1)) continue;
      found.field(i).re[j] = 1;
      any = true;
    }
  }
  return any;
}

}  // namespace ahat::detail
