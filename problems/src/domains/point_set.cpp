#include "domains/point_set.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "ahat/detail/parallel.hpp"
#include "ahat/error.hpp"

namespace ahat::detail {

int checked_dimension(const Eigen::MatrixXd& x, Index points) {
  if (x.rows() == 0 && x.cols() == 0) return 0;
  if (x.rows() != points || x.cols() > 3) {
    const bool transposed = x.cols() == points && x.rows() <= 3;
    throw InputError("coordinates",
                     fmt::format("the coordinates are {} × {}: they must have a row of 1 to 3 "
                                 "numbers for each of the {} points{}",
                                 x.rows(), x.cols(), points, transposed ? ". Transpose them" : ""));
  }
  for (Index i = 0; i < x.rows(); ++i) {
    for (Index axis = 0; axis < x.cols(); ++axis) {
      if (std::isfinite(x(i, axis))) continue;
      throw InputError("coordinates",
                       fmt::format("the coordinates are not finite: {} = {} in row {}", "xyz"[axis],
                                   x(i, axis), i + 1));
    }
  }
  return static_cast<int>(x.cols());
}

int PointSet::threads_for(Index nodes) {
  constexpr Index least_per_thread = 4096;  // with fewer, waking a thread costs more than it saves
  return static_cast<int>(std::clamp<Index>(nodes / least_per_thread, 1, available_threads()));
}

PointSet::PointSet(Index points, int threads, const Eigen::MatrixXd& coordinates)
    : Space(
          Layout(points, 1, threads), checked_dimension(coordinates, points),
          [&](std::size_t point, int axis) { return coordinates(static_cast<Index>(point), axis); },
          true) {}

PointSet::PointSet(const Ranks& ranks, LocalRange points, const Eigen::MatrixXd& coordinates)
    : Space(
          Layout(ranks, points, threads_for(static_cast<Index>(points.count))),
          static_cast<int>(coordinates.cols()),
          [&](std::size_t point, int axis) { return coordinates(static_cast<Index>(point), axis); },
          true) {}

}  // namespace ahat::detail
