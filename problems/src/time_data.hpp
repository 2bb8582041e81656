#pragma once

#include <initializer_list>
#include <memory>
#include <optional>
#include <vector>

#include "ahat/detail/block_function.hpp"
#include "ahat/detail/function_analysis.hpp"
#include "ahat/detail/model.hpp"

#include "points.hpp"

namespace ahat::detail {

/// A function of t, with the points at which it is evaluated. Both are null for steady data.
struct Unsteady {
  const BlockFunction* function = nullptr;
  const Points* points = nullptr;
};

/// All the data of an equation that depend on t. It answers for a Model where they jump, and how
/// fast they change. Every rank holds the same facts, so only making it is a joint operation.
class TimeData {
 public:
  TimeData(const Points& domain, std::initializer_list<Unsteady> data);

  TimeDependence dependence() const;
  std::optional<Breakpoint> next_breakpoint(double t, double end) const;
  double resolving_step(double t, double h) const;

 private:
  struct Formula {
    std::shared_ptr<const FunctionAnalysis> analysis;
    Lattice lattice;
  };

  std::optional<Breakpoint> first_of_any(double t, double end) const;
  Breakpoint merged(Breakpoint first, double t) const;

  std::vector<Formula> formulas_;
  bool has_callables_ = false;
};

}  // namespace ahat::detail
