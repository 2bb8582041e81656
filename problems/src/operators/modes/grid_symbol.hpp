#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <vector>

#include "ahat/axis.hpp"

#include "domains/medium.hpp"
#include "fourier_symbol.hpp"
#include "operators/modes/mode_basis.hpp"

namespace ahat::detail {

/// The wave vectors of a tile of modes, and for each the eigenvalue of the second derivatives.
struct Waves {
  FourierSymbol::WaveVector at(std::size_t j) const { return {k[0][j], k[1][j], k[2][j]}; }

  /// Changes the sign of each k along an axis.
  void mirror(int axis);

  alignas(64) double k[3][tile_points] = {};
  Complex eigenvalues[tile_points] = {};
};

/// The values of a symbol on Waves.
struct SymbolValues {
  SymbolValues(const FourierSymbol& symbol, const Waves& waves);

  Complex operator[](std::size_t j) const { return {re[j], im[j]}; }

  alignas(64) double re[tile_points];
  alignas(64) double im[tile_points];
};

/// The function Σ c_a λ_a + σ(k) of the modes of a grid, with λ_a the scheme's eigenvalue of the
/// second derivative along an axis.
class GridSymbol {
 public:
  GridSymbol(std::vector<Axis> axes, Scheme scheme, const AxisCoefficients& c, FourierSymbol sigma);

  const std::vector<Axis>& axes() const { return axes_; }
  bool is_damped() const {
    return std::ranges::any_of(c_, [](Complex c) { return c.real() != 0; });
  }
  const FourierSymbol& sigma() const { return sigma_; }

  using Modes = std::array<Mode, tile_points>;

  Waves waves_of(const Modes& modes) const;

  /// A Nyquist mode gets the mean over both signs of k, so that real fields stay real.
  void evaluate(const Modes& modes, double* re, double* im) const;

 private:
  struct AxisWave {
    double k;
    Complex eigenvalue;  ///< c λ
  };

  SymbolValues mean_from(std::size_t axis, const Modes& modes, const Waves& waves) const;

  std::vector<Axis> axes_;
  AxisCoefficients c_;
  FourierSymbol sigma_;
  std::vector<std::vector<AxisWave>> waves_;  ///< by axis and mode
};

}  // namespace ahat::detail
