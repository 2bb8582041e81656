#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "domains/points.hpp"

namespace ahat::detail {

/// All Dirichlet walls of a grid, as a difference across them sees them: the value at point k of
/// the wall adds links[k].weight times itself to Δu at one point of the Space.
struct Wall {
  struct Link {
    std::size_t position;  ///< of that point: tile · tile_points + place
    double weight;
    int axis;
    int side;  ///< −1 if the wall lies below that point, and 1 if above
  };

  std::shared_ptr<const Points> points;  ///< in the natural order
  std::vector<Link> links;               ///< by ascending position
};

}  // namespace ahat::detail
