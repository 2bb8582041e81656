#include "operators/box/pencils.hpp"

#include <algorithm>
#include <array>
#include <cstring>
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
  const AxisModes* const middle = plan_->middle.get();
  const Slabs slabs = slabs_of(fields);
  rows_->forward(fill, slabs);
  work_on(slabs, {[&](Slice* x, Slice* work) { middle->transform->forward({x}, work); }, kernel,
                  [&](Slice* x, Slice* work) { middle->transform->backward({x}, work); }});
  rows_->backward(slabs, take);
}

void Pencils::filter(TileVisitor fill, const AxisFactors& factors) {
  const auto along_middle = [&](Slice* x, Slice* work) {
    plan_->middle->transform->filter({x}, factors.middle, work, x);
  };
  const auto along_first = [&](const Task& task) {
    plan_->first->transform->filter(task.x, factors.first, task.work, task.upcoming);
  };
  rows_->filter(fill, factors.last, slabs_of(1));
  work_on(slabs_of(1), {along_middle, along_first, [](Slice*, Slice*) {}});
}

void Pencils::read(std::size_t tile, Tile values) {
  const BoxPlan& plan = *plan_;
  if (plan.row_length % pencil_lines != 0) return read_ragged(tile, values);
  constexpr std::size_t count = tile_points / pencil_lines;
  for_lines([=, slabs = slabs_of(1), slices = plan.slice_of_row.data(),
             last_row = plan.rows - 1](auto lines) {
    std::size_t row = tile * count / slabs.per_field;
    std::size_t s = tile * count % slabs.per_field;
    unroll<count>([&](auto j) {
      const Slice* const slab = slabs(0, s);
      prefetch(slab[slices[std::min(row + pencil_lines, last_row)]]);
      lines.load(slab[slices[row]]).store(values.re, values.im, j * pencil_lines + lines.first);
      if (++s < slabs.per_field) return;
      s = 0;
      ++row;
    });
  });
}

/// Whole slices are copied, so the start of a row overwrites the overrun of the row before.
void Pencils::read_ragged(std::size_t tile, Tile values) {
  const BoxPlan& plan = *plan_;
  dispatch([&, slabs = slabs_of(1)](auto) {
    std::array<double, tile_points + 2 * pencil_lines> re{};
    std::array<double, tile_points + 2 * pencil_lines> im{};
    std::size_t row = tile * tile_points / plan.row_length;
    const std::size_t skipped = tile * tile_points % plan.row_length % pencil_lines;
    std::size_t column = tile * tile_points % plan.row_length - skipped;
    for (std::size_t j = 0; j < skipped + tile_points && row < plan.rows;) {
      const Slice* const slab = slabs(0, column / pencil_lines);
      prefetch(slab[plan.slice_of_row[std::min(row + pencil_lines, plan.rows - 1)]]);
      const Slice& slice = slab[plan.slice_of_row[row]];
      std::memcpy(&re[j], slice.re, sizeof(slice.re));
      std::memcpy(&im[j], slice.im, sizeof(slice.im));
      j += std::min(pencil_lines, plan.row_length - column);
      column += pencil_lines;
      if (column < plan.row_length) continue;
      column = 0;
      ++row;
    }
    std::memcpy(values.re, &re[skipped], tile_points * sizeof(double));
    std::memcpy(values.im, &im[skipped], tile_points * sizeof(double));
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
        along_middle(slab + i * plan.pitch, work_[thread].data());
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
          along_middle(slabs(0, i / plan.layers.count) + i % plan.layers.count * plan.pitch,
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
