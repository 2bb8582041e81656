#include "box/pencils.hpp"

#include <algorithm>
#include <utility>

#include "ahat/detail/parallel.hpp"

namespace ahat::detail {
namespace {

/// Padding makes the slabs of a very thin box several times as large as its fields.
Slices room_for_slabs(const BoxPlan& plan, int fields) {
  const std::size_t slices = fields * plan.slabs * plan.slab_size;
  require_memory(static_cast<double>(slices * sizeof(Slice)), "the grid's solver");
  return Slices(slices);
}

}  // namespace

Pencils::Pencils(const Layout& layout, std::shared_ptr<const BoxPlan> plan, int most_fields,
                 std::size_t kernel_work)
    : plan_(std::move(plan)),
      slabs_(room_for_slabs(*plan_, most_fields)),
      rows_(layout, *plan_, most_fields),
      work_(layout.threads()) {
  const std::size_t middle_work = plan_->middle ? plan_->middle->transform->work_size() : 0;
  for (Slices& work : work_) work = Slices(std::max(kernel_work, middle_work));
}

void Pencils::pass(int fields, TileVisitor fill, Kernel kernel, TileVisitor take) {
  const BoxPlan& plan = *plan_;
  const Slabs slabs{slabs_.data(), plan.slab_size, plan.slabs, fields};
  const Transform* const middle = plan.middle ? plan.middle->transform.get() : nullptr;
  const std::size_t planes = middle != nullptr ? plan.first_axis.points : 0;

  rows_.forward(fill, slabs);
  parallel_for(fields * plan.slabs, static_cast<int>(work_.size()),
               [&](std::size_t item, int thread) {
                 const int field = static_cast<int>(item % fields);
                 const std::size_t s = item / fields;
                 Slice* const slab = slabs(field, s);
                 Slice* const work = work_[thread].data();
                 for (std::size_t i = 0; i < planes; ++i)
                   middle->forward({slab + i * plan.pitch}, work);
                 for (std::size_t j = 0; j < plan.pencils_per_slab; ++j) {
                   kernel(field, s * plan.pencils_per_slab + j, {slab + j, plan.pitch}, work);
                 }
                 for (std::size_t i = 0; i < planes; ++i)
                   middle->backward({slab + i * plan.pitch}, work);
               });
  rows_.backward(slabs, take);
}

}  // namespace ahat::detail
