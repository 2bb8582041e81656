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

  /// For slabs that hold the points of one field, and not modes: lets `change` overwrite each tile,
  /// and filters the rows.
  virtual void filter(TileVisitor change, ModeFactors factors, Slabs slabs) = 0;
};

}  // namespace ahat::detail
