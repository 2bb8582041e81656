#include "box/pencils.hpp"

#include <algorithm>
#include <utility>

#include "ahat/detail/parallel.hpp"

#include "box/pencil_rows.hpp"
#include "box/tiled_rows.hpp"

namespace ahat::detail {
namespace {

/// Padding makes the slabs of a very thin box several times as large as its fields.
Slices room_for_slabs(const BoxPlan& plan, int fields) {
  const std::size_t slices = fields * plan.slabs * plan.slab_size;
  require_memory(static_cast<double>(slices * sizeof(Slice)), "the grid's solver");
  return Slices(slices);
}

std::unique_ptr<Rows> rows_of(const Layout& layout, const BoxPlan& plan, int fields) {
  if (plan.row_fourier) return std::make_unique<TiledRows>(layout, plan, fields);
  return std::make_unique<PencilRows>(layout, plan, fields);
}

}  // namespace

Pencils::Pencils(const Layout& layout, std::shared_ptr<const BoxPlan> plan, int most_fields,
                 std::size_t kernel_work)
    : plan_(std::move(plan)),
      slabs_(room_for_slabs(*plan_, most_fields)),
      rows_(rows_of(layout, *plan_, most_fields)),
      work_(layout.threads()) {
  const std::size_t middle_work = plan_->middle ? plan_->middle->transform->work_size() : 0;
  for (Slices& work : work_) work = Slices(std::max(kernel_work, middle_work));
}

void Pencils::pass(int fields, TileVisitor fill, Kernel kernel, TileVisitor take) {
  const BoxPlan& plan = *plan_;
  const Slabs slabs{slabs_.data(), plan.slab_size, plan.slabs, fields};
  const Transform* const middle = plan.middle ? plan.middle->transform.get() : nullptr;
  const std::size_t planes = middle != nullptr ? plan.first_axis.points : 0;
  const std::size_t count = fields * plan.slabs;

  const auto work_on_slab = [&](std::size_t item, int thread) {
    const int field = static_cast<int>(item / plan.slabs);
    const std::size_t first_pencil = item % plan.slabs * plan.pencils_per_slab;
    Slice* const slab = slabs(0, item);
    const Slice* const next = slabs(0, std::min(item + 1, count - 1));
    Slice* const work = work_[thread].data();
    for (std::size_t i = 0; i < planes; ++i) middle->forward({slab + i * plan.pitch}, work);
    for (std::size_t j = 0; j < plan.pencils_per_slab; ++j) {
      kernel({field,
              first_pencil + j,
              {slab + j, plan.pitch},
              work,
              next + j * plan.first_axis.points});
    }
    for (std::size_t i = 0; i < planes; ++i) middle->backward({slab + i * plan.pitch}, work);
  };
  rows_->forward(fill, slabs);
  parallel_for(count, static_cast<int>(work_.size()), work_on_slab);
  rows_->backward(slabs, take);
}

}  // namespace ahat::detail
