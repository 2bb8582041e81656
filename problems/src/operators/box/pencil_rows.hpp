#pragma once

#include <cstddef>
#include <vector>

#include "ahat/detail/layout.hpp"

#include "operators/box/box_plan.hpp"
#include "operators/box/rows.hpp"

namespace ahat::detail {

/// Rows of any length and boundary. They are transposed into a pencil, transformed, and transposed
/// again, a pencil at a time so that they stay in cache from their tiles to their slabs.
class PencilRows final : public RowTransform {
 public:
  PencilRows(const Layout& layout, const BoxPlan& plan, int most_fields);

  void forward(TileVisitor fill, Slabs to) override;
  void backward(Slabs from, TileVisitor take) override;
  void filter(std::optional<RowKernel> before, TileVisitor change, RowKernel after,
              Slabs slabs) override;

 private:
  /// The consecutive pencils of rows that one thread does, and its work space.
  struct Run {
    std::size_t first_pencil;
    std::size_t end_pencil;
    Buffer planes;  ///< for each part of each field, the tiles that a pencil's rows touch
    Buffer seam;    ///< the tile in which the run starts, which the run before may need too
    Slices pencil;  ///< and then the transform's work space
  };

  /// Receives a pencil of the rows of one field, which is followed by the transform's work space.
  using PencilVisitor = FunctionRef<void(std::size_t pencil, int field, Slice* x)>;

  void for_pencils(TileVisitor fill, Slabs to, PencilVisitor use);
  void for_pencils(std::size_t run, TileVisitor fill, Slabs to, PencilVisitor use);

  /// A shorter way for filter(), if no tile lies in two pencils.
  void for_whole_tiles(TileVisitor change, Slabs slabs, PencilVisitor use);

  void backward(Run& run, Slabs from, TileVisitor take);
  void load_rows(Run& run, std::size_t pencil, int field, Slabs to);
  template <class Place>
  void store_rows(const Slice* x, const Place& place, std::size_t pencil, int field, Slabs to);
  void restore_rows(Run& run, std::size_t pencil, int field, Slabs from, std::size_t offset);

  std::size_t first_point(std::size_t pencil) const;
  Tile planes_at(Run& run, int field, std::size_t offset) const;

  Layout layout_;
  const BoxPlan& plan_;
  std::size_t plane_size_;
  std::vector<Run> runs_;
};

}  // namespace ahat::detail
