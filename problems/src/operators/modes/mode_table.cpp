#include "operators/modes/mode_table.hpp"

#include <algorithm>
#include <utility>

#include "ahat/detail/parallel.hpp"
#include "ahat/detail/simd.hpp"

#include "operators/field_pairs.hpp"

namespace ahat::detail {

ModeTable::ModeTable(const Layout& layout, std::shared_ptr<const ModeBasis> basis, Entries entries)
    : layout_(layout),
      basis_(std::move(basis)),
      entries_(std::move(entries)),
      blocks_(basis_->blocks()) {}

void ModeTable::prepare(int fields) const {
  const std::scoped_lock lock(mutex_);
  const LocalRange own = layout_.ranks().local_range(fields * blocks_.size());
  const std::size_t size = basis_->block_size();
  for (std::size_t item = own.first; item < own.end(); ++item) {
    const std::size_t block = item % blocks_.size();
    if (blocks_[block]) continue;
    auto table = std::make_unique<FactorTable>(size);
    parallel_for(size / tile_points, layout_.threads(), [&](std::size_t tile, int) {
      const std::size_t first = tile * tile_points;
      GridSymbol::Modes modes;
      for (std::size_t j = 0; j < tile_points; ++j) modes[j] = basis_->mode_at(block, first + j);
      entries_(modes, table->re() + first, table->im() + first);
    });
    blocks_[block] = std::move(table);
  }
}

TableFilter::TableFilter(std::shared_ptr<const ModeTable> table, int fields)
    : table_(std::move(table)),
      fields_(fields),
      filter_(table_->basis().filter(std::max(fields, 1))) {
  table_->prepare(1);
  table_->prepare(fields);
}

void TableFilter::pass(int fields, TileVisitor fill, Function function, TileVisitor take) {
  const auto factors = [&](int field, const ModeRun& run, Tile room) {
    function(field, (*table_)[run], run.count, room);
    return ModeFactors{room.re, room.im};
  };
  filter_->pass(fields, fill, factors, take);
}

void TableFilter::multiply(const Fields& in, Fields& out) {
  const auto scaled = [scale = 1 / normalisation()](int, ModeFactors z, std::size_t count,
                                                    Tile room) {
    for_packs(count, [=](auto at) {
      at(room.re) = scale * at(z.re);
      at(room.im) = scale * at(z.im);
    });
  };
  for (int pair = 0; pair < count_pairs(out); ++pair) {
    const auto fill = [&](std::size_t tile, Tile x) {
      const ConstTile given = out.parts() == 1 ? pair_at(in[tile], pair) : in[tile].field(pair);
      for (int p = 0; p < given.parts(); ++p) copy(given.real_fields(p), x.real_fields(p));
      if (given.parts() == 1) clear(x.real_fields(1));
    };
    const auto take = [&](std::size_t tile, Tile x) {
      const Tile result = pair_at(out[tile], pair);
      for (int p = 0; p < result.parts(); ++p) copy(x.real_fields(p), result.real_fields(p));
    };
    pass(1, fill, scaled, take);
  }
}

}  // namespace ahat::detail
