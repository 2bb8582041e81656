#include "terms/potential.hpp"

#include <algorithm>
#include <utility>

#include <boost/math/quadrature/gauss.hpp>

#include "ahat/detail/simd.hpp"

#include "operators/phase.hpp"

namespace ahat::detail {
namespace {

/// Component c of field i of a tile that is known to be complex.
template <class Double>
BasicTile<Double> plane_of(const BasicTile<Double>& x, int i, int c) {
  const std::size_t offset = (i * x.components + c) * tile_points;
  return {x.re + offset, x.im + offset, 1};
}

/// u ← exp(−τ loss) u, for a real field of losses with the components of u.
void decay(double tau, ConstTile loss, Tile u) {
  dispatch([size = u.size(), tau, rate = loss.re, re = u.re, im = u.im](auto width) {
    for (std::size_t first = 0; first < size; first += tile_points) {
      alignas(64) double factor[tile_points];
      for (std::size_t j = 0; j < tile_points; ++j) factor[j] = std::exp(-tau * rate[first + j]);
      for_packs(width, tile_points, [&](auto at) {
        at(re + first) *= at(factor);
        at(im + first) *= at(factor);
      });
    }
  });
}

/// u ← exp(−iτ (potential + frequency)) u, on one plane.
void turn(double tau, const double* potential, const double* frequency, Tile u) {
  dispatch([=, re = u.re, im = u.im]<int lanes>(Width<lanes> width) {
    for_phases(
        width, tile_points, [&](At<lanes> at) { return -tau * (at(potential) + at(frequency)); },
        [&](At<lanes> at, const ComplexPack<lanes>& phase) {
          (phase * ComplexPack<lanes>::load(re, im, at.offset)).store(re, im, at.offset);
        });
  });
}

class PotentialEvaluator final : public TermEvaluator {
 public:
  PotentialEvaluator(const Potential& term, int stages)
      : nonlinearity_(term.nonlinearity, stages),
        potential_(term.potential, stages),
        gain_(term.gain, stages),
        absorption_(term.absorption, stages),
        has_gain_(!term.gain.is_zero()),
        has_loss_(has_gain_ || !term.absorption.is_zero()),
        is_nonlinear_(term.nonlinearity.uses_state()) {}

  void set_times(std::span<const double> times) override {
    for (auto* values : {&nonlinearity_, &potential_, &gain_, &absorption_}) {
      values->set_times(times);
    }
  }

  void prepare(const Fields& u, const Fields* z) override {
    for (auto* values : {&nonlinearity_, &gain_, &absorption_}) values->prepare(u, z);
  }

  void prepare_rate(const Fields& u, const Fields* z) override { prepare(u, z); }

  void rate(std::size_t tile, ConstTile u, ConstTile z, Tile n) const override {
    with_rate(tile, u, z, n,
              [](auto at, ConstTile, ConstTile, Tile out, auto loss, auto frequency) {
                at(out.re) = -loss;
                at(out.im) = -frequency;
              });
  }

  void evaluate(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    with_rate(tile, u, z, g,
              [](auto at, ConstTile u_c, ConstTile z_c, Tile out, auto loss, auto frequency) {
                const auto re = at(u_c.re) + at(z_c.re);
                const auto im = at(u_c.im) + at(z_c.im);
                at(out.re) = frequency * im - loss * re;
                at(out.im) = -(frequency * re) - loss * im;
              });
  }

  /// Each phase turns at the rate −Im N, which is constant unless the densities change.
  void follow(std::size_t tile, double tau, Tile u) const override {
    Scratch scratch;
    const Tile frequency = scratch.tile({1, u.components}, 1);
    if (!has_loss_ || !absorb(tile, tau, u, frequency)) frequencies(tile, u, frequency);
    for (int c = 0; c < u.components; ++c) {
      turn(tau, potential_[c][tile].first.re, frequency.re + c * tile_points, plane_of(u, 0, c));
    }
  }

  double resolving_step(std::size_t tile, const StepPath& path) const override {
    return std::min({nonlinearity_.resolving_step(tile, path), gain_.resolving_step(tile, path),
                     absorption_.resolving_step(tile, path)});
  }

 private:
  /// The nonlinearity of each component, at the state u.
  void frequencies(std::size_t tile, const Tile& u, const Tile& out) const {
    const StageValues state(u);
    for (int c = 0; c < u.components; ++c) {
      const Tile room{out.re + c * tile_points, nullptr, 1};
      const StagePlanes values = nonlinearity_[c](tile, state, room);
      if (values.first.re != room.re) copy(values[0], room);
    }
  }

  /// absorption − gain, of field c.
  StagePlanes loss(std::size_t tile, int c, const StageValues& state, const Tile& room) const {
    if (!has_gain_) return absorption_[c](tile, state, room);
    const StagePlanes absorption = absorption_[c](tile, state, room);
    Scratch scratch;
    const StagePlanes gain = gain_[c](tile, state, scratch.like(room));
    for (int i = 0; i < room.count; ++i) {
      for_packs(tile_points, [out = room.field(i).re, a = absorption[i].re,
                              g = gain[i].re](auto at) { at(out) = at(a) - at(g); });
    }
    return {room, tile_points};
  }

