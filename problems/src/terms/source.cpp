#include "terms/source.hpp"

#include <fmt/format.h>

#include "ahat/error.hpp"

namespace ahat::detail {

class Source::Evaluator final : public TermEvaluator {
 public:
  Evaluator(const Source& term, int stages) : term_(term), s_(term.s_, stages) {}

  void set_times(std::span<const double> times) override { s_.set_times(times); }
  void prepare(const Fields& u, const Fields* z) override { s_.prepare(u, z); }

  void evaluate(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    const StageValues state(u, z);
    Scratch scratch;
    const Tile values = g.components == 1 ? g : scratch.tile({g.parts()}, g.count);
    for (int c = 0; c < g.components; ++c) {
      const FunctionEvaluator* s = s_[c].of_state();
      s != nullptr ? (*s)(tile, state, values) : clear(values);
      for (int i = 0; i < g.count && g.components > 1; ++i)
        copy(values.field(i), g.component(i, c));
    }
    if (term_.factor_ != 1.0) scale(term_.factor_, g);
  }

  void add_coupling(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    Scratch scratch;
    const Tile coupling = scratch.like(g);
    evaluate(tile, u, z, coupling);
    add(1, coupling, g);
  }

  void add_source(std::size_t tile, Tile g) const override {
    for (int c = 0; c < g.components; ++c) {
      if (term_.s_[c].is_zero() || s_[c].of_state() != nullptr) continue;
      const StagePlanes s = s_[c][tile];
      for (int i = 0; i < g.count; ++i) add_multiple(term_.factor_, s[i], g.component(i, c));
    }
  }

  bool find_poles(std::size_t tile, ConstTile u, ConstTile z, Tile found) const override {
    return s_.find_poles(tile, false, u, z, found);
  }

  double resolving_step(std::size_t tile, const StepPath& path) const override {
    return s_.resolving_step(tile, path);
  }

 private:
  const Source& term_;
  Coefficients::Evaluator s_;
};

Term::Traits Source::traits() const {
  return {.depends_on_state = s_.uses_state(),
          .is_pointwise = s_.is_pointwise(),
          .may_be_sharp = s_.may_be_sharp(),
          .may_have_poles = s_[0].parts() == 1 && s_.may_have_poles(),
          .has_coupling = s_.uses_state(),
          .degree = s_.degree()};
}

std::unique_ptr<TermEvaluator> Source::evaluator(int stages) const {
  return std::make_unique<Evaluator>(*this, stages);
}

/// What a single real field adds to itself at a point is no coupling, and belongs in the rate.
void Source::require_rate() const {
  for (const Coefficient& s : s_) {
    if (!s.uses_state()) continue;
    if (s.parts() == 1 && s_.size() == 1 && s.function()->is_pointwise()) {
      throw InputError(s.key(),
                       "a linearly implicit method cannot take a source that depends on u: write "
                       "it as part of the rate, which multiplies u, or use collocation");
    }
    if (s.function()->form().degree <= 1) continue;
    throw InputError(
        s.key(),
        fmt::format("a linearly implicit method cannot take the {}, which is not linear "
                    "in the fields: write that part as a {}, which multiplies the field, "
                    "or use collocation",
                    s.key(), s.parts() == 1 ? "rate" : "nonlinearity, gain or absorption"));
  }
}

}  // namespace ahat::detail
