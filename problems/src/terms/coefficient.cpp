#include "terms/coefficient.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>
#include <utility>
#include <variant>

#include <boost/math/quadrature/gauss.hpp>
#include <fmt/format.h>

#include "ahat/detail/simd.hpp"
#include "ahat/error.hpp"

#include "terms/lattice.hpp"
#include "terms/sampled_poles.hpp"

namespace ahat::detail {
namespace {

void require_finite(const Points& points, const Fields& values, const std::string& name) {
  for (std::size_t tile = 0; tile < values.tiles(); ++tile) {
    for (std::size_t j = 0; j < points.layout().points_in(tile); ++j) {
      for (int p = 0; p < values.parts(); ++p) {
        if (std::isfinite(values[tile].part(p)[j])) continue;
        throw InputError(name, fmt::format("the {} is {} at {}: it must be finite", name,
                                           values[tile].part(p)[j], points.describe(tile, j)));
      }
    }
  }
}

}  // namespace

void require_number(const std::string& name, double value, Sign sign) {
  if (std::isfinite(value) && (sign == Sign::any || value >= 0)) return;
  throw InputError(name, fmt::format("{} = {}: must be finite{}", name, value,
                                     sign == Sign::any ? "" : " and at least 0"));
}

template <class Scalar>
Coefficient::Coefficient(std::shared_ptr<const Points> points, const Definition<Scalar>& definition,
                         const std::string& name)
    : points_(std::move(points)), parts_(std::is_same_v<Scalar, double> ? 1 : 2) {
  const Layout& layout = points_->layout();
  const auto* constant = std::get_if<Scalar>(&definition);
  const auto* code = std::get_if<BlockFunction>(&definition);
  if (constant != nullptr && *constant == 0.0) return;
  if (code != nullptr) require_arity(*points_, *code, 0, name);
  if (code != nullptr && code->arity > points_->dimension()) {
    unsteady_ = *code;
    return;
  }

  steady_ = Fields(layout.tiles(), {parts_}, 1);
  if (code != nullptr) {
    evaluate(*points_, *code, std::array{0.0}, steady_);
  } else {
    const auto size = static_cast<Index>(layout.points());
    const Vector<Scalar> values = constant != nullptr ? Vector<Scalar>::Constant(size, *constant)
                                                      : std::get<Vector<Scalar>>(definition);
    if (values.size() != size) {
      throw InputError(name, fmt::format("the {} has {} values, and there are {} points", name,
                                         values.size(), size));
    }
    layout.scatter(reinterpret_cast<const double*>(values.data()), steady_);
  }
  require_finite(*points_, steady_, name);
  if (layout.norm1(steady_) == 0) steady_ = {};
}

template Coefficient::Coefficient(std::shared_ptr<const Points>, const Definition<double>&,
                                  const std::string&);
template Coefficient::Coefficient(std::shared_ptr<const Points>, const Definition<Complex>&,
                                  const std::string&);

TimeData Coefficient::time_data(const Points& domain) const {
  return unsteady_ ? time_data_of(*unsteady_, *points_, domain) : TimeData();
}

Coefficient::AtStages::AtStages(const Coefficient& coefficient, int stages)
    : coefficient_(coefficient) {
  if (coefficient.is_steady()) return;
  values_ = Fields(coefficient.points_->layout().tiles(), {coefficient.parts_}, stages);
}

void Coefficient::AtStages::set_times(std::span<const double> times) {
  if (coefficient_.unsteady_) {
    evaluate(*coefficient_.points_, *coefficient_.unsteady_, times, values_);
  }
}

StateFunction::StateFunction(std::shared_ptr<const Points> points, const Function<double>& f,
                             std::string_view state, const std::string& name)
    : points_(std::move(points)), values_(points_, Definition<double>(), name) {
  const Definition<double> definition = definition_of(f, {state, points_->dimension(), true}, name);
  if (const auto* code = std::get_if<BlockFunction>(&definition)) {
    require_arity(*points_, *code, 1, name);
    code_ = *code;
  } else {
    values_ = {points_, definition, name};
  }
}

TimeData StateFunction::time_data() const {
  const bool takes_time = code_ && code_->arity > 1 + points_->dimension();
  return takes_time ? time_data_of(*code_, *points_, *points_) : TimeData();
}

void StateFunction::operator()(std::size_t tile, std::span<const double> times, const double* state,
                               double* out) const {
  if (code_ && code_->arity == 1) {
    code_->call(times.size() * tile_points, &state, out, nullptr);
    return;
  }
  for (std::size_t i = 0; i < times.size(); ++i) {
    const Tile plane{out + i * tile_points, nullptr, 1};
    if (code_) {
      evaluate(*points_, *code_, tile, state + i * tile_points, times[i], plane);
    } else {
      copy(values_[tile], plane);
    }
  }
}

/// Gauss quadrature in s, with v = state · s², so that roots and logarithms of v do little harm.
void StateFunction::add_primitive(std::size_t tile, double t, int power, const double* state,
                                  double* sum) const {
  if (is_zero()) return;
  using Rule = boost::math::quadrature::gauss<double, 20>;
  alignas(64) double v[tile_points];
  alignas(64) double f[tile_points];
  for (std::size_t k = 0; k < Rule::abscissa().size(); ++k) {
    for (const double side : {-1.0, 1.0}) {
      const double s = (1 + side * Rule::abscissa()[k]) / 2;
      const double weight = Rule::weights()[k] * s;
      for_packs(tile_points, [&](auto at) { at(v) = s * s * at(state); });
      (*this)(tile, std::array{t}, v, f);
      // An empty interval adds nothing, even where f(0) is infinite.
      for (std::size_t j = 0; j < tile_points; ++j) {
        if (v[j] != 0) sum[j] += weight * state[j] * (power == 1 ? v[j] : 1) * f[j];
      }
    }
  }
}

bool StateFunction::may_be_sharp() const {
  return code_ && (code_->analysis == nullptr || code_->analysis->is_sharp_in_state());
}

double StateFunction::resolving_step(std::size_t tile, double t, double h, ConstTile states,
                                     const double* negligible) const {
  if (!may_be_sharp() || code_->analysis == nullptr) return h;
  return code_->analysis->resolving_step(
      {points_->layout().points_in(tile), points_->coordinates()[tile], t, h, states, negligible});
}

bool StateFunction::may_have_poles() const {
  return code_ && (code_->analysis == nullptr || code_->analysis->may_have_poles());
}

bool StateFunction::mark_poles(std::size_t tile, std::span<const double> times, int power,
                               ConstTile u, ConstTile z, Tile found) const {
  if (!code_) return false;
  const StagePaths paths{points_->layout().points_in(tile), points_->coordinates()[tile], times, u,
                         z};
  if (code_->analysis != nullptr) return code_->analysis->mark_poles(paths, power, found);
  const auto at_last_time = [&](const double* state, double* out) {
    (*this)(tile, times.last(1), state, out);
    if (power == 1) for_packs(tile_points, [=](auto at) { at(out) *= at(state); });
  };
  return sample_poles(paths, at_last_time, found);
}

}  // namespace ahat::detail
