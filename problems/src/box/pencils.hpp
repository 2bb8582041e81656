#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "box/box_plan.hpp"
#include "box/rows.hpp"

namespace ahat::detail {

/// Reduces an operator on a box to one on lines along the first axis, by transforming along all
/// the others. It holds one complex field for each that passes through, and passes over it three
/// times: to write its rows, to work on its slabs, and to read its rows.
class Pencils {
 public:
  /// Replaces a pencil along the first axis. `work` is the room that the constructor was asked for.
  using Kernel = FunctionRef<void(int field, std::size_t pencil, Pencil x, Slice* work)>;

  Pencils(const Layout& layout, std::shared_ptr<const BoxPlan> plan, int most_fields,
          std::size_t kernel_work);

  const BoxPlan& plan() const { return *plan_; }

  /// `fill` and `take` are those of ShiftedSolver::solve. The result has the plan's gain.
  void pass(int fields, TileVisitor fill, Kernel kernel, TileVisitor take);

 private:
  std::shared_ptr<const BoxPlan> plan_;
  Slices slabs_;
  Rows rows_;
  std::vector<Slices> work_;  ///< of each thread
};

}  // namespace ahat::detail
