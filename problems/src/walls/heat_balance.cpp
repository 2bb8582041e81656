#include "walls/heat_balance.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "walls/weighted_term.hpp"

namespace ahat::detail {
namespace {

/// It has a total for each condition on a wall, then the sources of each field, and then what each
/// has stored. A held node is part of its field. So its wall gives the heat that the node stores,
/// and takes all that flows into the node from elsewhere.
class HeatBalanceLaw final : public BalanceLaw {
 public:
  HeatBalanceLaw(std::shared_ptr<const Media> media, Terms sources,
                 const std::vector<std::shared_ptr<const WallFlux>>& fluxes)
      : media_(std::move(media)), walls_(media_->walls()), fields_(media_->fields().size()) {
    if (!sources.empty()) {
      std::vector<int> totals(fields_);
      std::iota(totals.begin(), totals.end(), sources_of(0));
      inflows_.push_back({sum_of(std::move(sources)), std::move(totals)});
    }
    for (const auto& flux : fluxes) {
      std::vector<int> totals(fields_, none);
      for (int w = 0; w < std::ssize(walls_); ++w) {
        if (walls_[w].name == flux->name()) totals[walls_[w].field] = w;
      }
      inflows_.push_back({weighted(*media_, media_->ones(), {flux}).front(), std::move(totals)});
    }
    for (const HeldNode& node : media_->held().all()) {
      held_.emplace(std::pair(walls_[node.wall].field, node.position), node);
    }
  }

  int size() const override { return stored_in(fields_); }

  Rates rates(int stages) const override {
    return [evaluator = std::make_shared<Evaluator>(*this, stages)](
               const Fields& u, const Fields* z, std::span<const double> times,
               std::span<double> rates) { (*evaluator)(u, z, times, rates); };
  }

  void add_contents(double sign, const Fields& u, std::span<double> totals) const override {
    const Fields& capacities = media_->lumped_capacities();
    for (int c = 0; c < fields_; ++c) {
      totals[stored_in(c)] += sign * layout().sum([&](std::size_t tile) {
        return dot(capacities[tile].component(0, c), u[tile].component(0, c));
      });
    }
    for (std::size_t w = 0; w < walls_.size() && media_->holds_nodes(); ++w) {
      const BoundWall& wall = walls_[w];
      double content = 0;
      for (const std::size_t k : wall.coupling.held) {
        const std::size_t position = wall.points.positions[k];
        content += at(capacities, 0, wall.field, position) * at(u, 0, wall.field, position);
      }
      totals[w] += sign * layout().ranks().sum(content);
    }
  }

  std::vector<HeatBalance> balances(std::span<const double> totals) const override {
    std::vector<HeatBalance> balances;
    balances.reserve(fields_);
    for (int c = 0; c < fields_; ++c) {
      balances.push_back({.sources = totals[sources_of(c)], .stored = totals[stored_in(c)]});
    }
    for (std::size_t w = 0; w < walls_.size(); ++w) {
      balances[walls_[w].field].walls[walls_[w].name] = totals[w];
    }
    return balances;
  }

 private:
  static constexpr int none = -1;

  /// A term that gives a flow of heat into each point, and the total to which that counts for each
  /// field.
  struct Inflow {
    std::shared_ptr<const Term> term;
    std::vector<int> totals;
  };

  class Evaluator {
   public:
    Evaluator(const HeatBalanceLaw& law, int stages) : law_(law), values_(law.walls_, stages) {
      for (const Inflow& inflow : law.inflows_) terms_.push_back(inflow.term->evaluator(stages));
      if (!terms_.empty()) flows_ = Fields(law.layout().tiles(), {1, law.fields_}, stages);
    }

