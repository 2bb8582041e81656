#include "walls/wall_flux.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "walls/flux_solve.hpp"

namespace ahat::detail {

class WallFlux::Evaluator final : public TermEvaluator {
 public:
  Evaluator(const WallFlux& term, int stages)
      : term_(term), walls_(term.media_.walls()), values_(walls_, stages), fluxes_(stages) {
    for (std::vector<FluxOfField>& of_stage : fluxes_) {
      for (const auto& [wall, q] : term.fluxes_) {
        of_stage.push_back({walls_[wall].field, &functions_.emplace_back(q, 1)});
      }
    }
  }

  void set_times(std::span<const double> times) override {
    values_.set_times(times);
    for (std::size_t n = 0; n < functions_.size(); ++n) {
      functions_[n].set_times(times.subspan(n / term_.fluxes_.size(), 1));
    }
  }

  void evaluate(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    clear(g);
    for (const Patch& patch : term_.patches_[tile]) {
      Scratch scratch;
      const Tile start = gathered(patch, u, scratch);
      const Tile stages = gathered(patch, z, scratch);
      for (int i = 0; i < z.count; ++i) {
        add(1, start, stages.field(i));
        add_flow(patch, i, stages.field(i), g.field(i));
      }
    }
  }

  // These two take the values at the centres of cells for those on the wall.

  bool find_poles(std::size_t tile, ConstTile u, ConstTile z, Tile found) const override {
    bool any = false;
    for (const Patch& patch : term_.patches_[tile]) {
      Scratch scratch;
      const Tile start = gathered(patch, u, scratch);
      const Tile increments = gathered(patch, z, scratch);
      const Tile marks = scratch.like(found);
      clear(marks);
      for (int i = 0; i < z.count; ++i) {
        for (const auto& [c, q] : fluxes_[i]) {
          q->find_poles(patch.tile, -1, start, increments.field(i), marks.field(i));
        }
        for (std::size_t j = 0; j < patch.count; ++j) {
          if (marks.field(i).re[j] == 0) continue;
          set_at(found.field(i), position(patch, j), 1);
          any = true;
        }
      }
    }
    return any;
  }

  double resolving_step(std::size_t tile, const StepPath& path) const override {
    double h = path.h;
    for (const Patch& patch : term_.patches_[tile]) {
      Scratch scratch;
      const StepPath on_wall{path.t, path.h, gathered(patch, path.values, scratch),
                             path.negligible};
      for (const auto& [c, q] : fluxes_.front())
        h = std::min(h, q->resolving_step(patch.tile, on_wall));
    }
    return h;
  }

 private:
  /// Of the point at place j of a patch. The rest of the tile repeats the last.
  std::size_t position(const Patch& patch, std::size_t j) const {
    return term_.first_.points.positions[patch.first + std::min(j, patch.count - 1)];
  }

  Tile gathered(const Patch& patch, ConstTile x, Scratch& scratch) const {
    const Tile out = scratch.like(x);
    for (int k = 0; k < x.scalars().count; ++k) {
      for (std::size_t j = 0; j < tile_points; ++j) {
        set_at(out.scalars().field(k), j, value_at(x.scalars().field(k), position(patch, j)));
      }
    }
    return out;
  }

