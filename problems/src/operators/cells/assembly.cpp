#include "operators/cells/assembly.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "ahat/detail/cell_map.hpp"
#include "ahat/detail/collectives.hpp"

#include "operators/cells/cell_space.hpp"
#include "operators/divided/krylov_operator.hpp"
#include "operators/mesh/conservative_operator.hpp"

namespace ahat::detail {
namespace {

/// The entries ∫ ∇φ_i · conductivity ∇φ_j over this rank's cells, for the rows i < j of its nodes.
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

/// This rank's rows of K without the diagonal, in the numbers of all nodes.
Sparse links_of(const CellSpace& space, const Medium& medium) {
  const Ranks& ranks = space.layout().ranks();
  const CellPart& part = *space.part();
  std::vector<Eigen::Triplet<Complex>> own;
  std::vector<Packet> out(ranks.size());
  const auto add = [&](int row, int column, Complex entry) {
    if (part.owned.holds(row)) return void(own.emplace_back(row - part.owned.first, column, entry));
    Packet& packet = out[ranks.owner(row, part.owned.total)];
    packet.insert(packet.end(), {1.0 * row, 1.0 * column, entry.real(), entry.imag()});
  };
  const Sparse upper = upper_stiffness(space, medium);
  for (Index i = 0; i < upper.rows(); ++i) {
    for_entries(upper, i, [&](Index j, Complex entry) {
      add(part.number_of(i), part.number_of(j), entry);
      add(part.number_of(j), part.number_of(i), entry);
    });
  }
  for (const Packet& packet : all_to_all(ranks, std::exchange(out, {}))) {
    for (std::size_t k = 0; k < packet.size(); k += 4) {
      add(static_cast<int>(packet[k]), static_cast<int>(packet[k + 1]),
          {packet[k + 2], packet[k + 3]});
    }
  }
  Sparse links(static_cast<Index>(part.owned.count), static_cast<Index>(part.owned.total));
  links.setFromTriplets(own.begin(), own.end());
  return links;
}

/// This rank's rows of K and M. A held node is cut off from its neighbours, and each link to it
/// becomes a contact of its wall. It keeps its diagonal entry, which the rest of L never sees.
class CellRows {
 public:
  CellRows(const CellSpace& space, const Medium& medium, std::vector<WallCoupling>& couplings)
      : links(links_of(space, medium)),
        row_sums(Vector<Complex>::Zero(links.rows())),
        capacities(space.lumped(medium.capacity)) {
    cut_off(hold_nodes(medium, couplings), space.part()->owned.first, couplings);
    for (std::size_t w = 0; w < couplings.size(); ++w) add_transfer(medium.walls[w], couplings[w]);
    const ConservativeForm form(medium);
    for (Complex& entry : links.coeffs()) entry = form.without_phase(entry);
    for (Complex& sum : row_sums) sum = form.without_phase(sum);
  }

  Sparse links;
  Vector<Complex> row_sums;
  Vector<double> capacities;

 private:
  struct Holder {
    std::size_t wall;
    std::size_t wall_point;
  };
  using Holders = std::unordered_map<Index, Holder>;  ///< by the node's number

  static Holders hold_nodes(const Medium& medium, std::vector<WallCoupling>& couplings) {
    Holders holders;
    for (std::size_t w = 0; w < couplings.size(); ++w) {
      if (medium.walls[w].kind != WallKind::value) continue;
      const WallPoints& wall = *medium.walls[w].points;
      for (std::size_t k = 0; k < wall.nodes.size(); ++k) {
        const bool is_first = holders.try_emplace(wall.nodes[k], Holder{w, k}).second;
        if (is_first && k < wall.positions.size()) couplings[w].held.push_back(k);
      }
    }
    return holders;
  }

  /// A link between two held nodes is a contact of the first one's wall alone.
  void cut_off(const Holders& holders, std::size_t first, std::vector<WallCoupling>& couplings) {
    links.prune([&](Index row, Index j, Complex entry) {
      const Index i = static_cast<Index>(first) + row;
      const auto holder = holders.find(j);
      if (holder == holders.end() && !holders.contains(i)) return true;
      if (holder != holders.end() && (j < i || !holders.contains(i))) {
        couplings[holder->second.wall].contacts.push_back(
            {holder->second.wall_point, static_cast<std::size_t>(row), -entry});
      }
      row_sums[row] -= entry;
      return false;
    });
  }

  void add_transfer(const Medium::Wall& wall, WallCoupling& coupling) {
    if (wall.transfer.uniform() == 0) return;
    for (std::size_t k = 0; const std::size_t node : wall.points->positions) {
      const double conductance = wall.transfer[k] * wall.points->areas[k];
      coupling.contacts.push_back({k++, node, conductance});
      row_sums[static_cast<Index>(node)] += conductance;
    }
  }
};

class CellOperator final : public ConservativeOperator {
 public:
  CellOperator(const Layout& layout, const Medium& medium, CellRows rows)
      : ConservativeOperator(layout, medium), rows_(std::move(rows)) {}

 private:
  std::unique_ptr<const MatrixPair> make_matrices() const override {
    return conservative_matrices(rows_.links.triangularView<Eigen::StrictlyUpper>(), rows_.row_sums,
                                 rows_.capacities);
  }

  CellRows rows_;
};

std::shared_ptr<const LinearOperator> on_petsc(const petsc::Context& context, const Layout& layout,
                                               const Medium& medium, CellRows rows) {
  const LocalRange range = layout.local_range();
  Sparse K = rows.links + diagonal_rows(rows.row_sums - sums_of_rows(rows.links), range);
  Sparse().swap(rows.links);
  const ConservativeForm form(medium);
  return krylov_operator(
      std::make_shared<DividedPair>(
          context, layout, K, diagonal_rows(rows.capacities.cast<Complex>(), range), rows.row_sums),
      form.alpha, form.range);
}

}  // namespace

Conduction assemble(const CellSpace& space, const Medium& medium) {
  Conduction conduction{.walls = std::vector<WallCoupling>(medium.walls.size())};
  CellRows rows(space, medium, conduction.walls);
  conduction.linear = space.petsc()
                          ? on_petsc(*space.petsc(), space.layout(), medium, std::move(rows))
                          : std::make_shared<CellOperator>(space.layout(), medium, std::move(rows));
  return conduction;
}

Sparse stiffness_pattern(const CellSpace& space) {
  return links_of(space, Medium::of_laplacian(1, space.dimension()));
}

}  // namespace ahat::detail
