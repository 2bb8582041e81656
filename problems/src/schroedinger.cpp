#include "ahat/schroedinger.hpp"

#include <vector>

#include <fmt/core.h>

#include "ahat/detail/simd.hpp"

#include "boundary_values.hpp"
#include "equation.hpp"
#include "imaginary_time.hpp"
#include "time_data.hpp"

namespace ahat {
namespace detail {
namespace {

struct SchroedingerTerms {
  StateFunction nonlinearity;
  Coefficient potential;
  Coefficient absorption;
  Coefficient source;
  BoundaryValues boundary;
};

/// Field i of a tile that is known to be complex.
template <class Double>
BasicTile<Double> stage(const BasicTile<Double>& x, int i) {
  return {x.re + i * tile_points, x.im + i * tile_points, 1};
}

/// ρ_i = |u + z_i|².
void densities(ConstTile u, ConstTile z, double* rho) {
  dispatch([=](auto width) {
    for (int i = 0; i < z.count; ++i) {
      for_packs(width, tile_points, [=, z = stage(z, i), rho = rho + i * tile_points](auto at) {
        const auto re = at(u.re) + at(z.re);
        const auto im = at(u.im) + at(z.im);
        at(rho) = re * re + im * im;
      });
    }
  });
}

/// N = −absorption − i (potential + nonlinearity), and f = −i source.
class SchroedingerTerm final : public Term {
 public:
  SchroedingerTerm(const SchroedingerTerms& terms, int stages)
      : terms_(terms),
        potential_(terms.potential, stages),
        source_(terms.source, stages),
        boundary_(terms.boundary, stages),
        times_(stages) {}

  void set_times(std::span<const double> times) override {
    std::ranges::copy(times, times_.begin());
    potential_.set_times(times);
    source_.set_times(times);
    boundary_.set_times(times);
  }

  void rate(std::size_t tile, ConstTile u, ConstTile z, Tile n) const override {
    with_rate(tile, u, z, n, [](auto at, ConstTile, Tile out, auto loss, auto frequency) {
      at(out.re) = -loss;
      at(out.im) = -frequency;
    });
  }

  void slope(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    with_rate(tile, u, z, g, [u](auto at, ConstTile z_i, Tile out, auto loss, auto frequency) {
      const auto re = at(u.re) + at(z_i.re);
      const auto im = at(u.im) + at(z_i.im);
      at(out.re) = frequency * im - loss * re;
      at(out.im) = -(frequency * re) - loss * im;
    });
  }

  void add_source(std::size_t tile, Tile g) const override {
    boundary_.add_source(tile, g);
    if (source_.is_zero()) return;
    for (int i = 0; i < g.count; ++i) {
      const ConstTile f = source_(tile, i);
      const Tile out = stage(g, i);
      add(1, {f.im, nullptr, 1}, {out.re, nullptr, 1});
      add(-1, {f.re, nullptr, 1}, {out.im, nullptr, 1});
    }
  }

  /// A change δ of u changes ρ by up to δ (2|u| + δ).
  double resolving_step(std::size_t tile, const StepPath& path) const override {
    Scratch scratch;
    const Tile rho = scratch.tile(1, path.values.count);
    densities(zero_tile(2, 1), path.values, rho.re);
    double negligible[tile_points];
    for (std::size_t j = 0; j < tile_points; ++j) {
      negligible[j] = path.negligible * (2 * std::sqrt(rho.re[j]) + path.negligible);
    }
    return terms_.nonlinearity.resolving_step(tile, path.t, path.h, rho, negligible);
  }

 private:
  /// Calls use(at, z_i, out_i, −Re N, −Im N) for each Pack of each stage.
  template <class Use>
  void with_rate(std::size_t tile, ConstTile u, ConstTile z, Tile out, const Use& use) const {
    densities(u, z, out.re);
    terms_.nonlinearity(tile, times_, out.re, out.im);
    dispatch([&](auto width) {
      const double* loss = terms_.absorption[tile].re;
      for (int i = 0; i < z.count; ++i) {
        const double* potential = potential_(tile, i).re;
        for_packs(width, tile_points, [=, z_i = stage(z, i), out_i = stage(out, i)](auto at) {
          use(at, z_i, out_i, at(loss), at(potential) + at(out_i.im));
        });
      }
    });
  }

