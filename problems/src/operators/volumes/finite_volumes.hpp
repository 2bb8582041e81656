#pragma once

#include <memory>
#include <vector>

#include "domains/medium.hpp"

namespace ahat::detail {

class GridSpace;

/// The operator of a medium with these walls. Two neighbours are linked by their halves in series,
/// which is exact for steady layers that meet on the faces of cells.
std::shared_ptr<const LinearOperator> finite_volumes(const GridSpace& grid, const Medium& medium,
                                                     const std::vector<WallCoupling>& walls);

}  // namespace ahat::detail
