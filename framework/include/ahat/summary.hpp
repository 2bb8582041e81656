#pragma once

#include <cstdint>
#include <string>

#include "ahat/error.hpp"

namespace ahat {

/// What a stepper has done.
struct Work {
  std::int64_t iterations = 0;      ///< sweeps or direct solves, each of all the stages
  std::int64_t shifted_solves = 0;  ///< systems (I − σL) x = r solved
  std::int64_t factorisations = 0;  ///< times that the shifted systems were set up anew
  std::int64_t evaluations = 0;     ///< of N on the whole grid
  std::int64_t newton_steps = 0;    ///< steps of Newton's method, where sweeps stalled
};

/// How far a run came, and at what cost.
struct Summary {
  double time = 0;
  std::int64_t steps = 0;
  std::int64_t rejected_steps = 0;
  bool certified = false;  ///< false if the stepper was made with ahat::uncertified
  Work work{};
};

enum class Failure { blow_up, solver_failed };

/// A step could not be taken. The state is left as it was before that step.
class IntegrationError : public Error {
 public:
  IntegrationError(Failure failure, const Summary& summary, const std::string& message)
      : Error(message), failure_(failure), summary_(summary) {}

  Failure failure() const { return failure_; }

  /// The run up to its last good state.
  const Summary& summary() const { return summary_; }

 private:
  Failure failure_;
  Summary summary_;
};

}  // namespace ahat
