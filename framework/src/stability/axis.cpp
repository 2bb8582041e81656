#include "stability/axis.hpp"

#include <algorithm>
#include <array>
#include <numbers>

namespace ahat::detail {

namespace {

/// Golden-section search between two neighbours that are lower than the top.
Sample climb(const AxisFunction& f, Float left, Sample top, Float right) {
  for (int step = 0; step < 18; ++step) {
    const bool rightwards = right - top.y > top.y - left;
    const Float y = top.y + ((rightwards ? right : left) - top.y) * (2 - std::numbers::phi);
    Sample probe{y, f(y)};
    if (probe.value > top.value) {
      (rightwards ? left : right) = top.y;
      top = std::move(probe);
    } else {
      (rightwards ? right : left) = y;
    }
  }
  return top;
}

}  // namespace

std::vector<Float> axis_grid(const std::vector<ComplexFloat>& poles, long bits, double phase_step) {
  if (poles.empty()) return axis_grid({{1, 0}}, bits, phase_step);
  Float farthest;
  for (const ComplexFloat& z : poles) farthest = std::max(farthest, abs(z.re) + abs(z.im));

  std::vector<Float> grid;
  for (Float y(0, bits); y < ldexp(farthest, 16);) {
    grid.push_back(y);
    Float nearest = ldexp(farthest, 32);
    Float phase_rate;
    for (const ComplexFloat& z : poles) {
      const Float across = abs(z.re.sign() != 0 ? z.re : ldexp(z.im, -20)).with_bits(53);
      const Float along = (y - z.im).with_bits(53);
      const Float squared_distance = across * across + along * along;
      nearest = std::min(nearest, sqrt(squared_distance));
      phase_rate += 2 * across / squared_distance;
    }
    y += phase_step * std::min(0.6 * nearest, 1 / phase_rate);
  }
  return grid;
}

std::vector<Sample> sample_with_peaks(const AxisFunction& f, const std::vector<Float>& grid,
                                      double fraction) {
  std::vector<Sample> samples;
  samples.reserve(grid.size());
  for (const Float& y : grid) samples.push_back({y, f(y)});

  const Float threshold = fraction * highest(samples).value;
  for (std::size_t k = 0; k + 1 < grid.size(); ++k) {
    const Sample& before = samples[k == 0 ? 0 : k - 1];
    const Sample& after = samples[k + 1];
    const Float& value = samples[k].value;
    const bool level = value - std::min(before.value, after.value) <= 1e-9 * abs(value);
    if (level || value < std::max(before.value, after.value)) continue;
    if (fraction > 0 && value < threshold) continue;
    samples.push_back(climb(f, before.y, samples[k], after.y));
  }
  std::ranges::sort(samples, [](const Sample& a, const Sample& b) { return a.y < b.y; });
  return samples;
}

Sample highest(const std::vector<Sample>& samples) {
  return std::ranges::max(samples, [](const auto& a, const auto& b) { return a.value < b.value; });
}

long precision_of(const std::vector<ComplexFloat>& poles) {
  long bits = 128;
  for (const ComplexFloat& z : poles) bits = std::max(bits, z.re.bits());
  return bits;
}

Float squared_modulus(const std::vector<Float>& p, const Float& y) {
  const Float z_squared = -(y * y);
  std::array<Float, 2> even_and_odd;
  for (auto k = p.size(); k-- > 0;) even_and_odd[k % 2] = even_and_odd[k % 2] * z_squared + p[k];
  const auto& [even, odd] = even_and_odd;
  return even * even - z_squared * odd * odd;
}

}  // namespace ahat::detail
