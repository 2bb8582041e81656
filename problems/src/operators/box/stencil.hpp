#pragma once

#include <complex>
#include <cstddef>
#include <optional>
#include <vector>

#include "ahat/axis.hpp"
#include "ahat/detail/layout.hpp"

#include "operators/box/halo.hpp"

namespace ahat::detail {

/// The finite-difference Laplacian of a box, on fields in the natural order.
class Stencil {
 public:
  Stencil(const Layout& layout, const std::vector<Axis>& axes, Scheme scheme);

  /// out = coefficient Δ in.
  void apply(std::complex<double> coefficient, const Fields& in, Fields& out);

 private:
  /// The points whose neighbour in some direction lies beyond an end: in every `period` points,
  /// `stride` of them from `start` on. The neighbour is `sign` times the point `shift` further,
  /// unless it is in a layer of the halo.
  struct Edge {
    std::size_t start;
    std::ptrdiff_t shift = 0;
    double sign = 0;
    std::optional<std::ptrdiff_t> halo_layer{};
  };

  /// One direction along an axis. Away from the edges, the neighbour is the point `shift` further.
  struct Arm {
    double weight;  ///< of the neighbour minus the point
    std::size_t stride;
    std::size_t period;
    std::ptrdiff_t shift;
    std::vector<Edge> edges;
  };

  static Arm arm(const Axis& axis, LocalRange own, std::size_t stride, std::ptrdiff_t distance,
                 double weight);

  template <int lanes>
  const double* neighbours(const Arm& arm, const Plane& plane, std::size_t first, std::size_t phase,
                           double* window) const;

  template <int lanes>
  void laplacian(const Fields& in, std::size_t tile, Tile out) const;

  Layout layout_;
  std::optional<Halo> halo_;  ///< if there are other ranks
  std::vector<Arm> arms_;     ///< in opposite pairs
};

}  // namespace ahat::detail
