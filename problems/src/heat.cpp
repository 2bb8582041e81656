#include "ahat/heat.hpp"

#include <vector>

#include "ahat/detail/simd.hpp"

#include "boundary_values.hpp"
#include "equation.hpp"
#include "time_data.hpp"

namespace ahat {
namespace detail {
namespace {

struct HeatTerms {
  StateFunction rate;
  StateFunction reaction;
  Coefficient source;
  BoundaryValues boundary;
};

class HeatTerm final : public Term {
 public:
  HeatTerm(const HeatTerms& terms, int stages)
      : terms_(terms),
        source_(terms.source, stages),
        boundary_(terms.boundary, stages),
        times_(stages) {}

  void set_times(std::span<const double> times) override {
    std::ranges::copy(times, times_.begin());
    source_.set_times(times);
    boundary_.set_times(times);
  }

  void rate(std::size_t tile, ConstTile u, ConstTile z, Tile n) const override {
    Scratch scratch;
    const Tile stages = scratch.tile(1, z.count);
    form_stages(u, z, stages);
    terms_.rate(tile, times_, stages.re, n.re);
  }

  void slope(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    Scratch scratch;
    const auto [stages, reaction, count] = scratch.tile(2, z.count);
    form_stages(u, z, {stages, nullptr, count});
    terms_.rate(tile, times_, stages, g.re);
    for_packs(g.size(), [g = g.re, stages = stages](auto at) { at(g) *= at(stages); });
    if (terms_.reaction.is_zero()) return;
    terms_.reaction(tile, times_, stages, reaction);
    add(1, {reaction, nullptr, count}, g);
  }

  void add_source(std::size_t tile, Tile g) const override {
    boundary_.add_source(tile, g);
    if (source_.is_zero()) return;
    for (int i = 0; i < g.count; ++i) add(1, source_(tile, i), g.field(i));
  }

  bool find_poles(std::size_t tile, ConstTile u, ConstTile z, Tile found) const override {
    clear(found);
    const bool of_rate = terms_.rate.mark_poles(tile, times_, 1, u, z, found);
    return terms_.reaction.mark_poles(tile, times_, 0, u, z, found) || of_rate;
  }

  double resolving_step(std::size_t tile, const StepPath& path) const override {
    double negligible[tile_points];
    std::ranges::fill(negligible, path.negligible);
    return std::min(terms_.rate.resolving_step(tile, path.t, path.h, path.values, negligible),
                    terms_.reaction.resolving_step(tile, path.t, path.h, path.values, negligible));
  }

 private:
  const HeatTerms& terms_;
  Coefficient::AtStages source_;
  BoundaryValues::AtStages boundary_;
  std::vector<double> times_;
};

class Heat final : public Equation {
 public:
  Heat(const std::shared_ptr<const Space>& space, const HeatCoefficients& coefficients,
       const Function<double>& rate)
      : Equation(space, {coefficients.diffusion, 1}),
        diffusion_(coefficients.diffusion),
        terms_{{space, rate, "u", "rate"},
               {space, coefficients.reaction, "u", "reaction"},
               {space, coefficients.source, "source"},
               {*space, coefficient(), coefficients.boundary_value}},
        time_data_(*space, {terms_.rate.unsteady(), terms_.reaction.unsteady(),
                            terms_.source.unsteady(), terms_.boundary.unsteady()}) {}

  Traits traits() const override {
    return {.parts = 1,
            .problem_class = ProblemClass::dissipative,
            .has_slope = !terms_.rate.is_zero() || !terms_.reaction.is_zero(),
            .has_reaction = !terms_.reaction.is_zero(),
            .may_have_poles = terms_.rate.may_have_poles() || terms_.reaction.may_have_poles(),
            .may_be_sharp = terms_.rate.may_be_sharp() || terms_.reaction.may_be_sharp(),
            .time_dependence = time_data_.dependence()};
  }

  std::unique_ptr<Term> term(int stages) const override {
    return std::make_unique<HeatTerm>(terms_, stages);
  }

  std::optional<Breakpoint> next_breakpoint(double t, double end) const override {
    return time_data_.next_breakpoint(t, end);
  }

  double resolving_step(double t, double h) const override {
    return time_data_.resolving_step(t, h);
  }

  double mass(const Fields& u) const override { return space().integral(u); }

  /// ∫ diffusion |∇u|²/2 − W, where ∂W/∂u = rate u + reaction + source.
  double energy(const Fields& u, double t) const override {
    Coefficient::AtStages source(terms_.source, 1);
    source.set_times(std::array{t});
    Fields w = fields(1);
    layout().for_each_tile([&](std::size_t tile) {
      const double* value = u[tile].re;
      double* sum = w[tile].re;
      for_packs(tile_points, [=, f = source(tile, 0).re](auto at) { at(sum) = at(f) * at(value); });
      terms_.rate.add_primitive(tile, t, 1, value, sum);
      terms_.reaction.add_primitive(tile, t, 0, value, sum);
    });
    const double gradient = space().squared_gradient(u) + terms_.boundary.squared_gradient(u, t);
    return diffusion_ / 2 * gradient - space().integral(w);
  }

 private:
  double diffusion_;
  HeatTerms terms_;
  TimeData time_data_;
};

}  // namespace
}  // namespace detail

Problem<double> heat(const Domain& domain, const HeatCoefficients& coefficients,
                     const Function<double>& rate) {
  detail::require_number("diffusion", coefficients.diffusion, detail::Sign::non_negative);
  space_of(domain)->require_real();
  return Problem<double>(std::make_shared<detail::Heat>(space_of(domain), coefficients, rate));
}

}  // namespace ahat
