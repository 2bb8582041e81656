#include "walls/wall_data.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "ahat/error.hpp"

namespace ahat::detail {

class WallData::Evaluator final : public TermEvaluator {
 public:
  Evaluator(const WallData& term, int stages) : term_(term), values_(term.media_.walls(), stages) {}

  void set_times(std::span<const double> times) override { values_.set_times(times); }

  void add_source(std::size_t tile, Tile g) const override {
    for (const auto& [position, wall, k, is_flux, weight] : term_.links_[tile]) {
      const int c = term_.media_.walls()[wall].field;
      for (int i = 0; i < g.count; ++i) {
        const Complex data = is_flux ? values_.flux(wall, k, i) : values_.ambient(wall, k, i);
        add_at(g.component(i, c), position, weight * data);
      }
    }
  }

 private:
  const WallData& term_;
  WallValues values_;
};

WallData::WallData(const Media& media) : media_(media) {
  if (is_zero()) return;
  const std::shared_ptr<const Fields> weights = media.flow_weights();
  std::vector<Link> links;
  for (std::size_t w = 0; w < media.walls().size(); ++w) {
    const BoundWall& wall = media.walls()[w];
    const auto link = [&](std::size_t position, std::size_t k, bool is_flux, Complex conductance) {
      const Complex weight =
          value_at((*weights)[position / tile_points].component(0, wall.field), position);
      if (weight == 0.0) return;
      links.push_back({position, w, k, is_flux, media[wall.field].factor * conductance * weight});
    };
    for (const auto& [k, position, conductance] : wall.coupling.contacts) {
      if (wall.ambient) link(position, k, false, conductance);
    }
    for (std::size_t k = 0; k < wall.points.positions.size() && wall.flux; ++k) {
      link(wall.points.positions[k], k, true, wall.coupling.share(k) * wall.points.areas[k]);
    }
  }
  links_ = {media.fields().space().layout(), std::move(links)};
}

const BoundWall* WallData::first_with_data() const {
  const auto found = std::ranges::find_if(
      media_.walls(), [](const BoundWall& wall) { return wall.ambient || wall.flux; });
  return found != media_.walls().end() ? &*found : nullptr;
}

Complex WallData::energy(const Fields& u, const Fields& without_held, double t) const {
  if (is_zero()) return 0;
  WallValues values(media_.walls(), 1);
  values.set_times(std::array{t});
  Complex sum = 0;
  for (std::size_t w = 0; w < media_.walls().size(); ++w) {
    const BoundWall& wall = media_.walls()[w];
    const auto at = [&](const Fields& state, std::size_t position) {
      return value_at(state[position / tile_points].component(0, wall.field), position);
    };
    for (const auto& [k, position, conductance] : wall.coupling.contacts) {
      sum += media_[wall.field].factor * conductance *
             (std::norm(at(u, position) - values.ambient(w, k, 0)) -
              std::norm(at(without_held, position)));
    }
    for (std::size_t k = 0; k < wall.points.positions.size() && u.parts() == 1; ++k) {
      sum -= 2 * wall.points.areas[k] * wall.coupling.share(k) * values.flux(w, k, 0) *
             at(u, wall.points.positions[k]);
    }
  }
  const Ranks& ranks = media_.fields().space().layout().ranks();
  return {ranks.sum(sum.real()), ranks.sum(sum.imag())};
}

TimeData WallData::time_data() const {
  TimeData data;
  for (const BoundWall& wall : media_.walls()) {
    for (const auto* coefficient : {&wall.ambient, &wall.flux}) {
      const BoundFunction* f = *coefficient ? (*coefficient)->function() : nullptr;
      if (f != nullptr) data = std::move(data) + f->time_data(media_.fields().space());
    }
  }
  return data;
}

/// The data are as stiff as L, and splitting them from it would lose the order.
void WallData::require_flow() const {
  throw InputError(first_with_data()->key,
                   "splitting cannot take boundary values or fluxes other than 0: use collocation");
}

std::unique_ptr<TermEvaluator> WallData::evaluator(int stages) const {
  return std::make_unique<Evaluator>(*this, stages);
}

}  // namespace ahat::detail