  /// Lets the moduli of u decay, and gives the mean of the nonlinearity as they do. Gauss's rule
  /// with four nodes has the order of the best splitting method. False if this tile has no loss.
  bool absorb(std::size_t tile, double tau, Tile u, Tile mean) const {
    using Rule = boost::math::quadrature::gauss<double, 4>;
    Scratch scratch;
    const Tile losses = scratch.like(mean);
    const Tile values = scratch.like(mean);
    const Tile decayed = scratch.like(u);
    for (int c = 0; c < u.components; ++c) {
      copy(loss(tile, c, {}, values.component(0, c))[0], losses.component(0, c));
    }
    if (norm1(losses) == 0) return false;
    is_nonlinear_ ? clear(mean) : frequencies(tile, u, mean);
    for (std::size_t k = 0; k < Rule::abscissa().size() && is_nonlinear_; ++k) {
      for (const double side : {-1.0, 1.0}) {
        copy(u, decayed);
        decay(tau * (1 + side * Rule::abscissa()[k]) / 2, losses, decayed);
        frequencies(tile, decayed, values);
        add(Rule::weights()[k] / 2, values, mean);
      }
    }
    decay(tau, losses, u);
    return true;
  }

  /// Calls use(at, u, z, out, −Re N, −Im N) for each Pack of each component of each stage.
  template <class Use>
  void with_rate(std::size_t tile, ConstTile u, ConstTile z, Tile out, const Use& use) const {
    const StageValues state(u, z);
    Scratch scratch;
    const Tile room = scratch.tile(real_scalar, 2 * z.count);
    for (int c = 0; c < u.components; ++c) {
      const StagePlanes nonlinearity = nonlinearity_[c](tile, state, room.fields(0, z.count));
      const StagePlanes losses = loss(tile, c, state, room.fields(z.count, z.count));
      const StagePlanes potential = potential_[c][tile];
      dispatch([&](auto width) {
        for (int i = 0; i < z.count; ++i) {
          for_packs(
              width, tile_points,
              [use, u_c = plane_of(u, 0, c), z_c = plane_of(z, i, c), out_c = plane_of(out, i, c),
               loss = losses[i].re, V = potential[i].re, n = nonlinearity[i].re](auto at) {
                use(at, u_c, z_c, out_c, at(loss), at(V) + at(n));
              });
        }
      });
    }
  }

  Coefficients::Evaluator nonlinearity_;
  Coefficients::Evaluator potential_;
  Coefficients::Evaluator gain_;
  Coefficients::Evaluator absorption_;
  bool has_gain_;
  bool has_loss_;
  bool is_nonlinear_;
};

}  // namespace

Potential::Potential(const FieldSet& fields, Coefficients nonlinearities, Coefficients potentials,
                     Coefficients gains, Coefficients absorptions)
    : nonlinearity(std::move(nonlinearities)),
      potential(std::move(potentials)),
      gain(std::move(gains)),
      absorption(std::move(absorptions)) {
  gain.require_non_negative(fields);
  absorption.require_non_negative(fields);
}

bool Potential::is_zero() const {
  return nonlinearity.is_zero() && potential.is_zero() && gain.is_zero() && absorption.is_zero();
}

/// The flow is known if the moduli decay at rates that do not depend on the state, and the phases
/// follow the moduli. Where that is not pointwise, the moduli must stay as they are.
Term::Traits Potential::traits() const {
  const bool keeps_mass = gain.is_zero() && absorption.is_zero();
  const bool has_linear_loss = !gain.uses_state() && !absorption.uses_state();
  return {.is_pointwise =
              nonlinearity.is_pointwise() && gain.is_pointwise() && absorption.is_pointwise(),
          .keeps_mass = keeps_mass,
          .may_be_sharp =
              nonlinearity.may_be_sharp() || gain.may_be_sharp() || absorption.may_be_sharp(),
          .has_exact_flow = has_linear_loss && nonlinearity.ignores_phases() &&
                            (keeps_mass || nonlinearity.is_pointwise()),
          .may_gain_mass = !gain.is_zero() || !absorption.is_steady(),
          .degree = std::max({nonlinearity.degree(), gain.degree(), absorption.degree()}) + 1};
}

void Potential::require_flow() const {
  if (traits().has_exact_flow) return;
  for (const Coefficients* coefficients : {&gain, &absorption, &nonlinearity}) {
    require_pointwise(*coefficients);
  }
}

TimeData Potential::time_data() const {
  return nonlinearity.time_data() + potential.time_data() + gain.time_data() +
         absorption.time_data();
}

std::unique_ptr<TermEvaluator> Potential::evaluator(int stages) const {
  return std::make_unique<PotentialEvaluator>(*this, stages);
}

}  // namespace ahat::detail
