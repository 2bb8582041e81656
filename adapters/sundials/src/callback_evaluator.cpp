#include "callback_evaluator.hpp"

#include <algorithm>
#include <cmath>

namespace ahat::sundials {
namespace {

using detail::ConstTile;
using detail::Fields;
using detail::Tile;

/// Relative to the state: the least that N = (g(y) − g(0))/y divides by, and the step of the
/// differences for ∂g/∂y.
constexpr double least_divisor = 0x1p-26;
constexpr double difference_step = 0x1p-20;

double magnitude_of(const Eigen::MatrixXd& stages) {
  const double largest = stages.lpNorm<Eigen::Infinity>();
  return largest > 1e-290 ? largest : 1;
}

}  // namespace

CallbackEvaluator::CallbackEvaluator(Remainder remainder, const detail::Layout& layout, int stages)
    : g_(std::move(remainder)), layout_(layout), times_(stages), stages_(layout.points(), stages) {}

void CallbackEvaluator::set_times(std::span<const double> times) {
  source_.known = source_.known && std::ranges::equal(times, times_);
  std::ranges::copy(times, times_.begin());
  holds_g_ = false;
}

void CallbackEvaluator::gather_stages(const Fields& u, const Fields* z) {
  layout_.for_each_tile([&](std::size_t tile) {
    for (int i = 0; i < stages_.cols(); ++i) {
      detail::Scratch scratch;
      const Tile stage = scratch.tile(detail::real_scalar, 1);
      form_stages(u[tile],
                  z != nullptr ? (*z)[tile].field(i) : detail::zero_tile(detail::real_scalar, 1),
                  stage);
      layout_.gather(tile, stage, stages_.col(i).data());
    }
  });
}

void CallbackEvaluator::evaluate(const Eigen::MatrixXd& stages, Eigen::MatrixXd& g) const {
  g.resizeLike(stages);
  for (int i = 0; i < stages.cols(); ++i) g_(times_[i], stages.col(i), g.col(i));
}

void CallbackEvaluator::prepare(const Fields& u, const Fields* z) {
  gather_stages(u, z);
  evaluate(stages_, values_);
  holds_g_ = true;
  derivative_.known = false;
}

void CallbackEvaluator::prepare_rate(const Fields& u, const Fields* z) {
  gather_stages(u, z);
  const double least = least_divisor * magnitude_of(stages_);
  for (double& y : stages_.reshaped()) y = std::copysign(std::max(std::abs(y), least), y);
  evaluate(stages_, values_);
  values_ = (values_ - source()).cwiseQuotient(stages_);
  holds_g_ = false;
}

const Eigen::MatrixXd& CallbackEvaluator::source() const {
  if (!source_.known)
    evaluate(Eigen::MatrixXd::Zero(stages_.rows(), stages_.cols()), source_.values);
  source_.known = true;
  return source_.values;
}

/// All unknowns are perturbed at once. If g is not pointwise this lumps each row of its Jacobian,
/// which can slow an iteration down but does not change what it converges to.
const Eigen::MatrixXd& CallbackEvaluator::derivative() const {
  if (derivative_.known) return derivative_.values;
  const double step = difference_step * magnitude_of(stages_);
  evaluate(stages_.array() + step, derivative_.values);
  derivative_.values = (derivative_.values - values_) / step;
  derivative_.known = true;
  return derivative_.values;
}

void CallbackEvaluator::add_to_tile(const Eigen::MatrixXd& values, std::size_t tile,
                                    Tile out) const {
  for (int i = 0; i < out.count; ++i) {
    for (std::size_t j = 0; j < layout_.points_in(tile); ++j) {
      out.field(i).re[j] += values.col(i).data()[layout_.point(tile, j)];
    }
  }
}

void CallbackEvaluator::rate(std::size_t tile, ConstTile /*u*/, ConstTile /*z*/, Tile n) const {
  clear(n);
  add_to_tile(values_, tile, n);
}

void CallbackEvaluator::evaluate(std::size_t tile, ConstTile u, ConstTile z, Tile g) const {
  clear(g);
  for (int i = 0; i < g.count; ++i) {
    for (std::size_t j = 0; j < layout_.points_in(tile); ++j) {
      const auto point = static_cast<Index>(layout_.point(tile, j));
      const double moved = u.re[j] + z.field(i).re[j] - stages_(point, i);
      g.field(i).re[j] =
          values_(point, i) + (std::abs(moved) > 0 ? moved * derivative()(point, i) : 0);
    }
  }
}

void CallbackEvaluator::add_source(std::size_t tile, Tile g) const {
  if (!holds_g_) add_to_tile(source(), tile, g);
}

}  // namespace ahat::sundials
