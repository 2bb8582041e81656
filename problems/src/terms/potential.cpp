#include "terms/potential.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include <boost/math/quadrature/gauss.hpp>
#include <fmt/format.h>

#include "ahat/detail/simd.hpp"

#include "formula/vector_math.hpp"
#include "operators/phase.hpp"

namespace ahat::detail {
namespace {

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

void require_absorbing(const Coefficient& absorption) {
  if (!absorption.is_steady()) {
    throw InputError("absorption", "the absorption must not depend on time");
  }
  for (std::size_t tile = 0; tile < absorption.points().layout().tiles(); ++tile) {
    const double* values = absorption[tile].re;
    const double* least = std::min_element(values, values + tile_points);
    if (*least >= 0) continue;
    throw InputError("absorption",
                     fmt::format("the absorption is {:g} at {}: it must be at least 0", *least,
                                 absorption.points().describe(tile, least - values)));
  }
}

/// out = exp(factor x), on one plane.
void exponentials(double factor, const double* __restrict x, double* __restrict out) {
  dispatch([=](auto) {
    for (std::size_t j = 0; j < tile_points; ++j) out[j] = std::exp(factor * x[j]);
  });
}

class ImaginaryTime final : public Term {
 public:
  explicit ImaginaryTime(std::shared_ptr<const Term> wave) : wave_(std::move(wave)) {}

  Traits traits() const override { return {}; }
  void require_rate() const override {}

  std::unique_ptr<TermEvaluator> evaluator(int stages) const override {
    return std::make_unique<Evaluator>(wave_->evaluator(stages));
  }

 private:
  class Evaluator final : public TermEvaluator {
   public:
    explicit Evaluator(std::unique_ptr<TermEvaluator> wave) : wave_(std::move(wave)) {}

    void set_times(std::span<const double> times) override { wave_->set_times(times); }

    void rate(std::size_t tile, ConstTile u, ConstTile z, Tile n) const override {
      wave_->rate(tile, u, z, n);
      copy(n.real_fields(1), n.real_fields(0));
      clear(n.real_fields(1));
    }

    void evaluate(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
      Scratch scratch;
      const Tile n = scratch.like(g);
      wave_->rate(tile, u, z, n);
      form_stages(u, z, g);
      for_packs(g.size(), [=](auto at) {
        at(g.re) *= at(n.im);
        at(g.im) *= at(n.im);
      });
    }

   private:
    std::unique_ptr<TermEvaluator> wave_;
  };

  std::shared_ptr<const Term> wave_;
};

}  // namespace

class Potential::Evaluator final : public TermEvaluator {
 public:
  Evaluator(const Potential& term, int stages)
      : term_(term), potential_(term.potential_, stages), times_(stages) {}

  void set_times(std::span<const double> times) override {
    std::ranges::copy(times, times_.begin());
    potential_.set_times(times);
  }

  void rate(std::size_t tile, ConstTile u, ConstTile z, Tile n) const override {
    with_rate(tile, u, z, n, [](auto at, ConstTile, Tile out, auto loss, auto frequency) {
      at(out.re) = -loss;
      at(out.im) = -frequency;
    });
  }

  void evaluate(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    with_rate(tile, u, z, g, [u](auto at, ConstTile z_i, Tile out, auto loss, auto frequency) {
      const auto re = at(u.re) + at(z_i.re);
      const auto im = at(u.im) + at(z_i.im);
      at(out.re) = frequency * im - loss * re;
      at(out.im) = -(frequency * re) - loss * im;
    });
  }

  /// The phase turns at the rate −Im N, which is constant unless absorption lowers ρ.
  void follow(std::size_t tile, double tau, Tile u) const override {
    alignas(64) double rho[tile_points];
    alignas(64) double frequency[tile_points];
    for_packs(tile_points,
              [&rho, u](auto at) { at(rho) = at(u.re) * at(u.re) + at(u.im) * at(u.im); });
    if (term_.absorption_.is_zero() || norm1(term_.absorption_[tile]) == 0) {
      term_.nonlinearity_(tile, times_, rho, frequency);
    } else {
      absorb(tile, tau, rho, frequency, u);
    }
    dispatch([=, &frequency, potential = potential_(tile, 0).re]<int lanes>(Width<lanes> width) {
      for_phases(
          width, tile_points, [&](At<lanes> at) { return -tau * (at(potential) + at(frequency)); },
          [&](At<lanes> at, const ComplexPack<lanes>& phase) {
            (phase * ComplexPack<lanes>::load(u.re, u.im, at.offset)).store(u.re, u.im, at.offset);
          });
    });
  }

