#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ahat/error.hpp"

namespace ahat {

/// What a stepper has done.
struct Work {
  std::int64_t iterations = 0;      ///< linear solves, each of all the stages
  std::int64_t shifted_solves = 0;  ///< systems (I − σL) x = r solved
  std::int64_t factorisations = 0;  ///< times that the shifted systems were set up anew
  std::int64_t evaluations = 0;     ///< of N on the whole grid
  std::int64_t newton_steps = 0;    ///< steps of Newton's method, for stiff pointwise terms
  std::int64_t substeps = 0;        ///< exact flows of L, in splitting
};

/// The heat that entered one field during a run. Heat is the integral of capacity · u.
struct HeatBalance {
  std::map<std::string, double> walls{};  ///< through each wall, and negative if heat left there
  double sources = 0;                     ///< from the rate and the source
  double stored = 0;                      ///< the change of the field's heat

  /// What the walls and the sources do not account for.
  double imbalance() const {
    double rest = stored - sources;
    for (const auto& wall : walls) rest -= wall.second;
    return rest;
  }
};

/// How far a run came, and at what cost.
struct Summary {
  double time = 0;
  std::int64_t steps = 0;
  std::int64_t rejected_steps = 0;
  bool certified = false;  ///< false if the stepper was made with ahat::uncertified
  Work work{};

  /// Why the result may be wrong, or why the run is slow, each with a remedy.
  std::vector<std::string> warnings{};

  /// With a tolerance: the estimated relative l2 error of the state at `time`.
  std::optional<double> estimated_error{};

  /// If steps were rescaled to keep the mass: the relative drift that this removed.
  std::optional<double> removed_mass_drift{};

  /// Whether the run ended because its StopCondition holds at `time`.
  bool condition_met = false;

  /// For each field of a heat problem with walls, a medium that varies, or a CellMesh. Only the
  /// summary at the end of a run has them.
  std::vector<HeatBalance> balances{};
};

enum class Failure { blow_up, solver_failed };

/// A step could not be taken. The state is left as it was before that step.
class IntegrationError : public Error {
 public:
  IntegrationError(Failure failure, Summary summary, const std::string& message)
      : Error(message), failure_(failure), summary_(std::move(summary)) {}

  Failure failure() const { return failure_; }

  /// The run up to its last good state.
  const Summary& summary() const { return summary_; }

 private:
  Failure failure_;
  Summary summary_;
};

}  // namespace ahat
