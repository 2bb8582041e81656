#include "operators/modes/symbol_checks.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/parallel.hpp"
#include "ahat/error.hpp"

#include "domains/geometry.hpp"

namespace ahat::detail {
namespace {

using WaveVector = FourierSymbol::WaveVector;

/// A real part below this fraction of the modulus is rounding, as in exp(iπ/2) or (ik)^5. Its
/// effect on a mode is no larger than that of rounding the mode's phase.
constexpr double rounding_of_symbols = 8 * std::numeric_limits<double>::epsilon();

/// The growth counts as bounded if no finer grid would have more than this times as much. So a
/// symbol may level off, as k²/(1 + k²) does.
constexpr double allowed_rise = 1.1;

/// The finer grids have up to 2^octaves times as many points along each axis. Further out, terms
/// that cancel would leave too much rounding.
constexpr int octaves = 16;
constexpr int grids_per_octave = 4;

/// The largest of some values, and the first wave that has it.
struct Peak {
  void offer(double other_value, std::size_t other_wave) {
    if (other_value > value || (other_value == value && other_wave < wave)) {
      *this = {other_value, other_wave};
    }
  }

  bool is_found() const { return value > -HUGE_VAL; }

  double value = -HUGE_VAL;
  std::size_t wave = 0;
};

/// The waves of a grid in an order that begins with the longest and does not depend on ranks. A
/// periodic axis has each k with both signs, also at the Nyquist mode, and any other has k ≥ 0.
class WaveList {
 public:
  explicit WaveList(const GridSymbol& symbol) : symbol_(symbol) {
    for (const Axis& axis : symbol.axes()) {
      const bool repeats_last = axis.boundary == Boundary::periodic && axis.points % 2 == 0;
      size_ *= counts_.emplace_back(axis.points + (repeats_last ? 1 : 0));
    }
  }

  /// From `first` on. The last wave is repeated to fill a tile.
  Waves tile_from(std::size_t first) const {
    GridSymbol::Modes modes{};
    std::array<std::array<bool, max_axes>, tile_points> is_negative{};
    for (std::size_t j = 0; j < tile_points; ++j) {
      std::size_t rest = std::min(first + j, size_ - 1);
      for (std::size_t a = counts_.size(); a-- > 0; rest /= counts_[a]) {
        const std::size_t index = rest % counts_[a];
        const Boundary boundary = symbol_.axes()[a].boundary;
        modes[j][a] = boundary == Boundary::periodic    ? (index + 1) / 2
                      : boundary == Boundary::dirichlet ? index + 1
                                                        : index;
        is_negative[j][a] = boundary == Boundary::periodic && index > 0 && index % 2 == 0;
      }
    }
    Waves waves = symbol_.waves_of(modes);
    for (std::size_t a = 0; a < counts_.size(); ++a) {
      for (std::size_t j = 0; j < tile_points; ++j) waves.k[a][j] *= is_negative[j][a] ? -1 : 1;
    }
    return waves;
  }

  /// The last wave, which is the shortest along every axis.
  WaveVector shortest() const { return tile_from(size_ - 1).at(0); }

  std::string describe(std::size_t wave) const {
    const WaveVector k = tile_from(wave).at(0);
    std::string text;
    for (std::size_t a = 0; a < counts_.size(); ++a) {
      text += fmt::format("{}k{} = {:g}", a > 0 ? ", " : "", "xyz"[a], k[a]);
    }
    return text;
  }

  /// Calls offer(peaks, number of the first wave, waves) for each tile, and joins the peaks of all
  /// threads and ranks.
  template <std::size_t n, class Offer>
  std::array<Peak, n> survey(const Layout& layout, const Offer& offer) const {
    const Ranks& ranks = layout.ranks();
    const LocalRange tiles = ranks.local_range((size_ + tile_points - 1) / tile_points);
    std::vector<std::array<Peak, n>> of_threads(layout.threads());
    parallel_for(tiles.count, layout.threads(), [&](std::size_t item, int thread) {
      const std::size_t first = (tiles.first + item) * tile_points;
      std::array<Peak, n> own = of_threads[thread];
      offer(own, first, tile_from(first));
      of_threads[thread] = own;
    });
    std::array<Peak, n> peaks;
    for (std::size_t p = 0; p < n; ++p) {
      Peak own;
      for (const auto& found : of_threads) own.offer(found[p].value, found[p].wave);
      peaks[p].value = ranks.largest(own.value);
      const auto wave = static_cast<double>(own.value == peaks[p].value ? own.wave : size_);
      peaks[p].wave = static_cast<std::size_t>(-ranks.largest(-wave));
    }
    return peaks;
  }

 private:
  const GridSymbol& symbol_;
  std::vector<std::size_t> counts_;
  std::size_t size_ = 1;
};

/// Within a factor √2 of the modulus, and cheaper.
double size_of(Complex z) { return std::max(std::abs(z.real()), std::abs(z.imag())); }

/// The size of σ on long waves, against which its asymmetry near a zero is measured.
double typical_size(const GridSymbol& symbol) {
  constexpr double between_modes = 1.324;
  WaveVector k{};
  for (std::size_t a = 0; a < symbol.axes().size(); ++a) {
    const Axis& axis = symbol.axes()[a];
    if (axis.points > 1) k[a] = between_modes * wave_number(axis, 1);
  }
  const double size = size_of(symbol.sigma()(k));
  return std::isfinite(size) ? size : 0;
}

/// Re (c λ + σ), and the rounding that it may have.
struct RealPart {
  RealPart(Complex c_lambda, Complex sigma)
      : value(c_lambda.real() + sigma.real()),
        rounding(rounding_of_symbols * (std::abs(c_lambda.real()) + size_of(sigma))) {}

