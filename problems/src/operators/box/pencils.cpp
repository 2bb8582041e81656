#include "operators/box/pencils.hpp"

#include <algorithm>
#include <utility>

#include "ahat/detail/parallel.hpp"

#include "operators/box/pencil_rows.hpp"
#include "operators/box/tiled_rows.hpp"

namespace ahat::detail {
namespace {

/// Padding makes the slabs of a very thin box several times as large as its fields.
Slices room_for_slabs(const BoxPlan& plan, int fields) {
  const std::size_t slices = fields * plan.slabs * plan.slab_size;
  require_memory(static_cast<double>(slices * sizeof(Slice)), "the grid's solver");
  return Slices(slices);
}

std::unique_ptr<RowTransform> rows_of(const Layout& layout, const BoxPlan& plan, int fields) {
  if (plan.row_fourier) return std::make_unique<TiledRows>(layout, plan, fields);
  return std::make_unique<PencilRows>(layout, plan, fields);
}

}  // namespace

Pencils::Pencils(const Layout& layout, std::shared_ptr<const BoxPlan> plan, int most_fields,
                 std::size_t kernel_work)
    : ranks_(layout.ranks()),
      plan_(std::move(plan)),
      slabs_(room_for_slabs(*plan_, most_fields)),
      rows_(rows_of(layout, *plan_, most_fields)),
      work_(layout.threads()) {
  const std::size_t middle_work = plan_->middle ? plan_->middle->transform->work_size() : 0;
  for (Slices& work : work_) work = Slices(std::max(kernel_work, middle_work));
  if (ranks_.size() == 1) return;
  transpose_.emplace(ranks_, *plan_);
  for (int thread = 0; thread < layout.threads(); ++thread)
    pencils_.emplace_back(plan_->layers.total);
}

LocalRange Pencils::own(int fields) const {
  return ranks_.local_range(fields * plan_->slabs).times(plan_->pencils_per_slab);
}

void Pencils::pass(int fields, TileVisitor fill, Kernel kernel, TileVisitor take) {
  const Slabs slabs{slabs_.data(), plan_->slab_size, plan_->slabs, fields};
  rows_->forward(fill, slabs);
  transpose_ ? work_in_rounds(slabs, kernel) : work_in_place(slabs, kernel);
  rows_->backward(slabs, take);
}

void Pencils::work_in_place(const Slabs& slabs, Kernel kernel) {
  const BoxPlan& plan = *plan_;
  parallel_for(slabs.count(), static_cast<int>(work_.size()), [&](std::size_t item, int thread) {
    Slice* const slab = slabs(0, item);
    const Slice* const next = slabs(0, std::min(item + 1, slabs.count() - 1));
    const auto transform = [&](Direction direction) {
      for (std::size_t i = 0; plan.middle && i < plan.layers.count; ++i) {
        along_middle(direction, slab + i * plan.pitch, thread);
      }
    };
    transform(&Transform::forward);
    for (std::size_t j = 0; j < plan.pencils_per_slab; ++j) {
      kernel(task(item, j, {slab + j, plan.pitch}, thread, next + j * plan.layers.count));
    }
    transform(&Transform::backward);
  });
}

void Pencils::work_in_rounds(const Slabs& slabs, Kernel kernel) {
  const BoxPlan& plan = *plan_;
  const auto threads = static_cast<int>(work_.size());
  for (std::size_t round = 0; round < transpose_->rounds(slabs); ++round) {
    const auto transform = [&](Direction direction) {
      for (int rank = 0; plan.middle && rank < ranks_.size(); ++rank) {
        const LocalRange layers = transpose_->hosted(slabs, round, rank).times(plan.layers.count);
        parallel_for(layers.count, threads, [&](std::size_t item, int thread) {
          const std::size_t i = layers.first + item;
          along_middle(direction,
                       slabs(0, i / plan.layers.count) + i % plan.layers.count * plan.pitch,
                       thread);
        });
      }
    };
    transform(&Transform::forward);
    transpose_->collect(slabs, round);
    const LocalRange own =
        transpose_->hosted(slabs, round, ranks_.rank()).times(plan.pencils_per_slab);
    parallel_for(own.count, threads, [&](std::size_t item, int thread) {
      const std::size_t slab = (own.first + item) / plan.pencils_per_slab;
      const std::size_t j = (own.first + item) % plan.pencils_per_slab;
      Slice* const x = pencils_[thread].data();
      transpose_->read(slab, j, x);
      const Slice* const upcoming = transpose_->upcoming(slabs, round, item);
      kernel(task(slab, j, {x}, thread, upcoming != nullptr ? upcoming : x));
      transpose_->write(x, slab, j);
    });
    transpose_->give_back();
    transform(&Transform::backward);
  }
}

void Pencils::along_middle(Direction direction, Slice* layer, int thread) {
  (*plan_->middle->transform.*direction)({layer}, work_[thread].data());
}

Pencils::Task Pencils::task(std::size_t slab, std::size_t j, Pencil x, int thread,
                            const Slice* upcoming) {
  return {static_cast<int>(slab / plan_->slabs), slab % plan_->slabs * plan_->pencils_per_slab + j,
          x, work_[thread].data(), upcoming};
}

}  // namespace ahat::detail
