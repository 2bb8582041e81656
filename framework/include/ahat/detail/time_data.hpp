#pragma once

#include <memory>
#include <optional>
#include <vector>

namespace ahat::detail {

class FunctionAnalysis;
struct Lattice;

/// A time at which the data may jump or kink. Formulas round, so it is known only to lie between
/// two times a few units of rounding apart, at which the data surely have their one-sided limits.
struct Breakpoint {
  double before;
  double time;
  double after;
};

/// How the data depend on t: not at all, through formulas alone, or through some callable, whose
/// jumps and pulses cannot be foreseen.
enum class TimeDependence { none, formulas, callables };

/// The functions of t in an equation. It tells where they jump and how fast they change. All ranks
/// ask together, and get the same answers.
class TimeData {
 public:
  /// A formula that is evaluated at the points of a lattice.
  static TimeData formula(std::shared_ptr<const FunctionAnalysis> analysis,
                          std::shared_ptr<const Lattice> lattice);
  static TimeData callable();

  friend TimeData operator+(TimeData a, const TimeData& b);

  TimeDependence dependence() const;

  /// The first breakpoint of the formulas with `after` > t and `before` ≤ end. Where it is placed
  /// does not depend on t.
  std::optional<Breakpoint> next_breakpoint(double t, double end) const;

  /// The longest step from t, up to h, in which no pulse or cycle of the formulas can hide between
  /// the nodes. There must be no breakpoint within the step.
  double resolving_step(double t, double h) const;

 private:
  struct Formula {
    std::shared_ptr<const FunctionAnalysis> analysis;
    std::shared_ptr<const Lattice> lattice;
  };

  std::optional<Breakpoint> first_of_any(double t, double end) const;
  Breakpoint merged(Breakpoint first, double t) const;

  std::vector<Formula> formulas_;
  bool has_callables_ = false;
};

}  // namespace ahat::detail
