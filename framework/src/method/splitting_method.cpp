#include "ahat/splitting_method.hpp"

#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "exact/interval.hpp"
#include "method/exact_splitting.hpp"

namespace ahat {
namespace detail {
namespace {

/// Scales rounded weights to the sum 1, which keeps their signs and their symmetry, and returns how
/// far their sum was from it. Without this a run would converge to the solution of another
/// equation.
double scale_to_sum_one(std::vector<Datum>& weights, char letter) {
  Datum sum;
  for (const Datum& weight : weights) sum = sum + weight;
  const Surd defect = abs(sum.value - 1);
  if (defect.is_zero()) return 0;
  if (defect > reach(accumulated(sum.rounding, static_cast<int>(weights.size())))) {
    const bool is_short = sum.rounding == 0 && bit_length(sum.value) < 32;
    throw InputError(fmt::format(
        "the weights {} sum to {}, which misses 1 by {:.2g}; the weights a must sum to "
        "1, and so must the weights b",
        letter, is_short ? to_string(sum.value) : fmt::to_string(nearest_double(sum.value)),
        nearest_double(defect)));
  }
  for (Datum& weight : weights) {
    const Surd scaled = weight.value / sum.value;
    weight = {scaled, "", weight.rounding + std::abs(nearest_double(scaled - weight.value))};
  }
  return nearest_double(defect);
}

/// Joins the two flows on either side of each weight 0. A backward substep of L that its neighbour
/// undoes is then neither judged nor taken.
SplittingWeights merged(const SplittingWeights& given) {
  SplittingWeights weights{.a = {}, .b = {given.b.front()}};
  auto& [a, b] = weights;
  for (std::size_t k = 0; k < given.a.size(); ++k) {
    if (!a.empty() && b.back().value.is_zero()) {
      b.pop_back();
      a.back() = a.back() + given.a[k];
    } else {
      a.push_back(given.a[k]);
    }
    if (a.back().value.is_zero()) {
      a.pop_back();
      b.back() = b.back() + given.b[k + 1];
    } else {
      b.push_back(given.b[k + 1]);
    }
  }
  return weights;
}

std::vector<double> rounded_weights(const std::vector<Datum>& weights) {
  std::vector<double> numbers;
  numbers.reserve(weights.size());
  for (const Datum& weight : weights) numbers.push_back(nearest_double(weight.value));
  return numbers;
}

}  // namespace

ExactSplitting::ExactSplitting(std::string text, SplittingWeights given)
    : name(std::move(text)), given_stages(static_cast<int>(given.a.size())) {
  sum_defect = scale_to_sum_one(given.a, 'a');
  sum_defect = std::max(sum_defect, scale_to_sum_one(given.b, 'b'));
  weights = merged(given);
  rounded_a = rounded_weights(weights.a);
  rounded_b = rounded_weights(weights.b);
}

}  // namespace detail

SplittingMethod::SplittingMethod(std::shared_ptr<const detail::ExactSplitting> exact)
    : exact_(std::move(exact)) {}

const std::string& SplittingMethod::name() const { return exact_->name; }
int SplittingMethod::stages() const { return static_cast<int>(a().size()); }
const std::vector<double>& SplittingMethod::a() const { return exact_->rounded_a; }
const std::vector<double>& SplittingMethod::b() const { return exact_->rounded_b; }

int SplittingMethod::order() const {
  return exact_->order.get([&] { return detail::general_order(exact_->weights); });
}

int SplittingMethod::nystrom_order() const {
  // The two sets of conditions weigh a coarse rounding differently.
  return exact_->nystrom_order.get(
      [&] { return std::max(order(), detail::nystrom_order(exact_->weights)); });
}

}  // namespace ahat
