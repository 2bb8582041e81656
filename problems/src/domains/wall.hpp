#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "domains/points.hpp"

namespace ahat::detail {

/// Where Dirichlet data are taken, and how they enter the Laplacian: the value at point k of the
/// wall adds links[k].weight times itself to Δu at one point of the Space.
struct Wall {
  struct Link {
    std::size_t position;  ///< of that point: tile · tile_points + place
    double weight;
    int axis;
    int side;  ///< −1 if the wall lies below that point, and 1 if above
  };

  std::shared_ptr<const Points> points;  ///< in the natural order
  std::vector<Link> links;               ///< by ascending position
  double cell = 0;                       ///< the volume that a point of the Space stands for
};

}  // namespace ahat::detail
