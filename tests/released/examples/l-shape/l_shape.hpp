// Linear finite elements on the L-shaped domain: (−1, 1)² without the quadrant x ≥ 0, y ≤ 0, and
// with u = 0 on its boundary.

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <vector>

#include <Eigen/SparseCore>

namespace l_shape {

/// The matrices of the interior nodes.
struct Elements {
  Eigen::SparseMatrix<double> stiffness;
  Eigen::SparseMatrix<double> mass;
  Eigen::SparseMatrix<double> lumped_mass;  ///< a third of the area around each node
  Eigen::MatrixXd coordinates;
};

struct Node {
  Eigen::Vector2d position;
  int unknown = -1;  ///< −1 on the boundary and beyond
};

/// Sums the triangles' matrices.
class Assembly {
 public:
  void add(const std::array<Node, 3>& corners) {
    std::array<Eigen::Vector2d, 3> edge;  // opposite each corner
    for (int a = 0; a < 3; ++a) {
      edge[a] = corners[(a + 2) % 3].position - corners[(a + 1) % 3].position;
    }
    const double area = std::abs(edge[0].x() * edge[1].y() - edge[0].y() * edge[1].x()) / 2;
    for (int a = 0; a < 3; ++a) {
      const int i = corners[a].unknown;
      if (i < 0) continue;
      lumped_mass_.emplace_back(i, i, area / 3);
      for (int b = 0; b < 3; ++b) {
        const int j = corners[b].unknown;
        if (j < 0) continue;
        stiffness_.emplace_back(i, j, edge[a].dot(edge[b]) / (4 * area));
        mass_.emplace_back(i, j, area / (a == b ? 6 : 12));
      }
    }
  }

  Elements finish(const Eigen::MatrixXd& coordinates) const {
    const auto sum = [n = coordinates.rows()](const Entries& entries) {
      Eigen::SparseMatrix<double> matrix(n, n);
      matrix.setFromTriplets(entries.begin(), entries.end());
      return matrix;
    };
    return {sum(stiffness_), sum(mass_), sum(lumped_mass_), coordinates};
  }

 private:
  using Entries = std::vector<Eigen::Triplet<double>>;
  Entries stiffness_;
  Entries mass_;
  Entries lumped_mass_;
};

/// A mesh with `cells` ≥ 2 cells along a unit of length, and (3·cells − 1)(cells − 1) unknowns. A
/// node at distance r from the re-entrant corner moves to r^grading: 1 leaves the mesh uniform, and
/// above 3/2 the corner's singularity no longer lowers the order.
inline Elements assemble(int cells, double grading = 1.6) {
  const int side = 2 * cells + 1;
  std::vector<Node> nodes(static_cast<std::size_t>(side) * side);
  const auto node = [&](int i, int j) -> Node& { return nodes[(j + cells) * side + i + cells]; };

  Eigen::MatrixXd coordinates((3 * cells - 1) * (cells - 1), 2);
  int unknowns = 0;
  for (int j = -cells; j <= cells; ++j) {
    for (int i = -cells; i <= cells; ++i) {
      const int ring = std::max(std::abs(i), std::abs(j));
      const double shrink = std::pow(static_cast<double>(ring) / cells, grading - 1);
      node(i, j).position = Eigen::Vector2d(i, j) / cells * shrink;
      if (ring == cells || (i >= 0 && j <= 0)) continue;
      coordinates.row(unknowns) = node(i, j).position;
      node(i, j).unknown = unknowns++;
    }
  }

  // Each cell is cut along the diagonal that points at the corner.
  Assembly assembly;
  for (int j = -cells; j < cells; ++j) {
    for (int i = -cells; i < (j < 0 ? 0 : cells); ++i) {
      const bool rising = (i < 0) == (j < 0);
      const int from = rising ? i : i + 1;
      const int to = rising ? i + 1 : i;
      assembly.add({node(from, j), node(to, j), node(to, j + 1)});
      assembly.add({node(from, j), node(from, j + 1), node(to, j + 1)});
    }
  }
  return assembly.finish(coordinates);
}

}  // namespace l_shape
