#pragma once

#include <optional>

#include "newton.hpp"
#include "stage_equations.hpp"

namespace ahat::detail {

/// How far to go when sweeps stall. Under error control, a shorter step is often cheaper.
enum class Effort { sweeps, newton, continuation };

struct SolveGoal {
  double tolerance;  ///< of the error, relative to the size of the stages
  Effort effort;
};

/// Solves the stage equations by the cheapest means that works: sweeps, then corrections from the
/// true residual if the tolerance asks for more than sweeps can give, and Newton if these stall.
class StageSolver {
 public:
  StageSolver(const Model& model, int stages, Work& work)
      : layout_(model.layout()), newton_(model, stages, work) {}

  /// Improves the guess in z.
  std::optional<Failure> solve(StageEquations& equations, Fields& z, SolveGoal goal);

  /// The sweeps' rate of contraction for each unit of h, as last seen; 0 before any is.
  double stiffness() const { return stiffness_; }

  bool has_direct_newton() const { return newton_.is_direct(); }

  /// The relative error that the last solve is thought to have left.
  double error() const { return error_; }

  void exchange(Archive& archive, const std::string& prefix) {
    archive.number(prefix + "stiffness", stiffness_);
    newton_.exchange(archive, prefix);
  }

 private:
  struct Enough {
    double error;     ///< if the error is estimated to be this or less
    double rounding;  ///< if the iteration stalls with changes of this size or less
  };

  bool sweep_to(StageEquations& equations, Fields& z, double tolerance);

  /// The last update, or nothing if the iteration stalls too soon.
  std::optional<Update> iterate(const StageEquations& equations, FunctionRef<Update()> improve,
                                FunctionRef<Enough(Update)> enough);

  const Layout& layout_;
  Newton newton_;
  double stiffness_ = 0;
  double error_ = 0;
};

}  // namespace ahat::detail
