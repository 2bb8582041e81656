#include "implicit/quadrature.hpp"

#include <algorithm>
#include <array>

namespace ahat::detail {

Quadrature::Quadrature(const Model& model, Stages& stages)
    : ranks_(model.layout().ranks()),
      stages_(stages),
      size_(model.balance_law()->size()),
      count_(stages.increments().count()),
      at_stages_(model.balance_law()->rates(count_)),
      rates_((count_ + 1) * size_),
      weights_(1, count_ + 1),
      counted_(size_) {
  if (stages.coefficients().explicit_stage) at_start_ = model.balance_law()->rates(1);
}

void Quadrature::begin() {
  const StepStart& start = stages_.equations().start();
  std::array<double, max_stages> times{};
  for (int i = 0; i < count_; ++i) times[i] = start.time(stages_.coefficients().c[i]);
  const std::span rates(rates_);
  if (count_ > 0) {
    at_stages_(*start.u, &stages_.increments(), std::span(times).first(count_),
               rates.first(count_ * size_));
  }
  if (at_start_) at_start_(*start.u, nullptr, std::array{start.time(0)}, rates.last(size_));
  std::ranges::fill(counted_, 0);
}

/// The increments of q at the stages are h (A rates + a0 rate(u)), as those of u are.
void Quadrature::count_until(double fraction, std::span<double> totals) {
  const StageCoefficients& method = stages_.coefficients();
  stages_.set_weights(weights_, 0, fraction);
  for (int k = 0; k < size_; ++k) {
    const double at_start = rates_[count_ * size_ + k];
    double mean = weights_(0, count_) * at_start;
    for (int i = 0; i < count_; ++i) {
      double increment = method.a0[i] * at_start;
      for (int j = 0; j < count_; ++j) increment += method.A[i][j] * rates_[j * size_ + k];
      mean += weights_(0, i) * increment;
    }
    const double part = ranks_.sum(stages_.equations().start().h * mean);
    totals[k] += part - counted_[k];
    counted_[k] = part;
  }
}

}  // namespace ahat::detail
