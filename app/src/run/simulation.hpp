#pragma once

#include <optional>
#include <ostream>

#include "run/progress.hpp"
#include "run/result.hpp"
#include "run/stop_signals.hpp"
#include "run/stopwatch.hpp"
#include "store/checkpoint.hpp"
#include "store/identity.hpp"
#include "store/run_folder.hpp"

namespace ahat::app {

/// Takes a case from its start or its checkpoint to its results. All its calls are collective.
///
/// A checkpoint is the first file that a run writes and the last that it needs. So whenever a run
/// is killed, its folder is empty or can be resumed.
template <StateScalar Scalar>
class Simulation {
 public:
  /// Touches no file yet.
  Simulation(Case& spec, const Problem<Scalar>& problem, const Certificate& certificate,
             Samples<Scalar> samples, const RunFolder& folder, std::ostream& err);

  /// Replaces whatever an earlier run left in the folder.
  RunResult start();

  /// Throws InputError, and changes nothing, if the checkpoint does not belong to the case.
  /// Otherwise the case is given the run's own steps and snapshots.
  RunResult resume();

  /// Adds the errors in time and space to a result, and to its summary and report. Its files are
  /// whole before this begins, so a signal may simply end the process.
  void check(RunResult& run);

 private:
  void exchange(Record& record);
  void follow_checkpoint();
  void open_recorder();
  void open_folder();
  void save(Stepper<Scalar>* stepper);
  Flow after_step(Stepper<Scalar>& stepper, const Summary& so_far, double seconds);
  void take_steps();
  RunResult run();
  RunResult result() const;
  void write_results(RunResult& run) const;
  void write_report_and_summary(RunResult& run) const;

  Case& spec_;
  const Problem<Scalar>& problem_;
  const Certificate& certificate_;
  const RunFolder& folder_;
  std::ostream& err_;
  ProgressBar progress_{err_};
  WarningPrinter warnings_{err_, progress_};
  Identity identity_;
  Course course_;
  Vector<Scalar> u_;
  std::optional<Vector<Scalar>> exact_;
  std::optional<GroundState> ground_state_;
  Outcome outcome_;  ///< while steps are taken, as it was at the last checkpoint
  std::optional<CheckpointReader> checkpoint_;  ///< until all of it is loaded
  std::optional<Recorder<Scalar>> recorder_;
  std::optional<StopSignals> signals_;
  Stopwatch since_checkpoint_;
  Stopwatch since_flush_;
};

}  // namespace ahat::app
