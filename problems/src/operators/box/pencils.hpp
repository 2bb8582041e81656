#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "ahat/detail/layout.hpp"

#include "operators/box/box_plan.hpp"
#include "operators/box/distributed_transpose.hpp"
#include "operators/box/rows.hpp"

namespace ahat::detail {

/// Reduces an operator on a box to one on lines along the first axis, by transforming along all
/// the others. It holds one complex field for each that passes through, and passes over it three
/// times: to write its rows, to work on its slabs, and to read its rows.
class Pencils {
 public:
  /// A pencil along the first axis, which a kernel overwrites with its result.
  struct Task {
    int field;
    std::size_t pencil;  ///< its number in the plan
    Pencil x;
    Slice* work;            ///< the room that the constructor was asked for
    const Slice* upcoming;  ///< as many slices of the next slab, for the kernel to prefetch
  };
  using Kernel = FunctionRef<void(const Task&)>;

  Pencils(const Layout& layout, std::shared_ptr<const BoxPlan> plan, int most_fields,
          std::size_t kernel_work);

  const BoxPlan& plan() const { return *plan_; }

  /// The pencils that this rank's kernel gets in a pass, counted through all the fields.
  LocalRange own(int fields) const;

  /// `fill` and `take` are those of Resolvent::solve. The result has the plan's normalisation.
  void pass(int fields, TileVisitor fill, Kernel kernel, TileVisitor take);

  /// The factors of a filter along each axis.
  struct AxisFactors {
    ModeFactors first;
    ModeFactors middle;
    ModeFactors last;
  };

  /// Lets `change` overwrite the field that it holds, and filters that along each axis in turn.
  /// This passes over the field twice.
  void filter(TileVisitor change, const AxisFactors& factors);

  /// What is done to a slab: to each of its pencils along the middle axis, then by the kernel, and
  /// along the middle axis again. The rank's own layers count from 0.
  struct SlabWork {
    using Middle = FunctionRef<void(std::size_t layer, Slice* x, Slice* work)>;

    Middle before;
    Kernel kernel;
    Middle after;
  };

  // The two passes of filter(), for work that differs from line to line.
  void filter_rows(TileVisitor change, ModeFactors factors);
  void filter_rows(std::optional<RowKernel> before, TileVisitor change, RowKernel after) {
    rows_->filter(before, change, after, slabs_of(1));
  }
  void filter_slabs(const SlabWork& work) { work_on(slabs_of(1), work); }

  /// Hands over the result of filter().
  void read(TileVisitor take);

 private:
  Slabs slabs_of(int fields) { return {slabs_.data(), plan_->slab_size, plan_->slabs, fields}; }
  void work_on(const Slabs& slabs, const SlabWork& work);
  void work_in_place(const Slabs& slabs, const SlabWork& work);
  void work_in_rounds(const Slabs& slabs, const SlabWork& work);
  Task task(std::size_t slab, std::size_t j, Pencil x, int thread, const Slice* upcoming);

  const Ranks& ranks_;
  std::shared_ptr<const BoxPlan> plan_;
  Slices slabs_;
  std::unique_ptr<RowTransform> rows_;
  std::optional<DistributedTranspose> transpose_;  ///< if there are other ranks
  std::vector<Slices> work_;                       ///< of each thread
  std::vector<Slices> pencils_;                    ///< of each thread, for a transposed pencil
};

}  // namespace ahat::detail