  double growth() const { return value > rounding || value == HUGE_VAL ? value : 0; }

  double value;
  double rounding;
};

/// A grid that is s times as fine has the wave s k, with the eigenvalue s² λ, in every scheme.
bool rises_beyond(const GridSymbol& symbol, const Waves& waves, double growth) {
  for (int grid = 1; grid <= octaves * grids_per_octave; ++grid) {
    const double s = std::exp2(static_cast<double>(grid) / grids_per_octave);
    WaveVector k = waves.at(0);
    for (double& component : k) component *= s;
    const RealPart finer(s * s * waves.eigenvalues[0], symbol.sigma()(k));
    if (finer.growth() > allowed_rise * growth) return true;
  }
  return false;
}

}  // namespace

void require_valid(const GridSymbol& symbol, const Layout& layout, bool is_real) {
  enum Fault { not_finite, not_hermitian, not_even, faults = not_even + max_axes };
  const std::vector<Axis>& axes = symbol.axes();
  const WaveList list(symbol);
  const double floor = typical_size(symbol);
  const auto found = list.survey<faults>(layout, [&](auto& peaks, std::size_t first, Waves waves) {
    const SymbolValues sigma(symbol.sigma(), waves);
    const auto compare = [&](int fault, double imaginary_sign) {
      const SymbolValues other(symbol.sigma(), waves);
      for (std::size_t j = 0; j < tile_points; ++j) {
        const double gap = std::abs(other.re[j] - sigma.re[j]) +
                           std::abs(imaginary_sign * other.im[j] - sigma.im[j]);
        const double allowed = FourierSymbol::symmetry_tolerance * 2 * (size_of(sigma[j]) + floor);
        if (!(gap <= allowed)) peaks[fault].offer(1, first + j);
      }
    };
    for (std::size_t j = 0; j < tile_points; ++j) {
      const bool is_finite = std::isfinite(sigma.re[j]) && std::isfinite(sigma.im[j]);
      if (!is_finite) peaks[not_finite].offer(1, first + j);
    }
    for (int a = 0; a < std::ssize(axes); ++a) {
      if (axes[a].boundary == Boundary::periodic) continue;
      waves.mirror(a);
      compare(not_even + a, 1);
      waves.mirror(a);
    }
    for (int a = 0; a < std::ssize(axes); ++a) waves.mirror(a);
    if (is_real) compare(not_hermitian, -1);
  });

  if (const Peak& fault = found[not_finite]; fault.is_found()) {
    const bool is_mean = list.tile_from(fault.wave).at(0) == WaveVector{};
    throw InputError(fmt::format(
        "the symbol is not finite at {}{}", list.describe(fault.wave),
        is_mean ? ": give the mean a factor of its own, as in where(k2 == 0, 0, …)" : ""));
  }
  for (std::size_t a = 0; a < axes.size(); ++a) {
    if (!found[not_even + a].is_found()) continue;
    throw InputError(fmt::format(
        "the symbol must be even in k{0}, since the axis {0} has walls, and it is not at {1}: make "
        "the axis periodic, or write the odd terms with d{0}() in the source",
        "xyz"[a], list.describe(found[not_even + a].wave)));
  }
  if (found[not_hermitian].is_found()) {
    throw InputError(
        fmt::format("a real field needs symbol(−k) = conj symbol(k), which fails at {}: even terms "
                    "must be real and odd ones imaginary, as in -k2 - i*kx",
                    list.describe(found[not_hermitian].wave)));
  }
}

SymbolRange range_of(const GridSymbol& symbol, const Layout& layout) {
  enum Measure { growth, loss, decay, frequency, edge, measures = edge + max_axes };
  const std::vector<Axis>& axes = symbol.axes();
  const WaveList list(symbol);
  const WaveVector shortest = list.shortest();
  const auto found =
      list.survey<measures>(layout, [&](auto& peaks, std::size_t first, const Waves& waves) {
        const SymbolValues sigma(symbol.sigma(), waves);
        for (std::size_t j = 0; j < tile_points; ++j) {
          const RealPart real(waves.eigenvalues[j], sigma[j]);
          peaks[growth].offer(real.growth(), first + j);
          peaks[loss].offer(-(real.value + real.rounding), first + j);
          peaks[decay].offer(-real.value, first + j);
          peaks[frequency].offer(std::abs(waves.eigenvalues[j].imag() + sigma.im[j]), first + j);
          for (std::size_t a = 0; a < axes.size() && real.growth() > 0; ++a) {
            const bool is_shortest = std::abs(waves.k[a][j]) == std::abs(shortest[a]);
            if (is_shortest && axes[a].points > 1) peaks[edge + a].offer(real.value, first + j);
          }
        }
      });

  const double most = found[growth].value;
  for (std::size_t a = 0; a < axes.size(); ++a) {
    const Peak& peak = found[edge + a];
    if (!peak.is_found() || !rises_beyond(symbol, list.tile_from(peak.wave), most)) continue;
    throw InputError(fmt::format(
        "the equation is ill-posed: with this symbol the rate of growth rises up to the grid's "
        "shortest waves, and is {:g} at {}. Check the symbol's sign. If a term of higher order is "
        "meant to damp short waves, use enough points for it to do so",
        peak.value, list.describe(peak.wave)));
  }
  return {.growth = most,
          .is_lossless = !symbol.is_damped() && found[loss].value + most <= 0,
          .radius = std::hypot(found[decay].value + most, found[frequency].value)};
}

}  // namespace ahat::detail
