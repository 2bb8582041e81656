#pragma once

#include <cstddef>
#include <vector>

#include "ahat/detail/layout.hpp"

#include "operators/box/box_plan.hpp"
#include "operators/box/rows.hpp"

namespace ahat::detail {

/// Gives each rank whole slabs of a box that is divided along its first axis.
///
/// Every rank holds its own layers of all slabs, and hosts a local range of the slabs. In each
/// round it receives the other layers of a few of those, works on them, and sends them back. So the
/// field is transposed in pieces that stay in cache, and needs no second copy.
class DistributedTranspose {
 public:
  DistributedTranspose(const Ranks& ranks, const BoxPlan& plan);

  std::size_t rounds(const Slabs& slabs) const;

  /// The slabs that a rank hosts in a round, counted through all the fields. There may be none.
  LocalRange hosted(const Slabs& slabs, std::size_t round, int rank) const;

  // All ranks call these two together.
  void collect(const Slabs& slabs, std::size_t round);
  void give_back();

  /// Copies pencil j of a collected slab to x, in the order that the plan's first axis wants.
  void read(std::size_t slab, std::size_t j, Slice* x) const;
  void write(const Slice* x, std::size_t slab, std::size_t j) const;

  /// As many of this rank's slices for the next round as a pencil has, to prefetch during the n-th
  /// pencil of this one. Null if none are left.
  const Slice* upcoming(const Slabs& slabs, std::size_t round, std::size_t n) const;

 private:
  /// One rank's layers of the slabs that this rank hosts.
  struct Piece {
    LocalRange layers;
    std::size_t slab_size;
    Slice* first = nullptr;
  };

  template <class Move>
  void pair_slices(std::size_t slab, std::size_t j, const Move& move) const;

  const Ranks& ranks_;
  const BoxPlan& plan_;
  std::size_t batch_;           ///< the most slabs that a rank hosts in a round
  std::size_t first_slab_ = 0;  ///< that this rank hosts now
  std::vector<Piece> pieces_;   ///< from each rank. This rank's stays where it is.
  Slices guests_;
  std::vector<Message> lent_;
  std::vector<Message> borrowed_;
};

}  // namespace ahat::detail
