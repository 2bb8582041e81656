#include "operators/volumes/multigrid.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>

namespace ahat::detail {
namespace {

using Cell = PaddedBox::Indices;

/// Two steps of Jacobi's iteration with these weights damp the eigenvalues of D⁻¹A from 0.4 to 2 by
/// 0.29. They are the reciprocal roots of Chebyshev's polynomial on that range.
constexpr std::array jacobi_weights{0.566, 1.577};

/// Up to this τ · stiffness all eigenvalues lie in that range, and no coarser level is needed.
constexpr double smoothed_stiffness = 1.5;

/// Jacobi's iteration smooths only along strong links. So an axis is coarsened only if its links
/// are at least this part of the strongest.
constexpr double strong_links = 1.0 / 3;

Cell coarse_cell(const MultigridLevel& coarse, const Cell& cell) {
  return {coarse.first_layer + (cell[0] >> coarse.shifts[0]), cell[1] >> coarse.shifts[1],
          cell[2] >> coarse.shifts[2]};
}

/// Gives every rank the layers that each has set from its part of the finer level.
void gather_layers(const MultigridLevel& fine, const MultigridLevel& coarse, double* values) {
  if (!coarse.is_gathered) return;
  const std::size_t stride = coarse.box.stride(0);
  const std::span layers(values + stride, coarse.box.sizes()[0] * stride);
  std::ranges::fill(layers.first(coarse.first_layer * stride), -HUGE_VAL);
  std::ranges::fill(layers.subspan((coarse.first_layer + fine.box.sizes()[0]) * stride), -HUGE_VAL);
  fine.box.ranks().keep_largest(layers);
}

/// Sets each coarse cell to the sum of value(cell, index) over its fine ones.
template <class Value>
void add_up_blocks(const MultigridLevel& fine, const MultigridLevel& coarse, const Value& value,
                   std::vector<double>& sums) {
  fine.box.for_cells([&](const Cell& cell) {
    sums[coarse.box.index(coarse_cell(coarse, cell))] += value(cell, fine.box.index(cell));
  });
  gather_layers(fine, coarse, sums.data());
}

MultigridLevel empty_level(const PaddedBox& box) {
  return {box, std::vector<double>(box.length()), Conductances(box)};
}

/// The same cells, on every rank.
MultigridLevel gathered_level(const PaddedBox& box) {
  const Ranks& ranks = box.ranks();
  std::vector<double> layers(ranks.size());
  layers[ranks.rank()] = static_cast<double>(box.sizes()[0]);
  ranks.keep_largest(layers);
  const auto before = [&](int rank) {
    return static_cast<std::size_t>(std::reduce(layers.begin(), layers.begin() + rank));
  };
  MultigridLevel level = empty_level(
      {{before(ranks.size()), box.sizes()[1], box.sizes()[2]}, box.periodic(), Ranks::alone(), 1});
  level.is_gathered = true;
  level.first_layer = before(ranks.rank());
  return level;
}

MultigridLevel coarsened_level(const MultigridLevel& fine) {
  const PaddedBox& box = fine.box;
  std::array<double, 3> strengths{};
  for (int axis = 0; axis < 3; ++axis) {
    double sum = 0;
    if (box.stride(axis) > 0) {
      box.for_cells([&](const Cell& cell) { sum += fine.K.links[axis][box.index(cell)]; });
    }
    strengths[axis] = box.ranks().sum(sum);
  }
  Cell shifts{};
  Cell sizes = box.sizes();
  for (int axis = 0; axis < 3; ++axis) {
    const bool is_strong = strengths[axis] >= strong_links * std::ranges::max(strengths);
    shifts[axis] = is_strong && box.stride(axis) > 0 ? 1 : 0;
    sizes[axis] = (sizes[axis] + shifts[axis]) >> shifts[axis];
  }
  MultigridLevel level = empty_level({sizes, box.periodic(), box.ranks(), box.tiles().threads()});
  level.shifts = shifts;
  return level;
}

MultigridLevel level_below(const MultigridLevel& fine) {
  const Ranks& ranks = fine.box.ranks();
  const bool is_too_thin = ranks.size() > 1 && ranks.any(fine.box.sizes()[0] < 2);
  MultigridLevel coarse = is_too_thin ? gathered_level(fine.box) : coarsened_level(fine);
  const auto add_up = [&](const std::vector<double>& values, std::vector<double>& sums) {
    add_up_blocks(
        fine, coarse, [&](const Cell&, std::size_t p) { return values[p]; }, sums);
  };
  add_up(fine.capacities, coarse.capacities);
  add_up(fine.K.sinks, coarse.K.sinks);
  for (int axis = 0; axis < 3; ++axis) {
    if (coarse.box.stride(axis) == 0) continue;
    const auto outward_link = [&](const Cell& cell, std::size_t p) {
      if (coarse.shifts[axis] == 0) return fine.K.links[axis][p];
      const bool leaves_block = cell[axis] % 2 == 1 || cell[axis] + 1 == fine.box.sizes()[axis];
      return leaves_block ? fine.K.links[axis][p] / 2 : 0;
    };
    add_up_blocks(fine, coarse, outward_link, coarse.K.links[axis]);
    coarse.box.fill_ghosts(coarse.K.links[axis].data());
  }
  return coarse;
}

/// The steps of a cycle on one level.
class LevelWork {
 public:
  LevelWork(const MultigridLevel& level, double tau)
      : level_(level), rows_(level.box, level.K), tau_(tau) {}

