#include "operators/box/distributed_transpose.hpp"

#include <algorithm>

namespace ahat::detail {
namespace {

/// Small slabs travel together, up to this many bytes for each host.
constexpr std::size_t batch_bytes = std::size_t{256} << 10;

Message message(int rank, Slice* first, std::size_t slices) {
  return {rank, {reinterpret_cast<double*>(first), slices * sizeof(Slice) / sizeof(double)}};
}

}  // namespace

DistributedTranspose::DistributedTranspose(const Ranks& ranks, const BoxPlan& plan)
    : ranks_(ranks),
      plan_(plan),
      batch_(std::max<std::size_t>(
          batch_bytes / (plan.slab_size_for(plan.layers.total) * sizeof(Slice)), 1)) {
  std::size_t room = 0;
  for (int rank = 0; rank < ranks.size(); ++rank) {
    const LocalRange layers = ranks.local_range(plan.layers.total, rank);
    pieces_.push_back({layers, plan.slab_size_for(layers.count)});
    if (rank != ranks.rank()) room += batch_ * pieces_.back().slab_size;
  }
  guests_ = Slices(room);
  lent_.reserve(pieces_.size());
  borrowed_.reserve(pieces_.size());
}

std::size_t DistributedTranspose::rounds(const Slabs& slabs) const {
  const std::size_t per_round = batch_ * ranks_.size();
  return (slabs.count() + per_round - 1) / per_round;
}

LocalRange DistributedTranspose::hosted(const Slabs& slabs, std::size_t round, int rank) const {
  const LocalRange all = ranks_.local_range(slabs.count(), rank);
  const std::size_t done = std::min(round * batch_, all.count);
  return {all.first + done, std::min(batch_, all.count - done), all.total};
}

void DistributedTranspose::collect(const Slabs& slabs, std::size_t round) {
  const LocalRange here = hosted(slabs, round, ranks_.rank());
  first_slab_ = here.first;
  lent_.clear();
  borrowed_.clear();
  Slice* room = guests_.data();
  for (int rank = 0; rank < ranks_.size(); ++rank) {
    Piece& piece = pieces_[rank];
    const LocalRange there = hosted(slabs, round, rank);
    if (rank == ranks_.rank()) {
      piece.first = slabs(0, there.first);
      continue;
    }
    piece.first = room;
    room += here.count * piece.slab_size;
    lent_.push_back(message(rank, slabs(0, there.first), there.count * slabs.slab_size));
    borrowed_.push_back(message(rank, piece.first, here.count * piece.slab_size));
  }
  ranks_.exchange(lent_, borrowed_);
}

void DistributedTranspose::give_back() { ranks_.exchange(borrowed_, lent_); }

/// Calls move(place in the pencil, slice in a piece) for each point of a pencil.
template <class Move>
void DistributedTranspose::pair_slices(std::size_t slab, std::size_t j, const Move& move) const {
  dispatch([&](auto) {
    for (const auto& [layers, slab_size, first] : pieces_) {
      const Pencil part{first + (slab - first_slab_) * slab_size + j, plan_.pitch};
      for (std::size_t i = 0; i < layers.count; ++i)
        move(plan_.place_of(layers.first + i), part[i]);
    }
  });
}

void DistributedTranspose::read(std::size_t slab, std::size_t j, Slice* x) const {
  pair_slices(slab, j, [x](std::size_t place, const Slice& slice) {
    x[place] = slice;
    prefetch((&slice)[1]);  // of the next pencil
  });
}

void DistributedTranspose::write(const Slice* x, std::size_t slab, std::size_t j) const {
  pair_slices(slab, j, [x](std::size_t place, Slice& slice) { slice = x[place]; });
}

const Slice* DistributedTranspose::upcoming(const Slabs& slabs, std::size_t round,
                                            std::size_t n) const {
  const LocalRange next = hosted(slabs, round + 1, static_cast<int>(n % pieces_.size()));
  const std::size_t done = n / pieces_.size() * plan_.layers.total;
  const bool left = done + plan_.layers.total <= next.count * slabs.slab_size;
  return left ? slabs(0, next.first) + done : nullptr;
}

}  // namespace ahat::detail
