#pragma once

#include <cstdint>
#include <vector>

#include "case/case.hpp"
#include "report/figure.hpp"

namespace ahat::app {

struct Diagnostics {
  double time = 0;
  double mass = 0;
  double energy = 0;
  double maximum = 0;  ///< of |u|
};

/// What a report shows of a run. Its size is bounded, whatever the grid, the steps and the number
/// of snapshots. Where values merge, their extremes stand for them, so no peak or ripple is lost.
/// Pictures are of u if it is real, and of |u| if not.
struct History {
  Field picture;                         ///< over x and t
  std::vector<Series> profiles;          ///< over x, at a few times, the last state among them
  std::vector<Diagnostics> diagnostics;  ///< at the ends of steps, the first and last among them
};

/// Builds a History from the steps of a run.
template <StateScalar Scalar>
class Recorder {
 public:
  Recorder(const Case& spec, const Problem<Scalar>& problem);

  /// Takes the snapshots that fall within the last step from the stepper's polynomial.
  void watch(const Stepper<Scalar>& stepper, double t, const ConstVectorRef<Scalar>& u);

  /// Ends with the last good state, and the exact one if it is known.
  History finish(double t, const Vector<Scalar>& u, const Vector<Scalar>* exact) &&;

 private:
  double time_of(std::int64_t snapshot) const;
  void take_snapshot(const Vector<double>& shown);
  void add_profile(double t, const Vector<double>& shown);
  void add_diagnostics(double t, const ConstVectorRef<Scalar>& u);

  Problem<Scalar> problem_;
  Vector<double> x_;
  double end_;
  std::int64_t intervals_;
  std::int64_t row_intervals_;  ///< of the picture; a snapshot goes to the nearest row
  std::int64_t next_ = 0;
  double last_profile_time_ = -1;
  History history_;
};

}  // namespace ahat::app
