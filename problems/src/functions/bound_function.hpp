#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "ahat/detail/block_function.hpp"
#include "ahat/detail/term.hpp"

#include "domains/points.hpp"
#include "functions/stage_values.hpp"

namespace ahat::detail {

class BoundOperation;
class FieldSet;
class OperationEvaluator;

/// Code that has been bound to points, with its operations on whole fields. It is immutable.
class BoundFunction {
 public:
  /// The code must have a form. `name` is that of its coefficient. Throws InputError if the space
  /// of the fields cannot carry out one of its operations.
  BoundFunction(BlockFunction code, const FieldSet& fields, const std::string& name);

  /// For code without such operations, on any points.
  BoundFunction(BlockFunction code, const Points& points);

  const BlockFunction& code() const { return code_; }
  const FunctionForm& form() const { return form_; }
  const Points& points() const { return *points_; }

  /// Whether its value at a point depends on the state at no other point.
  bool is_pointwise() const;

  /// Whether it depends on the state through the densities alone.
  bool ignores_phases() const;

  /// See FunctionAnalysis. A callable cannot be read, so it may be sharp and shortens no step.
  bool may_be_sharp() const;
  bool may_have_poles() const;

  /// All ranks ask together. `domain` has the equation's points, if these lie on its wall.
  TimeData time_data(const Points& domain) const;

 private:
  friend class FunctionEvaluator;

  bool takes_time() const { return code_.arity > std::ssize(form_.inputs) + points_->dimension(); }

  BlockFunction code_;
  FunctionForm form_;
  const Points* points_;
  std::vector<std::shared_ptr<const BoundOperation>> operations_;
  std::vector<std::size_t> operation_of_input_;  ///< for the inputs that have one
};

/// Evaluates a BoundFunction at the stages of a step. Its members are those of a TermEvaluator.
class FunctionEvaluator {
 public:
  FunctionEvaluator(const BoundFunction& function, int stages);
  FunctionEvaluator(const FunctionEvaluator&) = delete;
  FunctionEvaluator& operator=(const FunctionEvaluator&) = delete;
  ~FunctionEvaluator();

  void set_times(std::span<const double> times);
  void prepare(const Fields& u, const Fields* z);

  /// `out` has a scalar field for each stage.
  void operator()(std::size_t tile, const StageValues& state, Tile out) const;

  /// The same for all tiles, with zeros in the padding. u is null if the function does not use it.
  void sample(const Fields* u, const Fields* z, Fields& out) const;

  /// The poles of the function, times the field `factor` unless that is −1. Operations on whole
  /// fields count as constants here and in resolving_step().
  bool find_poles(std::size_t tile, int factor, ConstTile u, ConstTile z, Tile found) const;
  double resolving_step(std::size_t tile, const StepPath& path) const;

 private:
  /// A plane for each stage.
  const double* input(std::size_t tile, std::size_t k, const StageValues& state) const;

  /// `arguments` begins with the inputs, and has room for the rest.
  void call(std::size_t tile, int stage, const double** arguments, Tile out) const;

  /// sample(), for code that takes all points in one call.
  void sample_at_once(Fields& out) const;

  const BoundFunction& function_;
  std::vector<double> times_;
  Fields time_planes_;
  std::vector<std::unique_ptr<OperationEvaluator>> operations_;
};

/// Gives a callable of single values the form that its arity says. It takes the `state` first, if
/// there is one. Throws InputError if no form has that arity.
BlockFunction with_form(BlockFunction code, std::optional<Input> state, int dimension,
                        const std::string& name);

}  // namespace ahat::detail
