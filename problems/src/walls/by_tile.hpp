#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "ahat/detail/layout.hpp"
#include "ahat/vector.hpp"

namespace ahat::detail {

/// Entries that each have a `position`, grouped by its tile.
template <class Entry>
class ByTile {
 public:
  ByTile() = default;

  ByTile(const Layout& layout, std::vector<Entry> entries)
      : entries_(std::move(entries)), first_(layout.tiles() + 1) {
    std::ranges::stable_sort(entries_, {}, &Entry::position);
    for (const Entry& entry : entries_) ++first_[entry.position / tile_points + 1];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
  }

  std::span<const Entry> all() const { return entries_; }

  std::span<const Entry> operator[](std::size_t tile) const {
    return entries_.empty() ? all() : all().subspan(first_[tile], first_[tile + 1] - first_[tile]);
  }

 private:
  std::vector<Entry> entries_;
  std::vector<std::size_t> first_;  ///< of each tile, and then the number of entries
};

// For one scalar field, real or complex, at the place of a position within its tile.

inline Complex value_at(ConstTile x, std::size_t position) {
  Complex value = x.re[position % tile_points];
  if (x.im != nullptr) value.imag(x.im[position % tile_points]);
  return value;
}

inline void set_at(Tile x, std::size_t position, Complex value) {
  x.re[position % tile_points] = value.real();
  if (x.im != nullptr) x.im[position % tile_points] = value.imag();
}

inline void add_at(Tile x, std::size_t position, Complex value) {
  set_at(x, position, value_at(x, position) + value);
}

}  // namespace ahat::detail
