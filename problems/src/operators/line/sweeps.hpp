#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <vector>

#include "ahat/detail/layout.hpp"
#include "ahat/detail/linear_operator.hpp"

#include "operators/line/strands.hpp"
#include "operators/recurrence.hpp"

namespace ahat::detail {

/// Solves (d_k − q_k δ²) x_k = r_k on a line, for several systems at once, by their Recurrences.
///
/// A sweep is serial. To fill the vector lanes, each strand sweeps forward from zero. The true
/// starting value only adds a multiple of w^j. It is found from the strands' ends, and the back
/// sweep applies the correction.
class Sweeps {
 public:
  Sweeps(const Layout& layout, const Axis& axis, int systems);

  void factor(std::size_t k, Tridiagonal system);
  void solve(TileVisitor fill, TileVisitor take);

  /// The tile that `fill` will be given. A caller may write r into it beforehand.
  Tile input(std::size_t tile) { return forward_[tile]; }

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

  struct System {
    Row y;       ///< the forward sweep's last values; afterwards, what enters each strand
    Row moment;  ///< Σ w^j y_j
    Row x;       ///< the back sweep's last values
    Complex w;
    Complex inverse_pivot;
    Ends ends;
    std::array<Complex, Strands::rows_per_tile + 1> power;  ///< w^row
    std::vector<Complex> tile_power;                        ///< w^(first row of a tile)
    std::array<Response, 2> response;                       ///< of a shorter and a longer strand
  };

  const Response& response(const System& system, std::size_t strand) const {
    return system.response[strand < strands_.longer ? 1 : 0];
  }
  void sweep_forward(std::size_t tile, Tile r);
  void join_strands(System& system) const;
  void sweep_back(std::size_t tile, ConstTile y, Tile x);

  Layout layout_;
  Axis axis_;
  Strands strands_;
  std::vector<System> systems_;
  Fields forward_;
};

}  // namespace ahat::detail