    void operator()(const Fields& u, const Fields* z, std::span<const double> times,
                    std::span<double> rates) {
      std::ranges::fill(rates, 0);
      values_.set_times(times);
      const auto rates_at = [&](int stage) { return rates.subspan(stage * law_.size()); };
      for (int i = 0; i < std::ssize(times); ++i) count_walls(u, z, i, rates_at(i));
      for (std::size_t n = 0; n < terms_.size(); ++n) {
        evaluate(*terms_[n], u, z, times);
        for (int i = 0; i < flows_.count(); ++i) count_flows(law_.inflows_[n], i, rates_at(i));
      }
    }

   private:
    void count_walls(const Fields& u, const Fields* z, int stage, std::span<double> rates) const {
      for (std::size_t w = 0; w < law_.walls_.size(); ++w) {
        const BoundWall& wall = law_.walls_[w];
        const auto count = [&](const HeldNode* node, Complex flow) {
          rates[w] += flow.real();
          if (node != nullptr) rates[node->wall] -= flow.real();
        };
        for (const auto& [k, position, conductance] : wall.coupling.contacts) {
          const HeldNode* node = law_.held_at(wall.field, position);
          Complex drop = values_.ambient(w, k, stage) - at(u, 0, wall.field, position);
          if (z != nullptr) drop -= at(*z, stage, wall.field, position);
          if (node != nullptr) drop -= values_.ambient(node->wall, node->wall_point, stage);
          count(node, conductance * drop);
        }
        for (std::size_t k = 0; k < wall.points.positions.size() && wall.flux; ++k) {
          count(law_.held_at(wall.field, wall.points.positions[k]),
                wall.coupling.share(k) * wall.points.areas[k] * values_.flux(w, k, stage));
        }
      }
    }

    void evaluate(TermEvaluator& term, const Fields& u, const Fields* z,
                  std::span<const double> times) {
      term.set_times(times);
      term.prepare(u, z);
      law_.layout().for_each_tile([&](std::size_t tile) {
        const Tile g = flows_[tile];
        term.evaluate(tile, u[tile], z != nullptr ? (*z)[tile] : zero_tile(g.shape(), g.count), g);
        term.add_source(tile, g);
      });
    }

    void count_flows(const Inflow& inflow, int stage, std::span<double> rates) const {
      for (int c = 0; c < law_.fields_; ++c) {
        for (std::size_t tile = 0; tile < flows_.tiles() && inflow.totals[c] != none; ++tile) {
          const double* const flows = flows_[tile].component(stage, c).re;
          rates[inflow.totals[c]] += std::reduce(flows, flows + tile_points);
        }
      }
      for (const auto& [position, wall, k] : law_.media_->held().all()) {
        rates[wall] -= at(flows_, stage, law_.walls_[wall].field, position);
      }
    }

    const HeatBalanceLaw& law_;
    WallValues values_;
    std::vector<std::unique_ptr<TermEvaluator>> terms_;
    Fields flows_;
  };

  static double at(const Fields& x, int field, int c, std::size_t position) {
    return x[position / tile_points].component(field, c).re[position % tile_points];
  }

  const Layout& layout() const { return media_->fields().space().layout(); }
  int sources_of(int c) const { return static_cast<int>(walls_.size()) + c; }
  int stored_in(int c) const { return sources_of(fields_) + c; }

  const HeldNode* held_at(int c, std::size_t position) const {
    const auto found = held_.find({c, position});
    return found != held_.end() ? &found->second : nullptr;
  }

  std::shared_ptr<const Media> media_;
  std::span<const BoundWall> walls_;
  int fields_;
  std::vector<Inflow> inflows_;
  std::map<std::pair<int, std::size_t>, HeldNode> held_;  ///< by field and position
};

}  // namespace

std::shared_ptr<const BalanceLaw> heat_balance(
    std::shared_ptr<const Media> media, Terms sources,
    const std::vector<std::shared_ptr<const WallFlux>>& fluxes) {
  return std::make_shared<HeatBalanceLaw>(std::move(media), std::move(sources), fluxes);
}

}  // namespace ahat::detail
