#include "terms/reaction.hpp"

#include <algorithm>
#include <vector>

#include "ahat/detail/simd.hpp"

namespace ahat::detail {

class Reaction::Evaluator final : public TermEvaluator {
 public:
  Evaluator(const Reaction& term, int stages) : power_(term.power_), r_(term.r_), times_(stages) {}

  void set_times(std::span<const double> times) override {
    std::ranges::copy(times, times_.begin());
  }

  void evaluate(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    evaluate_times_power(power_, tile, u, z, g);
  }

  void rate(std::size_t tile, ConstTile u, ConstTile z, Tile n) const override {
    evaluate_times_power(0, tile, u, z, n);
  }

  bool find_poles(std::size_t tile, ConstTile u, ConstTile z, Tile found) const override {
    return r_.mark_poles(tile, times_, power_, u, z, found);
  }

  double resolving_step(std::size_t tile, const StepPath& path) const override {
    double negligible[tile_points];
    std::ranges::fill(negligible, path.negligible);
    return r_.resolving_step(tile, path.t, path.h, path.values, negligible);
  }

 private:
  void evaluate_times_power(int power, std::size_t tile, ConstTile u, ConstTile z, Tile out) const {
    Scratch scratch;
    const Tile stages = scratch.like(z);
    form_stages(u, z, stages);
    r_(tile, times_, stages.re, out.re);
    if (power == 1) for_packs(out.size(), [g = out.re, U = stages.re](auto at) { at(g) *= at(U); });
  }

  int power_;
  const StateFunction& r_;
  std::vector<double> times_;
};

Term::Traits Reaction::traits() const {
  return {.may_be_sharp = r_.may_be_sharp(), .may_have_poles = r_.may_have_poles()};
}

std::unique_ptr<TermEvaluator> Reaction::evaluator(int stages) const {
  return std::make_unique<Evaluator>(*this, stages);
}

void Reaction::require_rate() const {
  if (power_ == 0) Term::require_rate();
}

}  // namespace ahat::detail
