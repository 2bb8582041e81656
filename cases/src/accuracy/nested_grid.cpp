#include "accuracy/nested_grid.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "store/state_file.hpp"

namespace ahat::detail::cases {
namespace {

/// Where the coarse axis's point j lies on the fine one.
std::size_t fine_index(const Axis& coarse, std::size_t j) {
  return refinement_ratio(coarse) * j + (coarse.boundary == Boundary::periodic ? 0 : 1);
}

/// The coarse points along an axis that lie within a local range of the fine ones.
LocalRange coarse_range(const Axis& coarse, const LocalRange& fine) {
  const auto count_before = [&](std::size_t index) {
    const std::size_t ratio = refinement_ratio(coarse);
    return (index + ratio - 1 - fine_index(coarse, 0)) / ratio;
  };
  const std::size_t first = count_before(fine.first);
  return {first, count_before(fine.end()) - first, static_cast<std::size_t>(coarse.points)};
}

/// Where the points of a coarse row lie within a fine row. A row has all the axes but the first.
std::vector<std::size_t> places_in_row(const std::vector<Axis>& coarse,
                                       const std::vector<Axis>& fine) {
  std::vector<std::size_t> places{0};
  for (std::size_t a = 1; a < coarse.size(); ++a) {
    for (const std::size_t outer : std::exchange(places, {})) {
      for (Index j = 0; j < coarse[a].points; ++j) {
        places.push_back(outer * fine[a].points + fine_index(coarse[a], j));
      }
    }
  }
  return places;
}

/// The part of `values`, which has the rows `held`, that belongs to the rows `wanted`.
std::span<double> overlap(std::span<double> values, const LocalRange& held,
                          const LocalRange& wanted) {
  const std::size_t first = std::max(held.first, wanted.first);
  const std::size_t end = std::min(held.end(), wanted.end());
  if (end <= first) return {};
  const std::size_t row = values.size() / held.count;
  return values.subspan((first - held.first) * row, (end - first) * row);
}

}  // namespace

int refinement_ratio(const Axis& coarse) { return coarse.boundary == Boundary::neumann ? 3 : 2; }

std::vector<Axis> refined(std::vector<Axis> coarse) {
  for (Axis& axis : coarse) {
    axis.points =
        refinement_ratio(axis) * axis.points + (axis.boundary == Boundary::dirichlet ? 1 : 0);
  }
  return coarse;
}

template <StateScalar Scalar>
Vector<Scalar> at_coarse_points(const Vector<Scalar>& fine_state, const std::vector<Axis>& coarse,
                                const Ranks& ranks) {
  const std::vector<Axis> fine = refined(coarse);
  const std::vector<std::size_t> places = places_in_row(coarse, fine);
  const auto rows_held_by = [&](int rank) {
    return coarse_range(coarse[0], ranks.local_range(fine[0].points, rank));
  };
  const LocalRange fine_rows = ranks.local_range(fine[0].points);
  const LocalRange held = rows_held_by(ranks.rank());
  const std::size_t fine_row_size = fine_state.size() / fine_rows.count;
  Vector<Scalar> picked(held.count * places.size());
  Scalar* next = picked.data();
  for (std::size_t row = held.first; row < held.end(); ++row) {
    const std::size_t start = (fine_index(coarse[0], row) - fine_rows.first) * fine_row_size;
    for (const std::size_t place : places) *next++ = fine_state.data()[start + place];
  }

  // The ranks divide the two grids at slightly different places.
  const LocalRange own = ranks.local_range(coarse[0].points);
  Vector<Scalar> state(own.count * places.size());
  std::vector<Message> out;
  std::vector<Message> in;
  for (int rank = 0; rank < ranks.size(); ++rank) {
    const auto sent = overlap(doubles_of(picked), held, ranks.local_range(coarse[0].points, rank));
    const auto received = overlap(doubles_of(state), own, rows_held_by(rank));
    if (rank == ranks.rank()) {
      std::ranges::copy(sent, received.begin());
      continue;
    }
    if (!sent.empty()) out.push_back({rank, sent});
    if (!received.empty()) in.push_back({rank, received});
  }
  ranks.exchange(out, in);
  return state;
}

template Vector<double> at_coarse_points(const Vector<double>&, const std::vector<Axis>&,
                                         const Ranks&);
template Vector<Complex> at_coarse_points(const Vector<Complex>&, const std::vector<Axis>&,
                                          const Ranks&);

}  // namespace ahat::detail::cases
