#include "operators/box/box_basis.hpp"

#include <algorithm>
#include <utility>

#include "operators/box/pencils.hpp"

namespace ahat::detail {
namespace {

/// A block lists its pencils in turn, each slice by slice and padded to whole tiles.
std::size_t places_per_pencil(const BoxPlan& plan) {
  return plan.first->modes.size() * pencil_lines;
}

class BoxModeFilter final : public ModeFilter {
 public:
  BoxModeFilter(const Layout& layout, const std::shared_ptr<const BoxPlan>& plan, int most_fields)
      : pencils_(layout, plan, most_fields, plan->first->transform->work_size()) {}

  void pass(int fields, TileVisitor fill, Factors factors, TileVisitor take) override {
    const Transform& transform = *pencils_.plan().first->transform;
    const auto kernel = [&](const Pencils::Task& task) {
      transform.forward(task.x, task.work);
      multiply(task, factors);
      transform.backward(task.x, task.work);
    };
    pencils_.pass(fields, fill, kernel, take);
  }

 private:
  void multiply(const Pencils::Task& task, Factors factors) const {
    const BoxPlan& plan = pencils_.plan();
    const std::size_t places = places_per_pencil(plan);
    Scratch scratch;
    const Tile room = scratch.tile(complex_scalar, ModeRun::longest / tile_points);
    for (std::size_t done = 0; done < places; done += ModeRun::longest) {
      const ModeRun run{task.pencil / plan.pencils_per_slab,
                        task.pencil % plan.pencils_per_slab * places + done,
                        std::min(ModeRun::longest, places - done)};
      const std::size_t first = done / pencil_lines;
      for_lines([f = factors(task.field, run, room), x = task.x.from(first),
                 slices = std::min(run.count / pencil_lines, plan.layers.total - first),
                 upcoming = task.upcoming + first]<int lanes>(Lines<lanes> lines) {
        for (std::size_t j = 0; j < slices; ++j) {
          prefetch(upcoming[j]);
          const auto factor = ComplexPack<lanes>::load(f.re, f.im, j * pencil_lines + lines.first);
          lines.store(factor * lines.load(x[j]), x[j]);
        }
      });
    }
  }

  Pencils pencils_;
};

class BoxBasis final : public ModeBasis {
 public:
  BoxBasis(const Layout& layout, std::shared_ptr<const BoxPlan> plan)
      : layout_(layout), plan_(std::move(plan)), per_pencil_(places_per_pencil(*plan_)) {}

  std::size_t blocks() const override { return plan_->slabs; }
  std::size_t block_size() const override { return plan_->pencils_per_slab * per_pencil_; }
  double normalisation() const override { return plan_->normalisation(); }

  Mode mode_at(std::size_t block, std::size_t place) const override {
    const std::size_t first = plan_->first->modes[place % per_pencil_ / pencil_lines];
    const std::size_t last = plan_->row_modes[block * pencil_lines + place % pencil_lines];
    if (!plan_->middle) return {first, last, 0};
    return {first, plan_->middle->modes[place / per_pencil_], last};
  }

  std::unique_ptr<ModeFilter> filter(int most_fields) const override {
    return std::make_unique<BoxModeFilter>(layout_, plan_, most_fields);
  }

 private:
  const Layout& layout_;
  std::shared_ptr<const BoxPlan> plan_;
  std::size_t per_pencil_;
};

}  // namespace

std::shared_ptr<const ModeBasis> box_basis(const Layout& layout,
                                           std::shared_ptr<const BoxPlan> plan) {
  return std::make_shared<BoxBasis>(layout, std::move(plan));
}

}  // namespace ahat::detail
