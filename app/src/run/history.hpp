#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

#include "case/case.hpp"
#include "report/figure.hpp"
#include "run/course.hpp"
#include "run/step_sizes.hpp"
#include "store/journal.hpp"

namespace ahat::app {

/// What a report shows of a run. Its size is bounded, whatever the space, the steps and the number
/// of snapshots.
struct History {
  Figure solution;                       ///< of u if it is real, and of |u| if not
  std::vector<Diagnostics> diagnostics;  ///< at the ends of steps, the first and last among them
  Series step_sizes;
};

/// Follows the steps of a run: it keeps the journal, and builds the History. All its calls are
/// collective.
template <StateScalar Scalar>
class Recorder {
 public:
  /// Touches no file yet.
  Recorder(const Space& space, const Problem<Scalar>& problem, const Course& course,
           const std::filesystem::path& folder, const Provenance& provenance);

  Journal& journal() { return journal_; }
  const Diagnostics& at_start() const { return diagnostics_.front(); }

  /// A run that has taken no step needs this in place of a saved state.
  void start_from(const Vector<Scalar>& u);
  void exchange(Record& record);

  // One of these opens the journal: the first for a run at its start, the other after loading.
  void create_journal(const Vector<Scalar>& u);
  void restore_journal();

  /// Follows each step, and takes the snapshots within it from the stepper's polynomial. Steps may
  /// end at the same time as those before them, but only the last ends at the run's end.
  void watch(Stepper<Scalar>& stepper, double t, const ConstVectorRef<Scalar>& u);

  /// Ends with the last good state, and leaves out the figure.
  History history(double t, const Vector<Scalar>& u) const;

  /// From the journal, once it is flushed. `exact` may be null.
  Figure draw(double t, const Vector<Scalar>& u, const Vector<Scalar>* exact) const;

 private:
  Diagnostics measure(double t, const ConstVectorRef<Scalar>& u) const;
  Diagnostics take_snapshot(double t, const ConstVectorRef<Scalar>& u);

  const Space& space_;
  Problem<Scalar> problem_;
  Course course_;
  Snapshots snapshots_;
  Journal journal_;
  std::int64_t next_ = 1;                  ///< of snapshots_
  std::optional<Vector<Scalar>> initial_;  ///< if the journal keeps only the final state
  std::vector<Diagnostics> diagnostics_;
  StepSizes step_sizes_;
};

}  // namespace ahat::app
