#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <vector>

#include "ahat/detail/layout.hpp"
#include "ahat/detail/operator.hpp"

#include "line/line.hpp"

namespace ahat::detail {

/// Solves (1 − q_k δ²) x_k = r_k on a line, for several q_k at once.
///
/// With w the root of q (1 − w)² = w inside the unit circle, the system splits into two sweeps,
///
///     y_j = r_j + w y_{j−1},     x_j = (1 − w)² y_j + w x_{j+1},
///
/// so its factors are one number, whose rounding moves q by only √q units in the last place.
///
/// A sweep waits on its last result; to fill the vector lanes, each
/// strand sweeps forward from zero. What should have entered it only adds a multiple of w^j, and
/// is found from the strands' ends before the back sweep, which takes the correction in.
class Sweeps {
 public:
  Sweeps(const Layout& layout, int systems);

  void factor(std::size_t system, std::complex<double> q);
  void solve(TileVisitor fill, TileVisitor take);

 private:
  using Complex = std::complex<double>;

  /// A complex number for each strand.
  struct Row {
    alignas(64) double re[Strands::count];
    alignas(64) double im[Strands::count];

    Complex operator[](std::size_t s) const { return {re[s], im[s]}; }
    void set(std::size_t s, Complex z) {
      re[s] = z.real();
      im[s] = z.imag();
    }
  };

  /// How a strand of length ℓ answers the y that enters it.
  struct Response {
    Complex through;  ///< w^ℓ, in its last y
    Complex echo;     ///< Σ_{j<ℓ} w^(2j+1), in its moment
  };

  struct System {
    Row y;       ///< the forward sweep's last values; afterwards, what enters each strand
    Row moment;  ///< Σ w^j y_j
    Row x;       ///< the back sweep's last values
    Complex w;
    Complex gain;                                           ///< (1 − w)²
    std::array<Complex, Strands::rows_per_tile + 1> power;  ///< w^row
    std::vector<Complex> tile_power;                        ///< w^(first row of a tile)
    std::array<Response, 2> response;                       ///< of a shorter and a longer strand
  };

  void sweep_forward(std::size_t tile, Tile r);
  void join_strands(System& system) const;
  void sweep_back(std::size_t tile, ConstTile y, Tile x);

  Layout layout_;
  Strands strands_;
  std::vector<System> systems_;
  Fields forward_;
};

}  // namespace ahat::detail
