#include "functions/bound_function.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/function_analysis.hpp"
#include "ahat/error.hpp"
#include "ahat/vector.hpp"

#include "functions/bound_operation.hpp"
#include "functions/field_set.hpp"
#include "functions/lattice.hpp"
#include "functions/sampled_poles.hpp"

namespace ahat::detail {

BlockFunction with_form(BlockFunction code, std::optional<Input> state, int dimension,
                        const std::string& name) {
  if (code.form) return code;
  const int rest = code.arity - (state ? 1 : 0);
  if (rest != 0 && rest != dimension && rest != dimension + 1) {
    throw InputError(
        name, fmt::format("the {} takes {} arguments: in {} dimensions it must take {}"
                          "all the coordinates, and then perhaps the time",
                          name, code.arity, dimension, state ? "the state, then perhaps " : ""));
  }
  code.form = {.degree = state ? HUGE_VAL : 0, .uses_time = rest > dimension};
  if (state) code.form->inputs = {*state};
  return code;
}

BoundFunction::BoundFunction(BlockFunction code, const Points& points)
    : code_(std::move(code)), form_(code_.form.value()), points_(&points) {}

/// The two parts of a complex result are neighbours among the inputs.
BoundFunction::BoundFunction(BlockFunction code, const FieldSet& fields, const std::string& name)
    : BoundFunction(std::move(code), fields.space()) {
  for (const FieldOperation* last = nullptr; const Input& input : form_.inputs) {
    if (input.operation && input.operation.get() != last) {
      operations_.push_back(std::make_shared<BoundOperation>(input.operation, fields, name));
    }
    last = input.operation.get();
    operation_of_input_.push_back(operations_.size() - 1);
  }
}

bool BoundFunction::is_pointwise() const {
  return std::ranges::none_of(
      operations_, [](const auto& operation) { return operation->operand().form().uses_state(); });
}

bool BoundFunction::ignores_phases() const {
  return std::ranges::count(form_.inputs, Input::Kind::field, &Input::kind) == 0 &&
         std::ranges::all_of(operations_, [](const auto& operation) {
           return operation->operand().ignores_phases();
         });
}

bool BoundFunction::may_be_sharp() const {
  if (!form_.uses_state()) return false;
  return code_.analysis == nullptr || code_.analysis->is_sharp_in_state() ||
         std::ranges::any_of(operations_, [](const auto& operation) {
           return operation->operand().may_be_sharp();
         });
}

/// The poles of a callable are found by sampling, which can follow only one input.
bool BoundFunction::may_have_poles() const {
  if (!form_.uses_state()) return false;
  return code_.analysis != nullptr ? code_.analysis->may_have_poles() : form_.inputs.size() == 1;
}

TimeData BoundFunction::time_data(const Points& domain) const {
  TimeData data = takes_time() ? time_data_of(code_, *points_, domain) : TimeData();
  for (const auto& operation : operations_) {
    data = std::move(data) + operation->operand().time_data(domain);
  }
  return data;
}

FunctionEvaluator::FunctionEvaluator(const BoundFunction& function, int stages)
    : function_(function), times_(stages) {
  if (function.takes_time()) time_planes_ = Fields(1, real_scalar, stages);
  for (const auto& operation : function.operations_) {
    operations_.push_back(std::make_unique<OperationEvaluator>(*operation, stages));
  }
}

FunctionEvaluator::~FunctionEvaluator() = default;

void FunctionEvaluator::set_times(std::span<const double> times) {
  std::ranges::copy(times, times_.begin());
  for (int i = 0; i < time_planes_.count(); ++i) {
    std::fill_n(time_planes_[0].field(i).re, tile_points, times[i]);
  }
  for (const auto& operation : operations_) operation->set_times(times);
}

void FunctionEvaluator::prepare(const Fields& u, const Fields* z) {
  for (const auto& operation : operations_) operation->prepare(u, z);
}

const double* FunctionEvaluator::input(std::size_t tile, std::size_t k,
                                       const StageValues& state) const {
  const Input& input = function_.form_.inputs[k];
  if (input.kind == Input::Kind::field) return state.field(input.component, input.part);
  if (input.kind == Input::Kind::density) return state.density(input.component);
  return (*operations_[function_.operation_of_input_[k]])[tile].part(input.part);
}

void FunctionEvaluator::call(std::size_t tile, int stage, const double** arguments,
                             Tile out) const {
  const ConstTile x = function_.points().coordinates()[tile];
  std::size_t count = function_.form_.inputs.size();
  for (int axis = 0; axis < x.count; ++axis) arguments[count++] = x.field(axis).re;
  if (time_planes_.count() > 0) arguments[count] = time_planes_[0].field(stage).re;
  function_.code_.call(tile_points, arguments, out.re, out.im);
}

void FunctionEvaluator::operator()(std::size_t tile, const StageValues& state, Tile out) const {
  const std::size_t inputs = function_.form_.inputs.size();
  const double* arguments[max_arguments];
  for (std::size_t k = 0; k < inputs; ++k) arguments[k] = input(tile, k, state);
  if (std::cmp_equal(function_.code_.arity, inputs)) {
    return function_.code_.call(out.size(), arguments, out.re, out.im);
  }
  for (int i = 0; i < out.count; ++i) {
    call(tile, i, arguments, out.field(i));
    for (std::size_t k = 0; k < inputs; ++k) arguments[k] += tile_points;
  }
}

void FunctionEvaluator::sample_at_once(Fields& out) const {
  const Points& points = function_.points();
  const Layout& layout = points.layout();
  const int dimension = points.dimension();
  Eigen::MatrixXd places(layout.points(), dimension + 1);  // the last column is the time
  std::array<const double*, 4> arguments{};
  for (int k = 0; k <= dimension; ++k) arguments[k] = places.col(k).data();
  layout.for_each_tile([&](std::size_t tile) {
    for (int axis = 0; axis < dimension; ++axis) {
      layout.gather(tile, points.coordinates()[tile].field(axis), places.col(axis).data());
    }
  });
  Eigen::MatrixXd parts(layout.points(), out.parts());
  for (int i = 0; i < out.count(); ++i) {
    places.col(dimension).setConstant(times_[i]);
    function_.code_.call(layout.points(), arguments.data(), parts.data(),
                         out.parts() == 2 ? parts.col(1).data() : nullptr);
    layout.for_each_tile([&](std::size_t tile) {
      const Tile stage = out[tile].field(i);
      for (int p = 0; p < out.parts(); ++p) {
        layout.scatter(tile, parts.col(p).data(), {stage.part(p), nullptr, 1});
      }
      layout.clear_padding(tile, stage);
    });
  }
}

void FunctionEvaluator::sample(const Fields* u, const Fields* z, Fields& out) const {
  if (function_.code_.takes_all_points) return sample_at_once(out);
  const Layout& layout = function_.points().layout();
  layout.for_each_tile([&](std::size_t tile) {
    if (u == nullptr) {
      (*this)(tile, {}, out[tile]);
    } else {
      const ConstTile increments = z != nullptr ? (*z)[tile] : zero_tile(u->shape(), out.count());
      (*this)(tile, {(*u)[tile], increments}, out[tile]);
    }
    layout.clear_padding(tile, out[tile]);
  });
}

/// The state is real.
bool FunctionEvaluator::find_poles(std::size_t tile, int factor, ConstTile u, ConstTile z,
                                   Tile found) const {
  if (!function_.may_have_poles()) return false;
  const std::vector<Input>& inputs = function_.form_.inputs;
  const auto count = static_cast<int>(inputs.size());
  Scratch scratch;
  const Tile start = scratch.tile(real_scalar, count);
  const Tile increments = scratch.tile(real_scalar, count * z.count);
  clear(increments);
  for (int k = 0; k < count; ++k) {
    copy({input(tile, k, StageValues(u)), nullptr, 1}, start.field(k));
    for (int i = 0; i < z.count && !inputs[k].operation; ++i) {
      copy(z.component(i, inputs[k].component), increments.field(k * z.count + i));
    }
  }
  const Points& points = function_.points();
  const StagePaths paths{points.layout().points_in(tile), points.coordinates()[tile], times_, start,
                         increments};
  const int power = inputs.front() == Input{Input::Kind::field, factor} ? 1 : 0;
  if (const auto& analysis = function_.code_.analysis) {
    return analysis->mark_poles(paths, power, found);
  }
  const auto at_last_time = [&](const double* state, double* out) {
    const double* arguments[max_arity] = {state};
    call(tile, z.count - 1, arguments, {out, nullptr, 1});
    if (power == 1) for_packs(tile_points, [=](auto at) { at(out) *= at(state); });
  };
  return count == 1 && sample_poles(paths, at_last_time, found);
}

/// A change δ of u changes ρ by up to δ (2|u| + δ).
double FunctionEvaluator::resolving_step(std::size_t tile, const StepPath& path) const {
  const auto& analysis = function_.code_.analysis;
  if (analysis == nullptr || !analysis->is_sharp_in_state()) return path.h;
  const std::vector<Input>& inputs = function_.form_.inputs;
  const int samples = path.values.count;
  const StageValues state(zero_tile(path.values.shape(), 1), path.values);
  Scratch scratch;
  const Tile values = scratch.tile(real_scalar, static_cast<int>(inputs.size()) * samples);
  const Tile negligible = scratch.tile(real_scalar, static_cast<int>(inputs.size()));
  for (int k = 0; k < negligible.count; ++k) {
    const double* const planes = input(tile, k, state);
    const std::size_t stride = inputs[k].operation ? 0 : tile_points;
    for (int i = 0; i < samples; ++i) {
      copy({planes + i * stride, nullptr, 1}, values.field(k * samples + i));
    }
    const bool is_density = inputs[k].kind == Input::Kind::density;
    const double delta = inputs[k].operation ? HUGE_VAL : path.negligible[inputs[k].component];
    for (std::size_t j = 0; j < tile_points; ++j) {
      negligible.field(k).re[j] = is_density ? delta * (2 * std::sqrt(planes[j]) + delta) : delta;
    }
  }
  const Points& points = function_.points();
  return analysis->resolving_step({points.layout().points_in(tile), points.coordinates()[tile],
                                   path.t, path.h, values, negligible});
}

}  // namespace ahat::detail
