#include "ahat/ground_state.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "ahat/detail/checks.hpp"
#include "ahat/detail/subnormals.hpp"

#include "epsilon.hpp"
#include "stages.hpp"

namespace ahat {
namespace detail {
namespace {

constexpr std::int64_t most_steps = 20'000;

/// A term with μ added to its rate, held at time 0.
class WithMultiplier final : public Term {
 public:
  WithMultiplier(Term& term, const double& mu) : term_(term), mu_(mu) {
    term.set_times(std::array{0.0});
  }

  void set_times(std::span<const double> /*times*/) override {}
  void add_source(std::size_t /*tile*/, Tile /*g*/) const override {}

  void rate(std::size_t tile, ConstTile u, ConstTile z, Tile n) const override {
    term_.rate(tile, u, z, n);
    std::for_each(n.re, n.re + n.size(), [&](double& value) { value += mu_; });
  }

  void slope(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    term_.slope(tile, u, z, g);
    add(mu_, u, g);
    add(mu_, z, g);
  }

 private:
  Term& term_;
  const double& mu_;
};

/// u' = (μ − H(u)) u by implicit Euler, with μ and the mass set anew before each step. Its fixed
/// points solve H(u) u = μ u exactly, whatever the step (Bao and Du, "Computing the ground state
/// solution of Bose–Einstein condensates by a normalized gradient flow").
class GradientFlow {
 public:
  GradientFlow(const Model& model, const double* guess, double mass)
      : model_(model),
        layout_(model.layout()),
        mass_(mass),
        u_(model.fields(1)),
        slope_(model.fields(1)),
        probe_(model.fields(1)),
        euler_(model, certify(radau(1), ProblemClass::dissipative), work_),
        term_(*euler_.true_terms().stages, mu_) {
    layout_.scatter(guess, u_);
    layout_.scale(1 / layout_.norm2(u_), u_);
    normalise();
  }

  const Fields& state() const { return u_; }
  double chemical_potential() const { return mu_; }

  /// How fast the flow can amplify anything: a bound on μ − ∂(Hu)/∂u that ignores the kinetic part.
  /// A step beyond its reciprocal could damp the ground state in favour of an excited one.
  double growth_rate() const;

  /// The relative change of u, or nothing if the step could not be solved.
  std::optional<double> step(double h, double tolerance);

 private:
  void normalise();

  const Model& model_;
  const Layout& layout_;
  double mass_;
  double mu_ = 0;
  Work work_;
  Fields u_;
  Fields slope_;
  Fields probe_;
  Stages euler_;
  WithMultiplier term_;
};

/// Sets the mass, and then μ so that the flow is tangent to it: ⟨u, u'⟩ = 0, by polarisation.
void GradientFlow::normalise() {
  layout_.scale(std::sqrt(mass_ / model_.mass(u_)), u_);
  euler_.equations().pose(u_, 0, 0, {&term_, &term_});
  euler_.equations().evaluate_start_slope(slope_);
  const double reach = layout_.norm2(u_) / layout_.norm2(slope_);
  if (std::isinf(reach)) return;
  const auto mass_at = [&](double distance) {
    layout_.copy(u_, probe_);
    layout_.add(distance, slope_, probe_);
    return model_.mass(probe_);
  };
  mu_ -= (mass_at(reach) - mass_at(-reach)) / (4 * reach * mass_);
}

double GradientFlow::growth_rate() const {
  constexpr double nudge = 1e-6;
  return layout_.largest([&](std::size_t tile) {
    Scratch scratch;
    const Tile all = scratch.tile(2, 3);
    const Tile here = all.field(0);
    const Tile further = all.field(1);
    const Tile z = all.field(2);
    clear(z);
    term_.rate(tile, u_[tile], z, here);
    add(nudge, u_[tile], z);
    term_.rate(tile, u_[tile], z, further);
    double most = 0;
    for (std::size_t j = 0; j < layout_.points_in(tile); ++j) {
      most = std::max({most, here.re[j], here.re[j] + (further.re[j] - here.re[j]) / nudge});
    }
    return most;
  });
}

std::optional<double> GradientFlow::step(double h, double tolerance) {
  Fields& z = euler_.increments();
  layout_.clear(z);
  euler_.equations().pose(u_, 0, h, {&term_, &term_});
  if (euler_.solve({tolerance, Effort::newton})) return {};
  const double change = layout_.norm2(z) / layout_.norm2(u_);
  layout_.add(1, z, u_);
  normalise();
  return change;
}

/// The number of steps that it took.
std::int64_t settle(GradientFlow& flow, double tolerance) {
  double h = 0;
  double last_change = 1;
  for (std::int64_t steps = 1; steps <= most_steps; ++steps) {
    const double growth = flow.growth_rate();
    const double scale = std::max(growth, std::abs(flow.chemical_potential()));
    if (!std::isfinite(scale + flow.chemical_potential())) break;
    if (scale == 0) return steps - 1;

    // Steps are powers of two, so that their factors serve more than once.
    const double longest = std::min({0.9 / growth, 100 / scale, h > 0 ? 2 * h : 1 / scale});
    h = std::exp2(std::floor(std::log2(longest)));
    const auto change = flow.step(h, 0.01 * last_change);
    if (!change) {
      h /= 8;
      if (h * scale < 1e-12) break;
      continue;
    }
    // Implicit Euler leaves the residual Z/h, if it was solved to better than the size of Z.
    const bool resolved = *change >= 0.05 * last_change || last_change < 100 * epsilon;
    if (resolved && *change <= std::max(tolerance * h * scale, 8 * epsilon)) return steps;
    last_change = *change;
  }
  throw IntegrationError(Failure::solver_failed, {.certified = true},
                         "the gradient flow did not settle on a ground state: the energy may have "
                         "no minimum, or the tolerance may be too small");
}

void require_positive(const std::string& name, double value) {
  if (value > 0 && std::isfinite(value)) return;
  throw InputError(name, fmt::format("{} = {}: must be positive and finite", name, value));
}

}  // namespace
}  // namespace detail

GroundState ground_state(const Problem<Complex>& problem, VectorRef<Complex> u,
                         const GroundStateOptions& options) {
  detail::require_positive("mass", options.mass);
  detail::require_positive("tolerance", options.tolerance);
  const auto model = model_of(problem)->imaginary_time();
  detail::require_size(u.size(), model->layout().points());
  detail::require_finite(u);
  if (!model->layout().ranks().any(!u.isZero(0))) {
    throw InputError("initial", "the guess for a ground state must not be zero");
  }

  const detail::FlushSubnormals flush;
  detail::GradientFlow flow(*model, detail::doubles(u.data()), options.mass);
  const std::int64_t steps = detail::settle(flow, options.tolerance);
  model->layout().gather(flow.state(), detail::doubles(u.data()));
  return {model->energy(flow.state(), 0), flow.chemical_potential(), steps};
}

}  // namespace ahat
