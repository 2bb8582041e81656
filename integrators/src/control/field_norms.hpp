#pragma once

#include <array>
#include <vector>

#include "norms.hpp"

namespace ahat::detail {

/// A number for each field of a state. The entries beyond its fields are 0.
using PerField = std::array<double, max_components>;

/// Finds the l2 norm of each field of a state.
class FieldNorms {
 public:
  FieldNorms(const Layout& layout, int fields)
      : layout_(layout), norms_(fields, TiledNorm(layout)) {}

  PerField of(const Fields& x);
  PerField of_difference(const Fields& x, const Fields& y);

  /// For a state that is handed over tile by tile.
  void set(std::size_t tile, ConstTile x);
  PerField total() const;

 private:
  const Layout& layout_;
  std::vector<TiledNorm> norms_;
};

/// The largest |re| or |im| in one field of the state x, and of x − y.
double field_peak(const Layout& layout, int field, const Fields& x);
double field_peak(const Layout& layout, int field, const Fields& x, const Fields& y);

}  // namespace ahat::detail
