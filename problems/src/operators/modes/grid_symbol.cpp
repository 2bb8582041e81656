#include "operators/modes/grid_symbol.hpp"

#include <algorithm>
#include <utility>

#include "domains/geometry.hpp"

namespace ahat::detail {

/// Zero stays +0, since atan2 and roots tell −0 from it.
void Waves::mirror(int axis) {
  for (double& component : k[axis]) component = 0 - component;
}

SymbolValues::SymbolValues(const FourierSymbol& symbol, const Waves& waves) {
  const double* const k[] = {waves.k[0], waves.k[1], waves.k[2]};
  symbol(tile_points, k, re, im);
}

GridSymbol::GridSymbol(std::vector<Axis> axes, Scheme scheme, const AxisCoefficients& c,
                       FourierSymbol sigma)
    : axes_(std::move(axes)), c_(c), sigma_(std::move(sigma)) {
  for (const Axis& axis : axes_) {
    std::vector<AxisWave>& along = waves_.emplace_back(period(axis));
    for (std::size_t mode = 0; mode < along.size(); ++mode) {
      along[mode] = {wave_number(axis, mode),
                     c[waves_.size() - 1] * eigenvalue(axis, scheme, mode)};
    }
  }
}

Waves GridSymbol::waves_of(const Modes& modes) const {
  Waves waves;
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    for (std::size_t j = 0; j < tile_points; ++j) {
      const AxisWave& wave = waves_[axis][modes[j][axis]];
      waves.k[axis][j] = wave.k;
      waves.eigenvalues[j] += wave.eigenvalue;
    }
  }
  return waves;
}

void GridSymbol::evaluate(const Modes& modes, double* re, double* im) const {
  const Waves waves = waves_of(modes);
  const SymbolValues sigma = mean_from(0, modes, waves);
  for (std::size_t j = 0; j < tile_points; ++j) {
    re[j] = waves.eigenvalues[j].real() + sigma.re[j];
    im[j] = waves.eigenvalues[j].imag() + sigma.im[j];
  }
}

/// The mean over the signs along this axis and the later ones.
SymbolValues GridSymbol::mean_from(std::size_t axis, const Modes& modes, const Waves& waves) const {
  if (axis == axes_.size()) return {sigma_, waves};
  SymbolValues mean = mean_from(axis + 1, modes, waves);
  const std::size_t turn = waves_[axis].size();
  const auto has_both_signs = [&](const Mode& mode) { return 2 * mode[axis] == turn; };
  if (std::ranges::none_of(modes, has_both_signs)) return mean;
  Waves mirrored = waves;
  mirrored.mirror(static_cast<int>(axis));
  const SymbolValues other = mean_from(axis + 1, modes, mirrored);
  for (std::size_t j = 0; j < tile_points; ++j) {
    if (!has_both_signs(modes[j])) continue;
    mean.re[j] = mean.re[j] / 2 + other.re[j] / 2;
    mean.im[j] = mean.im[j] / 2 + other.im[j] / 2;
  }
  return mean;
}

}  // namespace ahat::detail
