#include "stages.hpp"

#include <cmath>
#include <vector>

namespace ahat::detail {
namespace {

Mixer end_weights(const StageCoefficients& coefficients) {
  std::vector<double> row = coefficients.d;
  row.push_back(coefficients.d0);
  return Mixer({row});
}

}  // namespace

Stages::Stages(const Model& model, const Certificate& certificate, Work& work, Posing posing)
    : coefficients_(stage_coefficients(certificate)),
      to_end_(end_weights(coefficients_)),
      z_(model.fields(static_cast<int>(coefficients_.c.size()))),
      at_stages_(model.term(z_.count())),
      at_start_(model.term(1)),
      equations_(model, coefficients_, work, posing),
      solver_(model, z_.count(), work) {}

/// Lagrange's basis on 0 and the nodes. With an explicit stage, 0 is a double knot.
void Stages::set_weights(Mixer& weights, int i, double tau) const {
  const std::vector<double>& c = coefficients_.c;
  const int m = z_.count();
  weights(i, m) = tau;
  for (int j = 0; j < m; ++j) {
    weights(i, m) *= 1 - tau / c[j];
    weights(i, j) = std::pow(tau / c[j], coefficients_.explicit_stage ? 2 : 1);
    for (int k = 0; k < m; ++k) {
      if (k != j) weights(i, j) *= (tau - c[k]) / (c[j] - c[k]);
    }
  }
}

void Stages::combine(const Mixer& weights, std::size_t tile, Tile out) const {
  weights.apply(z_[tile], out);
  for (int i = 0; coefficients_.explicit_stage && i < out.count; ++i) {
    add(weights(i, z_.count()) * equations_.step(), equations_.start_slope()[tile], out.field(i));
  }
}

}  // namespace ahat::detail