  /// `w` has the values next to the wall, and is used up.
  void add_flow(const Patch& patch, int stage, Tile w, Tile g) const {
    Scratch scratch;
    const Tile resistance = scratch.like(w);
    const Tile p = scratch.like(w);
    for (const std::size_t wall : term_.walls_) {
      const WallCoupling& coupling = walls_[wall].coupling;
      const int c = walls_[wall].field;
      for (std::size_t j = 0, k = patch.first; j < patch.count; ++j, ++k) {
        set_at(w.component(0, c), j,
               coupling.share(k) * value_at(w.component(0, c), j) +
                   (1.0 - coupling.share(k)) * values_.ambient(wall, k, stage) +
                   coupling.resistance(k) * values_.flux(wall, k, stage));
        set_at(resistance.component(0, c), j, coupling.resistance(k));
      }
    }
    const ConstTile R = resistance;
    const bool is_on_wall = term_.first_.coupling.resistances.empty();
    solve_for_flux(fluxes_[stage], patch.tile, patch.count, w, is_on_wall ? nullptr : &R, p);
    for (const auto& [index, q] : term_.fluxes_) {
      const BoundWall& wall = walls_[index];
      for (std::size_t j = 0, k = patch.first; j < patch.count; ++j, ++k) {
        add_at(g.component(0, wall.field), position(patch, j),
               term_.media_[wall.field].factor * wall.coupling.share(k) * wall.points.areas[k] *
                   value_at(p.component(0, wall.field), j));
      }
    }
  }

  const WallFlux& term_;
  std::span<const BoundWall> walls_;
  WallValues values_;
  std::deque<FunctionEvaluator> functions_;       ///< stage by stage
  std::vector<std::vector<FluxOfField>> fluxes_;  ///< for each stage
};

WallFlux::WallFlux(const Media& media, const std::string& name)
    : media_(media), first_(*std::ranges::find_if(media.walls(), [&](const BoundWall& wall) {
        return wall.name == name && wall.flux_of_state;
      })) {
  const std::vector<std::size_t>& positions = first_.points.positions;
  std::vector<Patch> patches;
  for (std::size_t k = 0; k < positions.size(); ++k) {
    if (k == 0 || positions[k] / tile_points != positions[k - 1] / tile_points) {
      patches.push_back({positions[k], patches.size(), k, 0});
    }
    ++patches.back().count;
  }
  const Points& on_wall = *first_.points.points;
  points_ = std::make_unique<Points>(
      Layout(patches.size() * tile_points), on_wall.dimension(), [&](std::size_t point, int axis) {
        const Patch& patch = patches[point / tile_points];
        const std::size_t k = patch.first + std::min(point % tile_points, patch.count - 1);
        return on_wall.coordinates()[k / tile_points].field(axis).re[k % tile_points];
      });
  patches_ = {media.fields().space().layout(), std::move(patches)};
  for (std::size_t w = 0; w < media.walls().size(); ++w) {
    const BoundWall& wall = media.walls()[w];
    if (wall.name == name) walls_.push_back(w);
    if (wall.name == name && wall.flux_of_state) {
      fluxes_.emplace_back(w, BoundFunction(*wall.flux_of_state, *points_));
    }
  }
}

Term::Traits WallFlux::traits() const {
  Traits traits{.may_be_sharp = false};
  for (const auto& [wall, q] : fluxes_) {
    traits.may_be_sharp |= q.may_be_sharp();
    traits.may_have_poles |= media_.fields().shape().parts == 1 && q.may_have_poles();
  }
  return traits;
}

std::unique_ptr<TermEvaluator> WallFlux::evaluator(int stages) const {
  return std::make_unique<Evaluator>(*this, stages);
}

TimeData WallFlux::time_data() const {
  TimeData data;
  for (const auto& [wall, q] : fluxes_)
    data = std::move(data) + q.time_data(media_.fields().space());
  return data;
}

void WallFlux::require_rate() const {
  throw InputError(first_.key + ".flux",
                   "a flux that depends on the state needs collocation, and has no ground state. "
                   "If it is linear, write it as a transfer");
}

void WallFlux::require_flow() const {
  throw InputError(first_.key + ".flux", "splitting cannot take a flux: use collocation");
}

std::vector<std::shared_ptr<const WallFlux>> wall_fluxes(const Media& media) {
  std::vector<std::shared_ptr<const WallFlux>> fluxes;
  for (const BoundWall& wall : media.walls()) {
    if (!wall.flux_of_state || std::ranges::count(fluxes, wall.name, &WallFlux::name) > 0) continue;
    fluxes.push_back(std::make_shared<WallFlux>(media, wall.name));
  }
  return fluxes;
}

}  // namespace ahat::detail
