#pragma once

#include "run/result.hpp"

namespace ahat::detail::cases {

enum class Start { anew, resumed, finished };

/// What a Sink does during one Simulation. The calls come in the order of their declarations, and
/// all are collective. An output without checkpoints needs only three of them.
template <StateScalar Scalar>
class Output {
 public:
  virtual ~Output() = default;

  /// Loads an earlier run into the simulation, if there is one to resume, and changes no file.
  /// Throws InputError if it belongs to another case.
  virtual Start load() { return Start::anew; }

  /// Makes the first change to the sink. Every check that may refuse the run comes before it.
  /// `stepper` is null if no step will be taken; a resumed run's is restored here.
  virtual void open(Stepper<Scalar>* stepper) = 0;

  virtual void add_snapshot(const Diagnostics& diagnostics, const ConstVectorRef<Scalar>& u) = 0;
  virtual void flush() {}

  /// Follows each step but the last one, with the run so far and the seconds that it has taken.
  virtual void after_step(Stepper<Scalar>& /*stepper*/, const Summary& /*so_far*/,
                          double /*seconds*/) {}

  /// Follows the last step, unless the run has failed.
  virtual void after_last_step(Stepper<Scalar>& /*stepper*/) {}

  virtual void finish(const RunResult& run) = 0;

  /// This also serves a run that load() has found finished.
  virtual void after_check(const RunResult& /*run*/) {}
};

}  // namespace ahat::detail::cases
