#pragma once

#include <complex>
#include <span>

#include "ahat/detail/linear_operator.hpp"

namespace ahat::detail {

/// Solves the systems I − σ_k (L + J) of several fields, exactly or nearly. J is a matrix at each
/// point, held in fields with the shape of a state: field j is its column j.
class CoupledSystems {
 public:
  virtual ~CoupledSystems() = default;

  virtual void factor(std::span<const std::complex<double>> shifts, const Fields& J) = 0;
  virtual bool costly_to_factor() const = 0;

  /// As Resolvent::solve().
  virtual void solve(TileVisitor fill, TileVisitor take) = 0;

 protected:
  /// Sets `matrix` to I − σJ at place j of a tile, by rows.
  static void shifted_matrix(ConstTile J, std::size_t j, std::complex<double> sigma,
                             std::complex<double>* matrix) {
    const int m = J.components;
    for (int row = 0; row < m; ++row) {
      for (int column = 0; column < m; ++column) {
        const std::size_t place = (column * m + row) * tile_points + j;
        const std::complex<double> entry(J.re[place], J.parts() == 2 ? J.im[place] : 0);
        matrix[row * m + column] = (row == column ? 1.0 : 0.0) - sigma * entry;
      }
    }
  }
};

}  // namespace ahat::detail
