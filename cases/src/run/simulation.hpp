#pragma once

#include <optional>

#include "run/notifier.hpp"
#include "run/output.hpp"
#include "run/recorder.hpp"

namespace ahat::detail::cases {

/// One run of a case. Its state is public, so that an Output can save it and load it. All its calls
/// are collective.
template <StateScalar Scalar>
struct Simulation {
  ParsedCase& spec;
  const CaseProblem<Scalar>& equation;
  const Certificate& certificate;
  Notifier& notifier;
  Vector<Scalar> u;
  std::optional<Vector<Scalar>> exact;  ///< at the end
  std::optional<GroundState> ground_state{};
  Outcome outcome{};  ///< while steps are taken, as it was at the last checkpoint
  RunSchedule schedule{spec};
  Recorder<Scalar> recorder{spec, schedule};

  /// Takes the case from its start, or from where the output has left it, to its result. A failed
  /// step or ground state is a result too. `check` adds the errors in time and space.
  RunResult run(Output<Scalar>& output, bool check);

  /// Makes the present time the end of the case, since time.stop_when holds there.
  void end_here();

 private:
  void find_start();
  void open(Output<Scalar>& output, Stepper<Scalar>* stepper);
  void take_steps(Output<Scalar>& output);
  RunResult result() const;
  CheckResult measure_errors(const std::optional<std::string>& stopped_by) const;
};

}  // namespace ahat::detail::cases