  /// x = weight D⁻¹ b.
  void start(double weight, const double* b, double* x) const {
    set(x, [=, K = rows_, M = level_.capacities.data(), tau = tau_](std::size_t p) {
      return weight * b[p] / (M[p] + tau * K.diagonal(p));
    });
  }

  /// next = x + weight D⁻¹ (b − A x).
  void smooth(double weight, const double* b, double* x, double* next) const {
    level_.box.fill_ghosts(x);
    set(next, [=, K = rows_, M = level_.capacities.data(), tau = tau_](std::size_t p) {
      const double residual = b[p] - M[p] * x[p] - tau * K.times(x, p);
      return x[p] + weight * residual / (M[p] + tau * K.diagonal(p));
    });
  }

  void residual(const double* b, double* x, double* r) const {
    level_.box.fill_ghosts(x);
    set(r, [=, K = rows_, M = level_.capacities.data(), tau = tau_](std::size_t p) {
      return b[p] - M[p] * x[p] - tau * K.times(x, p);
    });
  }

  void restrict_to(const MultigridLevel& coarse, const double* r, double* sums) const {
    const PaddedBox& box = level_.box;
    std::fill_n(sums, coarse.box.length(), 0.0);
    for (Cell row{}; row[0] < box.sizes()[0]; ++row[0]) {
      for (row[1] = 0; row[1] < box.sizes()[1]; ++row[1]) {
        const double* const from = r + box.index(row);
        double* const to = sums + coarse.box.index(coarse_cell(coarse, row));
        pair_up(coarse, [=](std::size_t k, std::size_t block) { to[block] += from[k]; });
      }
    }
    gather_layers(level_, coarse, sums);
  }

  void add_correction(const MultigridLevel& coarse, const double* correction, double* x) const {
    level_.box.for_rows([&](const Cell& row) {
      const double* const from = correction + coarse.box.index(coarse_cell(coarse, row));
      double* const to = x + level_.box.index(row);
      pair_up(coarse, [=](std::size_t k, std::size_t block) { to[k] += from[block]; });
    });
  }

 private:
  template <class Value>
  void set(double* out, const Value& value) const {
    const PaddedBox& box = level_.box;
    box.for_rows([&](const Cell& row) {
      dispatch([&](auto) { set_row(out, box.index(row), box.sizes()[2], value); });
    });
  }

  /// Calls each(cell, its block) along a row.
  template <class Each>
  void pair_up(const MultigridLevel& coarse, const Each& each) const {
    const std::size_t size = level_.box.sizes()[2];
    if (coarse.shifts[2] == 0) {
      for (std::size_t k = 0; k < size; ++k) each(k, k);
      return;
    }
    for (std::size_t block = 0; block < size / 2; ++block) {
      each(2 * block, block);
      each(2 * block + 1, block);
    }
    if (size % 2 == 1) each(size - 1, size / 2);
  }

  const MultigridLevel& level_;
  StiffnessRows rows_;
  double tau_;
};

}  // namespace

MultigridLevels multigrid_levels(const CellMatrices& cells) {
  MultigridLevel finest{cells.box, cells.capacities, Conductances(cells.box)};
  for (std::size_t p = 0; p < cells.box.length(); ++p) {
    finest.K.sinks[p] = std::abs(cells.sink(p));
    for (int axis = 0; axis < 3; ++axis) {
      if (cells.box.stride(axis) > 0) finest.K.links[axis][p] = std::abs(cells.link(axis, p));
    }
  }
  MultigridLevels levels;
  levels.push_back(std::move(finest));
  while (levels.back().box.tiles().points() > 1) levels.push_back(level_below(levels.back()));

  for (MultigridLevel& level : levels) {
    const StiffnessRows K(level.box, level.K);
    level.box.for_cells([&](const Cell& cell) {
      const std::size_t p = level.box.index(cell);
      level.stiffness = std::max(level.stiffness, K.diagonal(p) / level.capacities[p]);
    });
    level.stiffness = level.box.ranks().largest(level.stiffness);
  }
  return levels;
}

Multigrid::Multigrid(const MultigridLevels& levels) : levels_(levels) {
  for (const MultigridLevel& level : levels) {
    const std::size_t length = level.box.length();
    const std::size_t own = arrays_.empty() ? 0 : length;  // The caller has those of the finest.
    arrays_.push_back({Buffer(own), Buffer(own), Buffer(length)});
  }
}

void Multigrid::descend(std::size_t level, double tau, const double* b, double* x) {
  const LevelWork work(levels_[level], tau);
  double* const other = arrays_[level].other.data();
  work.start(jacobi_weights[0], b, other);
  work.smooth(jacobi_weights[1], b, other, x);
  if (level + 1 == levels_.size() || tau * levels_[level].stiffness <= smoothed_stiffness) return;

  Arrays& below = arrays_[level + 1];
  work.residual(b, x, other);
  work.restrict_to(levels_[level + 1], other, below.b.data());
  descend(level + 1, tau, below.b.data(), below.x.data());
  work.add_correction(levels_[level + 1], below.x.data(), x);
  work.smooth(jacobi_weights[1], b, x, other);
  work.smooth(jacobi_weights[0], b, other, x);
}

}  // namespace ahat::detail
