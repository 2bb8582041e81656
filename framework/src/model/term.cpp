#include "ahat/detail/term.hpp"

#include <algorithm>
#include <utility>

namespace ahat::detail {
namespace {

class SumEvaluator final : public TermEvaluator {
 public:
  SumEvaluator(const Terms& terms, int stages) {
    for (const auto& term : terms) {
      all_.push_back(term->evaluator(stages));
      if (term->traits().depends_on_state) of_state_.push_back(all_.back().get());
    }
  }

  void set_times(std::span<const double> times) override {
    for (const auto& term : all_) term->set_times(times);
  }

  void prepare(const Fields& u, const Fields* z) override {
    for (TermEvaluator* term : of_state_) term->prepare(u, z);
  }

  void prepare_rate(const Fields& u, const Fields* z) override {
    for (TermEvaluator* term : of_state_) term->prepare_rate(u, z);
  }

  void evaluate(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    add_up(g, [&](const TermEvaluator& term, Tile out) { term.evaluate(tile, u, z, out); });
  }

  void rate(std::size_t tile, ConstTile u, ConstTile z, Tile n) const override {
    add_up(n, [&](const TermEvaluator& term, Tile out) { term.rate(tile, u, z, out); });
  }

  void add_coupling(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    for (const TermEvaluator* term : of_state_) term->add_coupling(tile, u, z, g);
  }

  void add_source(std::size_t tile, Tile g) const override {
    for (const auto& term : all_) term->add_source(tile, g);
  }

  bool find_poles(std::size_t tile, ConstTile u, ConstTile z, Tile found) const override {
    bool any = false;
    for (const TermEvaluator* term : of_state_) any = term->find_poles(tile, u, z, found) || any;
    return any;
  }

  double resolving_step(std::size_t tile, const StepPath& path) const override {
    double h = path.h;
    for (const TermEvaluator* term : of_state_) h = std::min(h, term->resolving_step(tile, path));
    return h;
  }

 private:
  template <class Evaluate>
  void add_up(Tile sum, const Evaluate& evaluate) const {
    if (of_state_.empty()) return clear(sum);
    evaluate(*of_state_.front(), sum);
    for (const TermEvaluator* term : std::span(of_state_).subspan(1)) {
      Scratch scratch;
      const Tile summand = scratch.like(sum);
      evaluate(*term, summand);
      add(1, summand, sum);
    }
  }

  std::vector<std::unique_ptr<TermEvaluator>> all_;
  std::vector<TermEvaluator*> of_state_;
};

class Sum final : public Term {
 public:
  explicit Sum(Terms terms) : terms_(std::move(terms)) {}

  Traits traits() const override {
    Traits sum{.depends_on_state = false,
               .keeps_mass = true,
               .may_be_sharp = false,
               .has_exact_flow = true,
               .may_gain_mass = false,
               .degree = 0};
    for (const auto& term : terms_) {
      const Traits next = term->traits();
      sum.depends_on_state |= next.depends_on_state;
      sum.is_pointwise &= next.is_pointwise;
      sum.keeps_mass &= next.keeps_mass;
      sum.may_be_sharp |= next.may_be_sharp && next.depends_on_state;
      sum.may_have_poles |= next.may_have_poles;
      sum.rounding += next.rounding;
      sum.has_exact_flow = next.has_exact_flow && terms_.size() == 1;
      sum.may_gain_mass |= next.may_gain_mass && !next.keeps_mass;
      sum.has_coupling |= next.has_coupling;
      if (next.depends_on_state) sum.degree = std::max(sum.degree, next.degree);
    }
    return sum;
  }

  std::unique_ptr<TermEvaluator> evaluator(int stages) const override {
    if (terms_.size() == 1) return terms_.front()->evaluator(stages);
    return std::make_unique<SumEvaluator>(terms_, stages);
  }

  TimeData time_data() const override {
    TimeData data;
    for (const auto& term : terms_) data = std::move(data) + term->time_data();
    return data;
  }

  void require_rate() const override {
    for (const auto& term : terms_) term->require_rate();
  }

  void require_flow() const override {
    for (const auto& term : terms_) term->require_flow();
    if (traits().is_pointwise || traits().has_exact_flow) return;
    throw InputError("integrator",
                     "splitting takes a nonlinearity that is not pointwise only without a source, "
                     "which would change the density within a substep: use collocation");
  }

 private:
  Terms terms_;
};

}  // namespace

void Term::require_rate() const {
  if (!traits().depends_on_state) return;
  throw InputError("reaction",
                   "a linearly implicit method cannot take a source that depends on u: write it as "
                   "part of the rate, which multiplies u, or use collocation");
}

void Term::require_flow() const {
  if (traits().is_pointwise || traits().has_exact_flow) return;
  throw InputError("integrator", "splitting takes only pointwise terms: use collocation");
}

std::shared_ptr<const Term> sum_of(Terms terms) { return std::make_shared<Sum>(std::move(terms)); }

}  // namespace ahat::detail
