#include "operators/box/pencils.hpp"

#include <algorithm>
#include <utility>

#include "ahat/detail/parallel.hpp"

#include "operators/box/pencil_rows.hpp"
#include "operators/box/slab_points.hpp"
#include "operators/box/tiled_rows.hpp"

namespace ahat::detail {
namespace {

/// Padding makes the slabs of a very thin box several times as large as its fields. The last
/// layer prefetches one more.
Slices room_for_slabs(const BoxPlan& plan, int fields) {
  const std::size_t slices = fields * plan.slabs * plan.slab_size + plan.pitch;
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
  const AxisModes* const middle = plan_->middle.get();
  const Slabs slabs = slabs_of(fields);
  rows_->forward(fill, slabs);
  work_on(
      slabs,
      {[&](std::size_t, Slice* x, Slice* work) { middle->transform->forward({x}, work); }, kernel,
       [&](std::size_t, Slice* x, Slice* work) { middle->transform->backward({x}, work); }});
  rows_->backward(slabs, take);
}

void Pencils::filter(TileVisitor change, const AxisFactors& factors) {
  const auto along_middle = [&](std::size_t, Slice* x, Slice* work) {
    plan_->middle->transform->filter({x}, factors.middle, work, x + plan_->pitch);
  };
  const auto along_first = [&](const Task& task) {
    // In three dimensions, the next slab would push this one out of the cache.
    const Slice* const upcoming = plan_->middle ? task.x.first : task.upcoming;
    plan_->first->transform->filter(task.x, factors.first, task.work, upcoming);
  };
  filter_rows(change, factors.last);
  filter_slabs({along_middle, along_first, [](std::size_t, Slice*, Slice*) {}});
}

void Pencils::filter_rows(TileVisitor change, ModeFactors factors) {
  filter_rows({}, change, [&](std::size_t, std::size_t count, Slice* x, Slice* work) {
    if (plan_->last) return plan_->last->transform->filter({x}, factors, work, x);
    plan_->row_fourier->filter(x, count,
                               [&](std::size_t place, std::size_t) { return factors.from(place); });
  });
}

void Pencils::read(TileVisitor take) {
  const std::size_t tiles = count_tiles(plan_->rows * plan_->row_length);
  parallel_for(tiles, static_cast<int>(work_.size()), [&](std::size_t tile, int) {
    Scratch scratch;
    visit_tiles(*plan_, slabs_of(1), tile, 1, scratch.tile(complex_scalar, 1).re, take);
  });
}

void Pencils::work_on(const Slabs& slabs, const SlabWork& work) {
  transpose_ ? work_in_rounds(slabs, work) : work_in_place(slabs, work);
}

void Pencils::work_in_place(const Slabs& slabs, const SlabWork& work) {
  const BoxPlan& plan = *plan_;
  parallel_for(slabs.count(), static_cast<int>(work_.size()), [&](std::size_t item, int thread) {
    Slice* const slab = slabs(0, item);
    const Slice* const next = slabs(0, std::min(item + 1, slabs.count() - 1));
    const auto transform = [&](SlabWork::Middle along_middle) {
      for (std::size_t i = 0; plan.middle && i < plan.layers.count; ++i) {
        along_middle(i, slab + i * plan.pitch, work_[thread].data());
      }
    };
    transform(work.before);
    for (std::size_t j = 0; j < plan.pencils_per_slab; ++j) {
      work.kernel(task(item, j, {slab + j, plan.pitch}, thread, next + j * plan.layers.count));
    }
    transform(work.after);
  });
}

void Pencils::work_in_rounds(const Slabs& slabs, const SlabWork& work) {
  const BoxPlan& plan = *plan_;
  const auto threads = static_cast<int>(work_.size());
  for (std::size_t round = 0; round < transpose_->rounds(slabs); ++round) {
    const auto transform = [&](SlabWork::Middle along_middle) {
      for (int rank = 0; plan.middle && rank < ranks_.size(); ++rank) {
        const LocalRange layers = transpose_->hosted(slabs, round, rank).times(plan.layers.count);
        parallel_for(layers.count, threads, [&](std::size_t item, int thread) {
          const std::size_t i = layers.first + item;
          const std::size_t layer = i % plan.layers.count;
          along_middle(layer, slabs(0, i / plan.layers.count) + layer * plan.pitch,
                       work_[thread].data());
        });
      }
    };
    transform(work.before);
    transpose_->collect(slabs, round);
    const LocalRange own =
        transpose_->hosted(slabs, round, ranks_.rank()).times(plan.pencils_per_slab);
    parallel_for(own.count, threads, [&](std::size_t item, int thread) {
      const std::size_t slab = (own.first + item) / plan.pencils_per_slab;
      const std::size_t j = (own.first + item) % plan.pencils_per_slab;
      Slice* const x = pencils_[thread].data();
      transpose_->read(slab, j, x);
      const Slice* const upcoming = transpose_->upcoming(slabs, round, item);
      work.kernel(task(slab, j, {x}, thread, upcoming != nullptr ? upcoming : x));
      transpose_->write(x, slab, j);
    });
    transpose_->give_back();
    transform(work.after);
  }
}

Pencils::Task Pencils::task(std::size_t slab, std::size_t j, Pencil x, int thread,
                            const Slice* upcoming) {
  return {static_cast<int>(slab / plan_->slabs), slab % plan_->slabs * plan_->pencils_per_slab + j,
          x, work_[thread].data(), upcoming};
}

}  // namespace ahat::detail
