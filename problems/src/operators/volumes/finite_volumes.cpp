#include "operators/volumes/finite_volumes.hpp"

#include <algorithm>
#include <mutex>

#include "domains/grid_space.hpp"
#include "operators/grid_matrix.hpp"
#include "operators/mesh/conservative_operator.hpp"
#include "operators/volumes/krylov_solver.hpp"
#include "operators/volumes/multigrid.hpp"
#include "operators/volumes/tridiagonal_solver.hpp"

namespace ahat::detail {
namespace {

/// The axis of a PaddedBox that stands for an axis of the grid.
int box_axis(const GridSpace& grid, int axis) { return axis + 1 == grid.dimension() ? 2 : axis; }

PaddedBox padded_box(const GridSpace& grid) {
  const Layout& layout = grid.layout();
  PaddedBox::Indices sizes{1, 1, 1};
  std::array<bool, 3> periodic{};
  for (int a = 0; const Axis& axis : grid.axes()) {
    const Ranks& ranks = a == 0 ? layout.ranks() : Ranks::alone();
    sizes[box_axis(grid, a)] = ranks.local_range(axis.points).count;
    periodic[box_axis(grid, a++)] = axis.boundary == Boundary::periodic;
  }
  return {sizes, periodic, layout.ranks(), layout.threads()};
}

/// Factors pay on a rectangle. In a box they grow so much faster that iterating is cheaper at any
/// size that matters.
DirectCost direct_cost_on(const GridSpace& grid) {
  if (grid.dimension() == 1) return DirectCost::none;
  if (grid.layout().ranks().size() > 1) return DirectCost::unavailable;
  if (!is_affordable(grid.axes(), Scheme::fd2)) return DirectCost::excessive;
  const bool is_flat =
      std::ranges::count_if(grid.axes(), [](const Axis& axis) { return axis.points > 1; }) < 3;
  return is_flat ? DirectCost::none : DirectCost::high;
}

class FiniteVolumes final : public ConservativeOperator {
 public:
  FiniteVolumes(const GridSpace& grid, const Medium& medium, const std::vector<WallCoupling>& walls)
      : ConservativeOperator(grid.layout(), medium),
        grid_(grid),
        cost_(direct_cost_on(grid)),
        cells_{padded_box(grid), {}, {}} {
    const PaddedBox& box = cells_.box;
    cells_.capacities = padded(SteadyValues(grid.lumped(medium.capacity)));
    cells_.parts.assign(medium.common_phase() ? 1 : 2, Conductances(box));
    for (int axis = 0; axis < grid.dimension(); ++axis) link_cells(medium, axis);
    for (const WallCoupling& wall : walls) {
      for (const auto& [wall_point, place, conductance] : wall.contacts) {
        const std::size_t p =
            box.index(box.cell(layout().point(place / tile_points, place % tile_points)));
        add(conductance, [&](Conductances& K) -> double& { return K.sinks[p]; });
      }
    }
  }

  std::unique_ptr<Resolvent> resolvent(int systems) const override {
    if (cost_ == DirectCost::none) return direct_solver(systems);
    return krylov_solver(layout(), cells_, systems > 0 ? &levels() : nullptr, alpha(), systems);
  }

  DirectCost direct_cost() const override { return cost_; }

  std::unique_ptr<DirectSolver> direct_solver(int systems) const override {
    if (grid_.dimension() == 1) return tridiagonal_solver(layout(), cells_, alpha(), systems);
    if (cost_ == DirectCost::unavailable) return nullptr;
    return with_factors_of(grid_.axes(), Scheme::fd2, systems,
                           [&] { return ConservativeOperator::direct_solver(systems); });
  }

  SparseLaplacian sparse_laplacian() const override {
    return cost_ <= DirectCost::high ? ConservativeOperator::sparse_laplacian() : SparseLaplacian{};
  }

 private:
  std::vector<double> padded(const SteadyValues& values) const {
    const PaddedBox& box = cells_.box;
    std::vector<double> array(box.length());
    std::size_t point = 0;
    box.for_cells(
        [&](const PaddedBox::Indices& cell) { array[box.index(cell)] = values[point++]; });
    return array;
  }

  /// Adds a conductance to the entry that entry(K) gives, in each part of K.
  template <class Entry>
  void add(Complex conductance, const Entry& entry) {
    const Complex value = without_phase(conductance);
    entry(cells_.parts[0]) += value.real();
    if (cells_.parts.size() > 1) entry(cells_.parts[1]) += value.imag();
  }

  void link_cells(const Medium& medium, int axis) {
    const PaddedBox& box = cells_.box;
    const int along = box_axis(grid_, axis);
    if (box.stride(along) == 0) return;
    const AxisMetric& metric = grid_.metric(axis);
    std::vector<double> diffusion = padded(medium.diffusion[axis]);
    box.fill_ghosts(diffusion.data());
    std::size_t point = 0;
    box.for_cells([&](const PaddedBox::Indices& cell) {
      const GridSpace::Indices indices = grid_.indices_of(point++);
      const std::size_t next = (indices[axis] + 1) % grid_.axes()[axis].points;
      const std::size_t p = box.index(cell);
      const Complex here(diffusion[p], -medium.damping);
      const Complex there(diffusion[p + box.stride(along)], -medium.damping);
      if ((next == 0 && !box.periodic()[along]) || here == 0.0 || there == 0.0) return;
      const Complex resistance =
          metric.resistance(indices[axis], 1) / here + metric.resistance(next, 0) / there;
      add(grid_.cross_section(indices, axis) / resistance,
          [&](Conductances& K) -> double& { return K.links[along][p]; });
    });
    for (Conductances& K : cells_.parts) box.fill_ghosts(K.links[along].data());
  }

  std::unique_ptr<const MatrixPair> make_matrices() const override {
    const PaddedBox& box = cells_.box;
    const auto size = static_cast<int>(layout().points());
    std::vector<Eigen::Triplet<Complex>> links;
    Vector<Complex> sinks(size);
    Vector<double> capacities(size);
    for (int point = 0; point < size; ++point) {
      const PaddedBox::Indices cell = box.cell(point);
      const std::size_t p = box.index(cell);
      sinks[point] = cells_.sink(p);
      capacities[point] = cells_.capacities[p];
      for (int axis = 3, stride = 1; axis-- > 0; stride *= static_cast<int>(box.sizes()[axis])) {
        if (cells_.link(axis, p) == 0.0) continue;
        const auto index = static_cast<int>(cell[axis]);
        const int next = point + (cell[axis] + 1 < box.sizes()[axis] ? 1 : -index) * stride;
        links.emplace_back(std::min(point, next), std::max(point, next), -cells_.link(axis, p));
      }
    }
    Sparse upper(size, size);
    upper.setFromTriplets(links.begin(), links.end());
    return conservative_matrices(upper, sinks, capacities);
  }

  const MultigridLevels& levels() const {
    std::call_once(has_levels_, [&] { levels_ = multigrid_levels(cells_); });
    return levels_;
  }

  const GridSpace& grid_;
  DirectCost cost_;
  CellMatrices cells_;
  mutable std::once_flag has_levels_;
  mutable MultigridLevels levels_;
};

}  // namespace

std::shared_ptr<const LinearOperator> finite_volumes(const GridSpace& grid, const Medium& medium,
                                                     const std::vector<WallCoupling>& walls) {
  return std::make_shared<FiniteVolumes>(grid, medium, walls);
}

}  // namespace ahat::detail