  const SchroedingerTerms& terms_;
  Coefficient::AtStages potential_;
  Coefficient::AtStages source_;
  BoundaryValues::AtStages boundary_;
  std::vector<double> times_;
};

void require_absorbing(const Space& space, const Coefficient& absorption) {
  if (!absorption.is_steady()) {
    throw InputError("absorption", "the absorption must not depend on time");
  }
  for (std::size_t tile = 0; tile < space.layout().tiles(); ++tile) {
    const double* values = absorption[tile].re;
    const double* least = std::min_element(values, values + tile_points);
    if (*least >= 0) continue;
    throw InputError("absorption",
                     fmt::format("the absorption is {:g} at {}: it must be at least 0", *least,
                                 space.describe(tile, least - values)));
  }
}

class Schroedinger final : public Equation {
 public:
  Schroedinger(const std::shared_ptr<const Space>& space,
               const SchroedingerCoefficients& coefficients, const Function<double>& nonlinearity)
      : Equation(space, {{coefficients.damping, coefficients.kinetic}, 2}),
        kinetic_(coefficients.kinetic),
        damped_(coefficients.damping > 0),
        terms_{{space, nonlinearity, "rho", "nonlinearity"},
               {space, coefficients.potential, "potential"},
               {space, coefficients.absorption, "absorption"},
               {space, coefficients.source, "source"},
               {*space, coefficient(), coefficients.boundary_value}},
        time_data_(*space, {terms_.nonlinearity.unsteady(), terms_.potential.unsteady(),
                            terms_.source.unsteady(), terms_.boundary.unsteady()}) {
    require_absorbing(*space, terms_.absorption);
  }

  Traits traits() const override {
    const bool absorbs = !terms_.absorption.is_zero();
    return {
        .parts = 2,
        .problem_class = damped_ || absorbs ? ProblemClass::dissipative : ProblemClass::dispersive,
        .has_slope = absorbs || !terms_.potential.is_zero() || !terms_.nonlinearity.is_zero(),
        .has_reaction = false,
        .keeps_mass = !damped_ && !absorbs && terms_.source.is_zero() &&
                      terms_.boundary.is_zero() && space().is_lumped(),
        .oscillates = !damped_,
        .may_be_sharp = terms_.nonlinearity.may_be_sharp(),
        .time_dependence = time_data_.dependence()};
  }

  std::unique_ptr<Term> term(int stages) const override {
    return std::make_unique<SchroedingerTerm>(terms_, stages);
  }

  std::unique_ptr<const Model> imaginary_time() const override {
    if (kinetic_ < 0) {
      throw InputError(
          "kinetic",
          fmt::format("kinetic = {}: must be at least 0 for the energy to have a minimum",
                      kinetic_));
    }
    return std::make_unique<ImaginaryTime>(*this, shared_space(), kinetic_);
  }

  std::optional<Breakpoint> next_breakpoint(double t, double end) const override {
    return time_data_.next_breakpoint(t, end);
  }

  double resolving_step(double t, double h) const override {
    return time_data_.resolving_step(t, h);
  }

  double mass(const Fields& u) const override { return space().inner(u, u); }

  /// ∫ kinetic |∇u|² + potential ρ + W, where ∂W/∂ρ = nonlinearity.
  double energy(const Fields& u, double t) const override {
    Coefficient::AtStages potential(terms_.potential, 1);
    potential.set_times(std::array{t});
    Fields w(u.tiles(), 1, 1);
    alignas(64) double rho[tile_points];
    for (std::size_t tile = 0; tile < w.tiles(); ++tile) {
      densities(packed_tile(u[tile].re, 2, 1), zero_tile(2, 1), rho);
      double* sum = w[tile].re;
      for_packs(tile_points,
                [&, v = potential(tile, 0).re](auto at) { at(sum) = at(v) * at(rho); });
      terms_.nonlinearity.add_primitive(tile, t, 0, rho, sum);
    }
    const double gradient = space().squared_gradient(u) + terms_.boundary.squared_gradient(u, t);
    return kinetic_ * gradient + space().integral(w);
  }

 private:
  double kinetic_;
  bool damped_;
  SchroedingerTerms terms_;
  TimeData time_data_;
};

}  // namespace
}  // namespace detail

Problem<Complex> schroedinger(const Domain& domain, const SchroedingerCoefficients& coefficients,
                              const Function<double>& nonlinearity) {
  detail::require_number("kinetic", coefficients.kinetic, detail::Sign::any);
  detail::require_number("damping", coefficients.damping, detail::Sign::non_negative);
  return Problem<Complex>(
      std::make_shared<detail::Schroedinger>(space_of(domain), coefficients, nonlinearity));
}

}  // namespace ahat
