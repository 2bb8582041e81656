#include "functions/coefficients.hpp"

#include <array>
#include <functional>
#include <utility>

#include <fmt/format.h>

#include "ahat/error.hpp"

namespace ahat::detail {
namespace {

/// `where` describes the state u for a message.
void require_non_negative_at(const Coefficient& coefficient, const Fields& u,
                             std::string_view where) {
  Coefficient::Evaluator values(coefficient, 1);
  values.set_times(std::array{0.0});
  values.prepare(u, nullptr);
  const Points& points = coefficient.points();
  for (std::size_t tile = 0; tile < u.tiles(); ++tile) {
    Scratch scratch;
    const Tile room = scratch.tile(real_scalar, 1);
    const double* const first = values(tile, StageValues(u[tile]), room).first.re;
    const double* const least = std::min_element(first, first + points.layout().points_in(tile));
    if (!(*least < 0)) continue;
    throw InputError(coefficient.key(),
                     fmt::format("the {} is {:g} at {}{}: it must be at least 0", coefficient.key(),
                                 *least, points.describe(tile, least - first), where));
  }
}

}  // namespace

template <class Test>
const Coefficient* Coefficients::first_that(const Test& test) const {
  const auto found = std::ranges::find_if(each_, [&](const Coefficient& coefficient) {
    return coefficient.function() != nullptr && std::invoke(test, *coefficient.function());
  });
  return found != each_.end() ? &*found : nullptr;
}

const Coefficient* Coefficients::first_nonlocal() const {
  return first_that(std::not_fn(&BoundFunction::is_pointwise));
}

bool Coefficients::ignores_phases() const {
  return first_that(std::not_fn(&BoundFunction::ignores_phases)) == nullptr;
}

bool Coefficients::may_be_sharp() const {
  return first_that(&BoundFunction::may_be_sharp) != nullptr;
}

bool Coefficients::may_have_poles() const {
  return first_that(&BoundFunction::may_have_poles) != nullptr;
}

double Coefficients::degree() const {
  double degree = 0;
  for (const Coefficient& coefficient : each_) {
    if (const BoundFunction* f = coefficient.function())
      degree = std::max(degree, f->form().degree);
  }
  return degree;
}

TimeData Coefficients::time_data() const {
  TimeData data;
  for (const Coefficient& coefficient : each_) {
    if (const BoundFunction* f = coefficient.function()) {
      data = std::move(data) + f->time_data(f->points());
    }
  }
  return data;
}

void Coefficients::require_non_negative(const FieldSet& fields) const {
  if (is_zero()) return;
  const Layout& layout = fields.space().layout();
  Fields u(layout.tiles(), fields.shape(), 1);
  for (const Coefficient& coefficient : each_) {
    require_non_negative_at(coefficient, u, coefficient.uses_state() ? " and rho = 0" : "");
  }
  if (!uses_state()) return;
  layout.for_each_tile([&](std::size_t tile) { std::fill_n(u[tile].re, u[tile].size(), 1.0); });
  for (const Coefficient& coefficient : each_) {
    require_non_negative_at(coefficient, u, " and rho = 1");
  }
}

void require_pointwise(const Coefficients& coefficients) {
  const Coefficient* nonlocal = coefficients.first_nonlocal();
  if (nonlocal == nullptr) return;
  throw InputError(
      nonlocal->key(),
      fmt::format("splitting cannot take the {}, which needs the fields at other points. It can "
                  "follow that only in a nonlinearity of the densities, without gain or loss: use "
                  "collocation",
                  nonlocal->key()));
}

Coefficients::Evaluator::Evaluator(const Coefficients& coefficients, int stages) {
  for (const Coefficient& coefficient : coefficients) each_.emplace_back(coefficient, stages);
}

void Coefficients::Evaluator::set_times(std::span<const double> times) {
  for (Coefficient::Evaluator& values : each_) values.set_times(times);
}

void Coefficients::Evaluator::prepare(const Fields& u, const Fields* z) {
  for (Coefficient::Evaluator& values : each_) values.prepare(u, z);
}

double Coefficients::Evaluator::resolving_step(std::size_t tile, const StepPath& path) const {
  double h = path.h;
  for (const Coefficient::Evaluator& values : each_) {
    if (const FunctionEvaluator* f = values.of_state()) {
      h = std::min(h, f->resolving_step(tile, path));
    }
  }
  return h;
}

bool Coefficients::Evaluator::find_poles(std::size_t tile, bool times_field, ConstTile u,
                                         ConstTile z, Tile found) const {
  bool any = false;
  for (int c = 0; c < u.components && u.parts() == 1; ++c) {
    const FunctionEvaluator* f = each_[c].of_state();
    any = (f != nullptr && f->find_poles(tile, times_field ? c : -1, u, z, found)) || any;
  }
  return any;
}

}  // namespace ahat::detail
