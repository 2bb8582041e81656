#include "cube.hpp"

#include <algorithm>
#include <array>

#include <Eigen/LU>

#include "ahat/detail/random.hpp"

namespace petsc_race {
namespace {

constexpr double jitter = 0.4;  ///< of a spacing
constexpr PetscInt most_neighbours = 15;

Eigen::Matrix3Xd jittered_nodes(int n) {
  Eigen::Matrix3Xd nodes(3, n * n * n);
  for (int node = 0; node < nodes.cols(); ++node) {
    for (int axis = 0, rest = node; axis < 3; ++axis, rest /= n) {
      const int k = rest % n;
      const double shift = k > 0 && k < n - 1 ? ahat::detail::random_fraction(axis, node) - 0.5 : 0;
      nodes(axis, node) = (k + jitter * shift) / (n - 1);
    }
  }
  return nodes;
}

void add_tetrahedron(const std::array<PetscInt, 4>& corners, const Eigen::Matrix3Xd& nodes, Mat K,
                     const Entries<double>& masses) {
  Eigen::Matrix4d places = Eigen::Matrix4d::Ones();
  for (int k = 0; k < 4; ++k) places.col(k).head<3>() = nodes.col(corners[k]);
  const double volume = std::abs(places.determinant()) / 6;
  const Eigen::Matrix<double, 4, 3> gradients = places.inverse().leftCols<3>();
  const Eigen::Matrix4d block = volume * gradients * gradients.transpose();
  check(MatSetValues(K, 4, corners.data(), 4, corners.data(), block.data(), ADD_VALUES));
  for (const PetscInt node : corners) masses[node] += volume / 4;
}

}  // namespace

/// Each cell of a lattice is cut into six, one for each path along its edges.
Cube::Cube(int nodes_per_side) {
  const int n = nodes_per_side;
  const Eigen::Matrix3Xd nodes = jittered_nodes(n);
  const auto count = static_cast<PetscInt>(nodes.cols());
  check(MatCreateSeqAIJ(PETSC_COMM_SELF, count, count, most_neighbours, nullptr, K.out()));
  for (Owned<Vec>* vector : {&masses, &heating, &initial}) {
    check(MatCreateVecs(K, vector->out(), nullptr));
  }
  check(VecCreateSeq(PETSC_COMM_SELF, 3 * count, coordinates.out()));
  std::copy_n(nodes.data(), nodes.size(), Entries<double>(coordinates).data());
  {
    const Entries<double> mass(masses);
    const Entries<double> heat(heating);
    const Entries<double> start(initial);
    for (PetscInt node = 0; node < count; ++node) {
      if (node % n == n - 1 || node / n % n == n - 1 || node / n / n == n - 1) continue;
      std::array strides{1, n, n * n};
      do {
        add_tetrahedron(
            {node, node + strides[0], node + strides[0] + strides[1], node + 1 + n + n * n}, nodes,
            K, mass);
      } while (std::ranges::next_permutation(strides).found);
    }
    for (PetscInt node = 0; node < count; ++node) {
      heat[node] = mass[node] * heater(nodes(0, node), nodes(1, node), nodes(2, node));
      start[node] = std::exp(-10 * (nodes.col(node).array() - 0.3).square().sum());
    }
  }
  check(MatAssemblyBegin(K, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(K, MAT_FINAL_ASSEMBLY));
  check(MatCreateSeqAIJ(PETSC_COMM_SELF, count, count, 1, nullptr, M.out()));
  check(MatDiagonalSet(M, masses, INSERT_VALUES));
}

}  // namespace petsc_race
