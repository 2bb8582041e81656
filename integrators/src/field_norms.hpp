#pragma once

#include <array>
#include <vector>

#include "norms.hpp"

namespace ahat::detail {

/// A number for each field of a state. The entries beyond its fields are 0.
using PerField = std::array<double, max_components>;

/// One field of x at all its stages, as scalars. If they do not lie together, they are copied.
ConstTile planes_of(int field, ConstTile x, Scratch& scratch);

/// The 1-norm of each field, over all its stages.
PerField field_norms1(const Layout& layout, const Fields& x);

/// Multiplies each field of x by its factor.
void scale_fields(const PerField& factors, Tile x);

/// The factors that divide by these sizes, with 0 for a field that has none.
PerField reciprocals(PerField sizes);

/// The l2 norm of the fields' norms over their sizes. A field without a size does not count.
double relative_length(const PerField& norms, const PerField& sizes);

/// Finds the l2 norm of each field of a state, or of its stages.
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
