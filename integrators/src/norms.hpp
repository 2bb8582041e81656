#pragma once

#include <vector>

#include "ahat/detail/layout.hpp"

namespace ahat::detail {

/// The l2 norm, over the whole range of doubles.
double norm2(ConstTile x);

/// The largest |re| or |im|.
double max_norm(const Layout& layout, const Fields& x);

/// The l2 norm of a field that a solver hands over tile by tile, in an order of its own.
class TiledNorm {
 public:
  explicit TiledNorm(const Layout& layout) : layout_(layout), norms_(layout.tiles()) {}

  void set(std::size_t tile, ConstTile x) { norms_[tile] = norm2(x); }
  double total() const;

 private:
  const Layout& layout_;
  std::vector<double> norms_;
};

}  // namespace ahat::detail
