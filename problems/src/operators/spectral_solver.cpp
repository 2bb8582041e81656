#include "operators/spectral_solver.hpp"

#include <algorithm>

namespace ahat::detail {
namespace {

/// Some planes of a packed tile, as real fields.
template <class Double>
BasicTile<Double> planes(BasicTile<Double> tile, int first, int count) {
  return {tile.re + first * tile_points, nullptr, count};
}

}  // namespace

SpectralSolver::SpectralSolver(std::complex<double> coefficient, int systems)
    : coefficient_(coefficient), laplacians_(std::max(systems, 1)), resolvents_(systems) {}

/// Δ is real, so any two planes pass through it as one complex field.
void SpectralSolver::apply(const Fields& in, Fields& out) {
  const int total = in.parts() * in.count();
  for (int first = 0; first < total; first += 2 * capacity()) {
    const int count = std::min(2 * capacity(), total - first);
    filter(
        std::span(laplacians_).first((count + 1) / 2),
        [&](std::size_t tile, Tile values) {
          copy(planes(in[tile], first, count), planes(values, 0, count));
          clear(planes(values, count, count % 2));
        },
        [&](std::size_t tile, Tile values) {
          copy(planes(values, 0, count), planes(out[tile], first, count));
          if (first + count == total) scale(coefficient_, out[tile]);
        });
  }
}

void SpectralSolver::factor(std::span<const std::complex<double>> shifts) {
  for (std::size_t k = 0; k < shifts.size(); ++k) {
    resolvents_[k] = {Symbol::Kind::resolvent, shifts[k] * coefficient_};
  }
}

}  // namespace ahat::detail
