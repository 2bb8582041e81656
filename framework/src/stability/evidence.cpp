#include "ahat/detail/evidence.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "method/exact_method.hpp"
#include "stability/analysis.hpp"
#include "stability/axis.hpp"

namespace ahat::detail {

namespace {

Number shown(const Surd& x) { return {to_string(x), approximate(x, 64).to_string(6)}; }

Coefficients shown(const Polynomial& p) {
  Coefficients coefficients;
  for (const Surd& x : p.coefficients()) coefficients.push_back(shown(x));
  return coefficients;
}

Roots shown(const std::vector<ComplexFloat>& roots) {
  Roots points(roots.size());
  std::ranges::transform(roots, points.begin(), &ComplexFloat::to_double);
  return points;
}

/// χ_A(x) = x^s Q(1/x).
Polynomial characteristic_polynomial(const Polynomial& Q, int stages) {
  std::vector<Surd> reversed(stages + 1);
  for (int k = 0; k <= stages; ++k) reversed[k] = Q[stages - k];
  return Polynomial(std::move(reversed));
}

std::vector<Notion> holding_by_rounding(const Analysis& analysis) {
  std::vector<Notion> notions;
  const auto& meant = analysis.lookalike();
  std::ranges::copy_if(all_notions, std::back_inserter(notions), [&](Notion notion) {
    return meant && analysis.decision().holds(notion) && !meant->decision.holds(notion);
  });
  return notions;
}

}  // namespace

Evidence evidence_of(const Stability& stability) {
  const RungeKutta& method = exact_of(stability);
  const Analysis& analysis = analysis_of(method);
  const Decision& facts = analysis.decision();
  const auto* collocation = dynamic_cast<const ExactMethod*>(&method);
  const int n = facts.q.degree();
  return {
      .node_polynomial = collocation ? shown(collocation->nodes.polynomial()) : Coefficients(),
      .characteristic = shown(characteristic_polynomial(facts.Q, method.stages())),
      .Q = shown(facts.Q),
      .p = shown(facts.p),
      .q = shown(facts.q),
      .cancelled = shown(facts.Q / facts.q),
      .E = shown(facts.E),
      .at_infinity =
          facts.p.degree() > n ? std::nullopt : std::optional(shown(facts.p[n] / facts.q[n])),
      .singularity_count = facts.singularities,
      .pole_count = facts.poles,
      .singularities = shown(analysis.singularities()),
      .poles = shown(analysis.poles()),
      .resolvent_growth = facts.resolvent_growth,
      .weight_growth = facts.weight_growth,
      .sufficient_test = facts.holds(Notion::i) && facts.singularities.right == method.stages(),
      .rounding = largest_rounding(method.input),
      .holding_by_rounding = holding_by_rounding(analysis),
  };
}

Roots zeros_of(const Stability& stability) {
  return shown(complex_roots(analysis_of(exact_of(stability)).decision().p));
}

AxisProfile axis_profile(const Stability& stability) {
  const Analysis& analysis = analysis_of(exact_of(stability));
  const ResolventNorms& resolvent = analysis.resolvent();
  const long bits = precision_of(analysis.singularities());
  const auto p = approximate(analysis.decision().p.coefficients(), bits);
  const auto q = approximate(analysis.decision().q.coefficients(), bits);

  std::vector<Float> grid = axis_grid(analysis.singularities(), bits, 0.2);
  for (int k = 0; k < 24; ++k) grid.insert(grid.begin() + 1, 0.85 * grid[1]);  // for a log scale
  AxisProfile profile;
  for (const auto& [y, norm] : sample_with_peaks(std::cref(resolvent.matrix), grid, 0)) {
    if (y.sign() == 0) continue;
    profile.y.push_back(y.to_double());
    profile.resolvent.push_back(norm.to_double());
    profile.weights.push_back(resolvent.weights(y).to_double());
    profile.modulus.push_back(sqrt(squared_modulus(p, y) / squared_modulus(q, y)).to_double());
  }
  return profile;
}

std::string to_string(std::complex<double> z, int digits) {
  if (z.imag() == 0) return fmt::format("{:.{}g}", z.real(), digits);
  if (z.real() == 0) return fmt::format("{:.{}g}i", z.imag(), digits);
  return fmt::format("{0:.{2}g}{1:+.{2}g}i", z.real(), z.imag(), digits);
}

}  // namespace ahat::detail
