#include "run/album.hpp"

#include <algorithm>

namespace ahat::app {
namespace {

constexpr std::int64_t max_row_intervals = 250;

double fraction(std::int64_t part, std::int64_t whole) {
  return part > 0 ? static_cast<double>(part) / static_cast<double>(whole) : 0;
}

/// A flat mesh often comes with a column of zeros for z.
bool extends_along(const Space& space, int axis) {
  if (const Grid* grid = space.grid()) return grid->axes()[axis].points > 1;
  const auto x = space.mesh()->nodes.col(axis);
  return x.minCoeff() < x.maxCoeff();
}

}  // namespace

double Snapshots::time_of(std::int64_t snapshot) const {
  return end * fraction(snapshot, intervals);
}

std::int64_t Snapshots::row_of(std::int64_t snapshot) const {
  const std::int64_t rows = std::min(intervals, max_row_intervals);
  return snapshot > 0 ? (2 * snapshot * rows + intervals) / (2 * intervals) : 0;
}

double Snapshots::time_of_row(std::int64_t row) const {
  return end * fraction(row, row_of(intervals));
}

std::unique_ptr<Album> open_album(const Space& space, const Snapshots& snapshots,
                                  const std::string& label) {
  std::vector<int> axes;
  for (int axis = 0; axis < space.domain().dimension(); ++axis) {
    if (extends_along(space, axis)) axes.push_back(axis);
  }
  if (axes.size() > 1) return open_plane_album(space, axes, snapshots, label);
  const int fallback = space.grid() != nullptr ? 0 : -1;
  return open_line_album(space, axes.empty() ? fallback : axes.front(), snapshots, label);
}

std::vector<Strip> strips_of(Index points, Index most) {
  const Index count = std::min(points, most);
  std::vector<Strip> strips;
  for (Index k = 0; k < count; ++k) {
    strips.push_back({k * points / count, (k + 1) * points / count - 1});
  }
  return strips;
}

std::vector<double> centres_of(const std::vector<Strip>& strips, const Vector<double>& x) {
  std::vector<double> centres;
  centres.reserve(strips.size());
  for (const auto [first, last] : strips) centres.push_back((x[first] + x[last]) / 2);
  return centres;
}

}  // namespace ahat::app
