#include "report/snapshot_plots.hpp"

#include <algorithm>

namespace ahat::detail::cases {
namespace {

/// A flat mesh often comes with a column of zeros for z.
bool extends_along(const CaseDomain& space, int axis) {
  if (const Grid* grid = space.grid()) return grid->axes()[axis].points > 1;
  const auto x = space.mesh()->nodes.col(axis);
  return x.minCoeff() < x.maxCoeff();
}

}  // namespace

std::unique_ptr<SnapshotPlots> make_snapshot_plots(const CaseDomain& space,
                                                   const SnapshotTimes& snapshots,
                                                   const std::string& label) {
  std::vector<int> axes;
  for (int axis = 0; axis < space.domain().dimension(); ++axis) {
    if (extends_along(space, axis)) axes.push_back(axis);
  }
  if (axes.size() > 1) return make_plane_plots(space, axes, snapshots, label);
  const int fallback = space.grid() != nullptr ? 0 : -1;
  return make_line_plots(space, axes.empty() ? fallback : axes.front(), snapshots, label);
}

std::vector<IndexRange> ranges_of(Index points, Index most) {
  const Index count = std::min(points, most);
  std::vector<IndexRange> ranges;
  for (Index k = 0; k < count; ++k) {
    ranges.push_back({k * points / count, (k + 1) * points / count - 1});
  }
  return ranges;
}

std::vector<double> centres_of(const std::vector<IndexRange>& ranges, const Vector<double>& x) {
  std::vector<double> centres;
  centres.reserve(ranges.size());
  for (const auto [first, last] : ranges) centres.push_back((x[first] + x[last]) / 2);
  return centres;
}

}  // namespace ahat::detail::cases
