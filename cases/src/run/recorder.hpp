#pragma once

#include <cstdint>

#include "run/output.hpp"
#include "run/run_schedule.hpp"

namespace ahat::detail::cases {

/// Follows the steps of a run: it takes the snapshots, and builds the History. All its calls are
/// collective.
template <StateScalar Scalar>
class Recorder {
 public:
  Recorder(const ParsedCase& spec, const RunSchedule& schedule)
      : spec_(spec), schedule_(schedule) {}

  const Diagnostics& at_start() const { return history_.diagnostics.front(); }

  /// A run that has taken no step calls this in place of loading from an archive.
  void start_from(const Vector<Scalar>& u);
  void serialize(CaseArchive& archive);

  /// Takes none if the case keeps only its final state.
  void take_first_snapshot(const Vector<Scalar>& u, Output<Scalar>& output) const;

  /// Takes the snapshots within the step that has just been taken, from the stepper's polynomial. A
  /// step may end at the same time as the one before it, but only the last ends at the run's end.
  void add_step(Stepper<Scalar>& stepper, const Summary& so_far, const ConstVectorRef<Scalar>& u,
                Output<Scalar>& output);

  /// The history up to the last good state, which is u at the time t.
  History history(double t, const Vector<Scalar>& u) const;

  Diagnostics measure(double t, const ConstVectorRef<Scalar>& u) const;

 private:
  void add_last_step(double t, double lag, const ConstVectorRef<Scalar>& u);

  /// The last steps, each with its maximum over all ranks.
  std::vector<StepRecord> merged_last_steps() const;

  const ParsedCase& spec_;
  const RunSchedule& schedule_;
  std::int64_t next_ = 1;  ///< the number of the next snapshot
  double lag_ = 0;         ///< the RunState's, after the last step
  History history_;        ///< its last steps have only this rank's maxima
};

}  // namespace ahat::detail::cases
