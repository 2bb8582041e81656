#include "walls/weighted_term.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace ahat::detail {
namespace {

class WeightedTerm final : public Term {
 public:
  WeightedTerm(const Media& media, std::shared_ptr<const Fields> weights,
               std::shared_ptr<const Term> term)
      : media_(media), weights_(std::move(weights)), term_(std::move(term)) {
    for (std::size_t tile = 0; tile < weights_->tiles(); ++tile) {
      acts_on_.push_back(norm1((*weights_)[tile]) > 0);
    }
  }

  Traits traits() const override {
    Traits traits = term_->traits();
    traits.has_exact_flow = false;
    return traits;
  }

  std::unique_ptr<TermEvaluator> evaluator(int stages) const override {
    return std::make_unique<Evaluator>(*this, stages);
  }

  TimeData time_data() const override { return term_->time_data(); }
  void require_rate() const override { term_->require_rate(); }
  void require_flow() const override { term_->require_flow(); }

 private:
  class Evaluator final : public TermEvaluator {
   public:
    Evaluator(const WeightedTerm& term, int stages)
        : term_(term),
          held_(term.media_.held()),
          inner_(term.term_->evaluator(stages)),
          values_(held_.all().empty() ? std::span<const BoundWall>() : term.media_.walls(),
                  stages) {
      if (held_.all().empty() || term.traits().is_pointwise) return;
      increments_ = Fields(term.weights_->tiles(), term.media_.fields().shape(), stages);
    }

    void set_times(std::span<const double> times) override {
      inner_->set_times(times);
      values_.set_times(times);
    }

    void prepare(const Fields& u, const Fields* z) override { inner_->prepare(u, with_held(z)); }
    void prepare_rate(const Fields& u, const Fields* z) override {
      inner_->prepare_rate(u, with_held(z));
    }

    void evaluate(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
      set(tile, u, z, g, &TermEvaluator::evaluate);
    }

    void rate(std::size_t tile, ConstTile u, ConstTile z, Tile n) const override {
      set(tile, u, z, n, &TermEvaluator::rate);
    }

    void add_coupling(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
      add_weighted(tile, g, [&](Tile summand) {
        const Stages state(*this, tile, u, z);
        inner_->add_coupling(tile, state.u, state.z, summand);
      });
    }

    void add_source(std::size_t tile, Tile g) const override {
      add_weighted(tile, g, [&](Tile summand) { inner_->add_source(tile, summand); });
    }

    bool find_poles(std::size_t tile, ConstTile u, ConstTile z, Tile found) const override {
      if (!term_.acts_on_[tile]) return false;
      const Stages state(*this, tile, u, z);
      Scratch scratch;
      const Tile anywhere = scratch.like(found);
      clear(anywhere);
      if (!inner_->find_poles(tile, state.u, state.z, anywhere)) return false;
      const ConstTile weights = (*term_.weights_)[tile];
      bool any = false;
      for (std::size_t j = 0; j < found.size(); ++j) {
        for (int c = 0; c < weights.components && anywhere.re[j] != 0; ++c) {
          if (value_at(weights.component(0, c), j) == 0.0) continue;
          found.re[j] = 1;
          any = true;
        }
      }
      return any;
    }

    /// The time data resolve the held values, so here they may stand still.
    double resolving_step(std::size_t tile, const StepPath& path) const override {
      if (!term_.acts_on_[tile]) return path.h;
      Scratch scratch;
      const Tile values = scratch.like(path.values);
      copy(path.values, values);
      for (int i = 0; i < values.count; ++i) hold(tile, 0, values.field(i));
      return inner_->resolving_step(tile, {path.t, path.h, values, path.negligible});
    }

   private:
    /// The stages u + z_i with the held values. Those of the first stage go into u, so that no path
    /// from u to a stage starts at 0.
    struct Stages {
      Stages(const Evaluator& evaluator, std::size_t tile, ConstTile start, ConstTile increments)
          : u(start), z(increments) {
        if (evaluator.held_[tile].empty()) return;
        const Tile first = scratch.like(start);
        const Tile rest = scratch.like(increments);
        copy(start, first);
        copy(increments, rest);
        evaluator.hold(tile, 0, first);
        for (const auto& [position, wall, k] : evaluator.held_[tile]) {
          for (int i = 0; i < rest.count; ++i) {
            set_at(rest.component(i, evaluator.field_of(wall)), position,
                   evaluator.values_.ambient(wall, k, i) - evaluator.values_.ambient(wall, k, 0));
          }
        }
        u = first;
        z = rest;
      }

      Scratch scratch;
      ConstTile u;
      ConstTile z;
    };

    int field_of(std::size_t wall) const { return term_.media_.walls()[wall].field; }

    /// Writes the held values of a stage into one field.
    void hold(std::size_t tile, int stage, Tile x) const {
      for (const auto& [position, wall, k] : held_[tile]) {
        set_at(x.component(0, field_of(wall)), position, values_.ambient(wall, k, stage));
      }
    }

    const Fields* with_held(const Fields* z) {
      if (increments_.tiles() == 0) return z;
      term_.media_.fields().space().layout().for_each_tile([&](std::size_t tile) {
        const Tile own = increments_[tile];
        z != nullptr ? copy((*z)[tile], own) : clear(own);
        for (int i = 0; i < own.count; ++i) hold(tile, i, own.field(i));
      });
      return &increments_;
    }

    template <class Member>
    void set(std::size_t tile, ConstTile u, ConstTile z, Tile out, Member evaluate) const {
      if (!term_.acts_on_[tile]) return clear(out);
      const Stages state(*this, tile, u, z);
      ((*inner_).*evaluate)(tile, state.u, state.z, out);
      weigh((*term_.weights_)[tile], out);
    }

    template <class AddTo>
    void add_weighted(std::size_t tile, Tile g, const AddTo& add_to) const {
      if (!term_.acts_on_[tile]) return;
      Scratch scratch;
      const Tile summand = scratch.like(g);
      clear(summand);
      add_to(summand);
      weigh((*term_.weights_)[tile], summand);
      add(1, summand, g);
    }

    const WeightedTerm& term_;
    const ByTile<HeldNode>& held_;
    std::unique_ptr<TermEvaluator> inner_;
    WallValues values_;
    Fields increments_;  ///< with the held values, for a term that needs whole fields
  };

  const Media& media_;
  std::shared_ptr<const Fields> weights_;
  std::shared_ptr<const Term> term_;
  std::vector<bool> acts_on_;  ///< for each tile
};

}  // namespace

Terms weighted(const Media& media, const std::shared_ptr<const Fields>& weights, Terms terms) {
  if (!weights) return terms;
  for (auto& term : terms) term = std::make_shared<WeightedTerm>(media, weights, term);
  return terms;
}

void weigh(ConstTile weights, Tile x) {
  dispatch([&](auto) {
    for (int k = 0; k < x.parts() * x.count; ++k) {
      const double* __restrict const w = weights.re;
      double* __restrict const values = x.part(k / x.count) + k % x.count * x.width();
      for (std::size_t j = 0; j < x.width(); ++j) values[j] = w[j] * (w[j] != 0 ? values[j] : 0);
    }
  });
}

}  // namespace ahat::detail
