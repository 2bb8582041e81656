#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "operators/modes/grid_symbol.hpp"
#include "operators/modes/mode_basis.hpp"

namespace ahat::detail {

/// A complex number for each mode of a grid. A rank holds only the blocks that its filters need.
class ModeTable {
 public:
  /// Writes the entries of a tile of modes. Several threads may call it at once.
  using Entries = std::function<void(const GridSymbol::Modes&, double* re, double* im)>;

  /// It refers to the layout.
  ModeTable(const Layout& layout, std::shared_ptr<const ModeBasis> basis, Entries entries);

  const Layout& layout() const { return layout_; }
  const ModeBasis& basis() const { return *basis_; }

  /// Makes the entries that this rank needs in a pass of so many fields.
  void prepare(int fields) const;

  ModeFactors operator[](const ModeRun& run) const {
    return blocks_[run.block]->factors().from(run.first);
  }

 private:
  const Layout& layout_;
  std::shared_ptr<const ModeBasis> basis_;
  Entries entries_;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<FactorTable>> blocks_;
};

/// The work space to multiply modes by a function of their entries in a table.
class TableFilter {
 public:
  /// Writes `count` factors for a field to `room`, divided by the normalisation.
  using Function = FunctionRef<void(int field, ModeFactors entries, std::size_t count, Tile room)>;

  TableFilter(std::shared_ptr<const ModeTable> table, int fields);

  double normalisation() const { return table_->basis().normalisation(); }

  /// For as many fields as it was made for. `fill` and `take` are those of Resolvent::solve.
  void pass(TileVisitor fill, Function function, TileVisitor take) {
    pass(fields_, fill, function, take);
  }

  /// Multiplies by the entries themselves, for any number of fields. `out` may be real only if `in`
  /// is, and the entries take real fields to real ones.
  void multiply(const Fields& in, Fields& out);

 private:
  void pass(int fields, TileVisitor fill, Function function, TileVisitor take);

  std::shared_ptr<const ModeTable> table_;
  int fields_;
  std::unique_ptr<ModeFilter> filter_;
};

}  // namespace ahat::detail
