#pragma once

#include <cstddef>
#include <limits>
#include <utility>

#include "ahat/certificate.hpp"
#include "ahat/detail/archive.hpp"
#include "ahat/detail/memory.hpp"
#include "ahat/detail/run_state.hpp"
#include "ahat/detail/status.hpp"
#include "ahat/summary.hpp"

namespace ahat::detail {

class Model;

/// What error control aims at: a relative error of `tolerance` throughout a time `span`.
struct Accuracy {
  double tolerance = 0;
  double span = std::numeric_limits<double>::infinity();
};

/// A method applied to a problem: the implementation of a Stepper. It needs a certificate. States
/// are arrays of doubles in the natural order, with a complex number's parts side by side.
class Engine {
 public:
  /// The properties that decide which remedy a warning or an error suggests.
  struct Traits {
    bool extrapolates;    ///< whether it treats the pointwise term explicitly
    bool local_rounding;  ///< whether its rounding errors are small where the solution is
  };

  explicit Engine(Certificate certificate) : certificate_(std::move(certificate)) {
    begin_buffer_group();
  }
  virtual ~Engine() = default;

  const Certificate& certificate() const { return certificate_; }

  RunState& run_state() { return run_state_; }
  const RunState& run_state() const { return run_state_; }

  virtual Traits traits() const = 0;
  virtual Work work() const = 0;

  virtual const Model& model() const = 0;

  /// Advances u from t to t + h, unless it fails.
  virtual Status step(double* u, double t, double h) = 0;

  /// Sets up error control, and returns a size to try for a step from t.
  virtual double first_step(const double* u, double t, Accuracy accuracy) = 0;

  /// Advances u from t to t + h if that can be done accurately enough. Follows first_step().
  virtual Trial try_step(double* u, double t, double h, Accuracy accuracy) = 0;

  /// Says that the data may jump where the last step ended, so that the next cannot build on it.
  virtual void cross_breakpoint() = 0;

  /// Says that the solution at t, within the last step, is a result, so that the run warns if it
  /// may be wrong. Stepper::interpolate() says so itself. All ranks call this together.
  virtual void check_output(double t) = 0;

  /// Says that the run ends at t, within the last step, so that the rest of it does not count.
  virtual void end_at(double /*t*/) {}

  /// False if t lies outside the last step.
  virtual bool interpolate(double t, double* u) const = 0;

  /// Saves all that the next step depends on, or restores it in an engine made alike. Call it after
  /// a step that was accepted, with the state u that the step reached.
  virtual void serialize(Archive& archive, const double* u) = 0;

 private:
  Certificate certificate_;
  RunState run_state_;
};

}  // namespace ahat::detail
