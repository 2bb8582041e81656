#include "operators/cells/assembly.hpp"

#include <algorithm>
#include <utility>

#include "ahat/detail/cell_map.hpp"

#include "operators/cells/cell_space.hpp"
#include "operators/mesh/conservative_operator.hpp"

namespace ahat::detail {
namespace {

/// The entries ∫ ∇φ_i · conductivity ∇φ_j for i < j.
Sparse upper_stiffness(const CellSpace& space, const Medium& medium) {
  std::size_t count = 0;
  for (const MeshCell& cell : space.cells()) {
    count += corners_of(cell.shape) * (corners_of(cell.shape) - 1) / 2;
  }
  std::vector<Eigen::Triplet<Complex>> entries;
  entries.reserve(count);
  for (std::size_t k = 0; const MeshCell& cell : space.cells()) {
    const int corners = corners_of(cell.shape);
    Complex block[8][8] = {};
    CellMap(cell, space.nodes()).integrate([&](const CellMap::Local& local, double weight) {
      CellMap::Point gradients[8];
      for (int i = 0; i < corners; ++i) gradients[i] = local.gradient(i);
      for (int a = 0; a < space.dimension(); ++a) {
        const Complex coefficient = weight * medium.conductivity(a, k);
        for (int i = 0; i < corners; ++i) {
          for (int j = 0; j < i; ++j)
            block[i][j] += gradients[i][a] * gradients[j][a] * coefficient;
        }
      }
    });
    for (int i = 0; i < corners; ++i) {
      for (int j = 0; j < i; ++j) {
        const auto [row, column] = std::minmax(cell.corners[i], cell.corners[j]);
        entries.emplace_back(row, column, block[i][j]);
      }
    }
    ++k;
  }
  Sparse upper(space.nodes().rows(), space.nodes().rows());
  upper.setFromTriplets(entries.begin(), entries.end());
  return upper;
}

/// A held node is cut off from its neighbours, and each link to it becomes a contact of its wall.
/// It keeps its diagonal entry, which the rest of L never sees.
class CellOperator final : public ConservativeOperator {
 public:
  CellOperator(const CellSpace& space, const Medium& medium, std::vector<WallCoupling>& couplings)
      : ConservativeOperator(space.layout(), medium),
        upper_(upper_stiffness(space, medium)),
        row_sums_(Vector<Complex>::Zero(upper_.rows())),
        capacities_(space.lumped(medium.capacity)) {
    cut_off(hold_nodes(medium, couplings), couplings);
    for (std::size_t w = 0; w < couplings.size(); ++w) add_transfer(medium.walls[w], couplings[w]);
    for (Complex& entry : upper_.coeffs()) entry = without_phase(entry);
    for (Complex& sum : row_sums_) sum = without_phase(sum);
  }

 private:
  struct Holder {
    int wall = -1;
    std::size_t wall_point = 0;
  };

  std::vector<Holder> hold_nodes(const Medium& medium, std::vector<WallCoupling>& couplings) const {
    std::vector<Holder> holders(layout().points());
    for (int w = 0; w < std::ssize(couplings); ++w) {
      if (medium.walls[w].kind != WallKind::value) continue;
      const std::vector<std::size_t>& nodes = medium.walls[w].points->positions;
      for (std::size_t k = 0; k < nodes.size(); ++k) {
        if (holders[nodes[k]].wall >= 0) continue;
        holders[nodes[k]] = {w, k};
        couplings[w].held.push_back(k);
      }
    }
    return holders;
  }

  void cut_off(const std::vector<Holder>& holders, std::vector<WallCoupling>& couplings) {
    const auto stays = [&](Index i, Index j, Complex entry) {
      if (holders[i].wall < 0) std::swap(i, j);
      if (holders[i].wall < 0) return true;
      couplings[holders[i].wall].contacts.push_back(
          {holders[i].wall_point, static_cast<std::size_t>(j), -entry});
      row_sums_[i] -= entry;
      row_sums_[j] -= entry;
      return false;
    };
    upper_.prune(stays);
    for (WallCoupling& coupling : couplings) {
      std::ranges::stable_sort(coupling.contacts, {}, &WallCoupling::Contact::position);
    }
  }

  void add_transfer(const Medium::Wall& wall, WallCoupling& coupling) {
    if (wall.transfer.uniform() == 0) return;
    for (std::size_t k = 0; const std::size_t node : wall.points->positions) {
      const double conductance = wall.transfer[k] * wall.points->areas[k];
      coupling.contacts.push_back({k++, node, conductance});
      row_sums_[static_cast<Index>(node)] += conductance;
    }
  }

  std::unique_ptr<const MatrixPair> make_matrices() const override {
    return conservative_matrices(upper_, row_sums_, capacities_);
  }

  Sparse upper_;
  Vector<Complex> row_sums_;
  Vector<double> capacities_;
};

}  // namespace

Conduction assemble(const CellSpace& space, const Medium& medium) {
  Conduction conduction{.walls = std::vector<WallCoupling>(medium.walls.size())};
  conduction.linear = std::make_shared<CellOperator>(space, medium, conduction.walls);
  return conduction;
}

}  // namespace ahat::detail
