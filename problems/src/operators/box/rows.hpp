#pragma once

#include <cstddef>

#include "ahat/detail/linear_operator.hpp"

#include "operators/factors.hpp"
#include "transform/pencil.hpp"

namespace ahat::detail {

/// The slabs of several complex fields.
struct Slabs {
  Slice* first;
  std::size_t slab_size;
  std::size_t per_field;
  int fields;

  std::size_t count() const { return fields * per_field; }

  Slice* operator()(int field, std::size_t slab) const {
    return first + (field * per_field + slab) * slab_size;
  }
};

/// Carries fields from tiles to slabs and back, through the transform along the last axis. `fill`
/// and `take` see each tile once.
class RowTransform {
 public:
  virtual ~RowTransform() = default;

  virtual void forward(TileVisitor fill, Slabs to) = 0;
  virtual void backward(Slabs from, TileVisitor take) = 0;

  /// Filters the rows of one field, and so leaves points in the slabs in the place of modes. `fill`
  /// may read its tile's old points from there.
  virtual void filter(TileVisitor fill, Factors factors, Slabs to) = 0;
};

}  // namespace ahat::detail
