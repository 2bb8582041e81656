#pragma once

#include <cstddef>
#include <vector>

#include "ahat/detail/layout.hpp"

#include "operators/box/box_plan.hpp"
#include "operators/box/rows.hpp"

namespace ahat::detail {

/// Periodic rows of whole tiles. They go one at a time, through the plan's RowFourier.
class TiledRows final : public RowTransform {
 public:
  TiledRows(const Layout& layout, const BoxPlan& plan, int most_fields);

  void forward(TileVisitor fill, Slabs to) override;
  void backward(Slabs from, TileVisitor take) override;
  void filter(std::optional<RowKernel> before, TileVisitor change, RowKernel after,
              Slabs slabs) override;

 private:
  /// The slices of a row in all the slabs of all the fields.
  Pencil modes_of(std::size_t row, Slabs slabs) const;

  const BoxPlan& plan_;
  std::size_t tiles_per_row_;
  std::size_t batch_;         ///< the rows that are filtered together
  std::vector<Slices> rows_;  ///< for each thread, a row of each field, or a batch
};

}  // namespace ahat::detail
