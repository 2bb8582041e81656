#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "case/case.hpp"
#include "report/figure.hpp"
#include "run/album.hpp"
#include "run/step_sizes.hpp"

namespace ahat::app {

struct Diagnostics {
  double time = 0;
  double mass = 0;
  double energy = 0;
  double maximum = 0;  ///< of |u|
};

/// What a report shows of a run. Its size is bounded, whatever the space, the steps and the number
/// of snapshots.
struct History {
  Figure solution;                       ///< of u if it is real, and of |u| if not
  std::vector<Diagnostics> diagnostics;  ///< at the ends of steps, the first and last among them
  Series step_sizes;
};

/// Builds a History from the steps of a run.
template <StateScalar Scalar>
class Recorder {
 public:
  Recorder(const Case& spec, const Problem<Scalar>& problem, const Vector<Scalar>& initial);

  /// Follows each step, and takes the snapshots within it from the stepper's polynomial.
  void watch(const Stepper<Scalar>& stepper, double t, const ConstVectorRef<Scalar>& u);

  /// Ends with the last good state, and the exact one if it is known.
  History finish(double t, const Vector<Scalar>& u, const Vector<Scalar>* exact) &&;

 private:
  void add_diagnostics(double t, const ConstVectorRef<Scalar>& u);

  Problem<Scalar> problem_;
  Snapshots snapshots_;
  std::int64_t next_ = 1;
  std::unique_ptr<Album> album_;
  std::vector<Diagnostics> diagnostics_;
  StepSizes step_sizes_;
};

}  // namespace ahat::app
