#include "render/level_set.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

namespace ahat::detail::reports {
namespace {

using Node = std::pair<int, int>;
using Crossing = std::pair<Node, Node>;  // an edge of the grid, from its inner to its outer node

/// The field's grid, within a ring of outer nodes that lie on its border and close every loop.
class PaddedGrid {
 public:
  explicit PaddedGrid(const Region& region) : region_(region) {}

  int columns() const { return static_cast<int>(region_.field.x.size()); }
  int rows() const { return static_cast<int>(region_.field.y.size()); }
  bool inside(Node node) const { return value(node) <= region_.level; }

  Point locate(const Crossing& crossing) const {
    const auto& [inner, outer] = crossing;
    const double fraction = (region_.level - value(inner)) / (value(outer) - value(inner));
    const double t = std::isfinite(value(outer)) && std::isfinite(fraction) ? fraction : 0.5;
    const Point a = position(inner);
    const Point b = position(outer);
    return {std::lerp(a.x, b.x, t), std::lerp(a.y, b.y, t)};
  }

 private:
  double value(Node node) const {
    const auto [i, j] = node;
    return i < 0 || j < 0 || i == columns() || j == rows() ? NAN : region_.field.at(i, j);
  }

  Point position(Node node) const {
    return {region_.field.x[std::clamp(node.first, 0, columns() - 1)],
            region_.field.y[std::clamp(node.second, 0, rows() - 1)]};
  }

  const Region& region_;
};

/// Joins each edge by which a walk round the cell leaves the region to the next by which it enters.
void link_cell(const PaddedGrid& grid, int i, int j, std::map<Crossing, Crossing>& next) {
  const std::array<Node, 4> corners{{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}}};
  const auto corner = [&](int k) { return corners[k % 4]; };
  for (int k = 0; k < 4; ++k) {
    if (!grid.inside(corner(k)) || grid.inside(corner(k + 1))) continue;
    int entry = k + 2;
    while (!grid.inside(corner(entry))) ++entry;
    next[{corner(k), corner(k + 1)}] = {corner(entry), corner(entry - 1)};
  }
}

}  // namespace

std::vector<std::vector<Point>> outline(const Region& region) {
  const PaddedGrid grid(region);
  std::map<Crossing, Crossing> next;
  for (int j = -1; j < grid.rows(); ++j) {
    for (int i = -1; i < grid.columns(); ++i) link_cell(grid, i, j, next);
  }
  std::vector<std::vector<Point>> loops;
  while (!next.empty()) {
    std::vector<Point>& loop = loops.emplace_back();
    for (auto link = next.extract(next.begin()); link; link = next.extract(link.mapped())) {
      loop.push_back(grid.locate(link.key()));
    }
  }
  return loops;
}

}  // namespace ahat::detail::reports