  /// A change δ of u changes ρ by up to δ (2|u| + δ).
  double resolving_step(std::size_t tile, const StepPath& path) const override {
    Scratch scratch;
    const Tile rho = scratch.tile(real_scalar, path.values.count);
    densities(zero_tile(complex_scalar, 1), path.values, rho.re);
    double negligible[tile_points];
    for (std::size_t j = 0; j < tile_points; ++j) {
      negligible[j] = path.negligible * (2 * std::sqrt(rho.re[j]) + path.negligible);
    }
    return term_.nonlinearity_.resolving_step(tile, path.t, path.h, rho, negligible);
  }

 private:
  /// Shrinks u, and gives the mean of the nonlinearity as ρ decays. Gauss's rule with four nodes
  /// has the order of the best splitting method.
  void absorb(std::size_t tile, double tau, const double* rho, double* mean, Tile u) const {
    using Rule = boost::math::quadrature::gauss<double, 4>;
    const double* loss = term_.absorption_[tile].re;
    alignas(64) double x[tile_points];
    alignas(64) double value[tile_points];
    clear({mean, nullptr, 1});
    for (std::size_t k = 0; k < Rule::abscissa().size() && !term_.nonlinearity_.is_zero(); ++k) {
      for (const double side : {-1.0, 1.0}) {
        exponentials(-tau * (1 + side * Rule::abscissa()[k]), loss, x);
        for_packs(tile_points, [&](auto at) { at(x) *= at(rho); });
        term_.nonlinearity_(tile, times_, x, value);
        add(Rule::weights()[k] / 2, {value, nullptr, 1}, {mean, nullptr, 1});
      }
    }
    exponentials(-tau, loss, x);
    for_packs(tile_points, [&](auto at) {
      at(u.re) *= at(x);
      at(u.im) *= at(x);
    });
  }

  /// Calls use(at, z_i, out_i, −Re N, −Im N) for each Pack of each stage.
  template <class Use>
  void with_rate(std::size_t tile, ConstTile u, ConstTile z, Tile out, const Use& use) const {
    densities(u, z, out.re);
    term_.nonlinearity_(tile, times_, out.re, out.im);
    dispatch([&](auto width) {
      const double* loss = term_.absorption_[tile].re;
      for (int i = 0; i < z.count; ++i) {
        const double* potential = potential_(tile, i).re;
        for_packs(width, tile_points, [=, z_i = stage(z, i), out_i = stage(out, i)](auto at) {
          use(at, z_i, out_i, at(loss), at(potential) + at(out_i.im));
        });
      }
    });
  }

  const Potential& term_;
  Coefficient::AtStages potential_;
  std::vector<double> times_;
};

Potential::Potential(StateFunction nonlinearity, Coefficient potential, Coefficient absorption)
    : nonlinearity_(std::move(nonlinearity)),
      potential_(std::move(potential)),
      absorption_(std::move(absorption)) {
  require_absorbing(absorption_);
}

bool Potential::is_zero() const {
  return nonlinearity_.is_zero() && potential_.is_zero() && absorption_.is_zero();
}

Fields Potential::energy_density(const Fields& u, double t) const {
  Coefficient::AtStages potential(potential_, 1);
  potential.set_times(std::array{t});
  Fields w(u.tiles(), real_scalar, 1);
  alignas(64) double rho[tile_points];
  for (std::size_t tile = 0; tile < w.tiles(); ++tile) {
    densities(packed_tile(u[tile].re, complex_scalar, 1), zero_tile(complex_scalar, 1), rho);
    double* sum = w[tile].re;
    for_packs(tile_points, [&, v = potential(tile, 0).re](auto at) { at(sum) = at(v) * at(rho); });
    nonlinearity_.add_primitive(tile, t, 0, rho, sum);
  }
  return w;
}

Term::Traits Potential::traits() const {
  return {.keeps_mass = absorption_.is_zero(),
          .may_be_sharp = nonlinearity_.may_be_sharp(),
          .has_exact_flow = true};
}

std::unique_ptr<TermEvaluator> Potential::evaluator(int stages) const {
  return std::make_unique<Evaluator>(*this, stages);
}

std::shared_ptr<const Term> in_imaginary_time(std::shared_ptr<const Term> term) {
  return std::make_shared<ImaginaryTime>(std::move(term));
}

}  // namespace ahat::detail
