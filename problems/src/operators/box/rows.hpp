#pragma once

#include <cstddef>
#include <optional>

#include "ahat/detail/linear_operator.hpp"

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

/// Overwrites the points of `count` rows from `first` on. If the plan has a RowFourier they follow
/// one another as it wants them. If not they are a pencil, and `work` is the transform's work
/// space.
using RowKernel = FunctionRef<void(std::size_t first, std::size_t count, Slice* x, Slice* work)>;

/// Carries fields from tiles to slabs and back, through the transform along the last axis. `fill`
/// and `take` see each tile once.
class RowTransform {
 public:
  virtual ~RowTransform() = default;

  virtual void forward(TileVisitor fill, Slabs to) = 0;
  virtual void backward(Slabs from, TileVisitor take) = 0;

  /// For slabs that hold the points of one field, and not modes: lets `change` overwrite each tile,
  /// between two kernels on the rows.
  virtual void filter(std::optional<RowKernel> before, TileVisitor change, RowKernel after,
                      Slabs slabs) = 0;
};

}  // namespace ahat::detail
