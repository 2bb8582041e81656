#include "implicit/stages.hpp"

#include <cmath>
#include <vector>

namespace ahat::detail {
namespace {

SmallMatrix end_weights(const StageCoefficients& coefficients) {
  std::vector<double> row = coefficients.d;
  row.push_back(coefficients.d0);
  return SmallMatrix({row});
}

}  // namespace

Stages::Stages(const Model& model, const Certificate& certificate, LinearSolver choice, Work& work)
    : layout_(model.layout()),
      coefficients_(stage_coefficients(certificate)),
      to_end_(end_weights(coefficients_)),
      z_(model.fields(static_cast<int>(coefficients_.c.size()))),
      degree_(z_.count() + (coefficients_.explicit_stage ? 1 : 0)),
      to_samples_(degree_ + 1, z_.count() + 1),
      at_stages_(model.term().evaluator(z_.count())),
      at_start_(model.term().evaluator(1)),
      equations_(model, coefficients_, choice, work),
      solver_(model, equations_, z_.count(), work) {
  for (int i = 0; i <= degree_; ++i) set_weights(to_samples_, i, sample_fraction(i, degree_));
}

Status Stages::solve(const StepStart& start, StepTerms terms, SolveGoal goal) {
  equations_.set_step(start, terms);
  return solver_.solve(z_, goal);
}

/// Lagrange's basis on 0 and the nodes. With an explicit stage, 0 is a double knot.
void Stages::set_weights(SmallMatrix& weights, int i, double tau) const {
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

/// The product rule, on the same factors.
void Stages::set_derivative_weights(SmallMatrix& weights, int i, double tau) const {
  const std::vector<double>& c = coefficients_.c;
  const int m = z_.count();
  for (int j = 0; j <= m; ++j) {
    double value = 1;
    weights(i, j) = 0;
    const auto multiply = [&](double root, double unit) {
      weights(i, j) = (weights(i, j) * (tau - root) + value) / unit;
      value *= (tau - root) / unit;
    };
    multiply(0, j < m ? c[j] : 1);
    if (j < m && coefficients_.explicit_stage) multiply(0, c[j]);
    for (int k = 0; k < m; ++k) {
      if (k != j) multiply(c[k], (j < m ? c[j] : 0) - c[k]);
    }
  }
}

void Stages::combine(const SmallMatrix& weights, std::size_t tile, Tile out) const {
  weights.apply(z_[tile], out);
  for (int i = 0; coefficients_.explicit_stage && i < out.count; ++i) {
    add(weights(i, z_.count()) * equations_.start().h, equations_.start_rhs()[tile], out.field(i));
  }
}

double Stages::resolving_step(std::span<const double> negligible) {
  const StepStart& start = equations_.start();
  if (!equations_.traits().may_be_sharp) return start.h;
  // A linearly implicit step has not evaluated the true terms.
  if (!equations_.traits().is_pointwise) at_stages_->prepare(*start.u, &z_);
  return -layout_.largest([&](std::size_t tile) {
    Scratch scratch;
    const Tile values = scratch.tile(z_.shape(), degree_ + 1);
    combine(to_samples_, tile, values);
    form_stages((*start.u)[tile], values, values);
    return -at_stages_->resolving_step(tile, {start.t, start.h, values, negligible});
  });
}

/// The alternating sum of its values at the extrema of that term, with half weights at the ends.
SmallMatrix Stages::last_term_weights() const {
  const int m = z_.count();
  SmallMatrix weights(1, m + 1);
  for (int k = 1; k <= degree_; ++k) {
    const double weight = (k % 2 == 0 ? 1.0 : -1.0) / (k == degree_ ? 2 * degree_ : degree_);
    for (int j = 0; j <= m; ++j) weights(0, j) += weight * to_samples_(k, j);
  }
  return weights;
}

}  // namespace ahat::detail
