#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "case/case.hpp"
#include "run/progress.hpp"

namespace ahat::app {

/// A relative l2 error of a run's final state.
struct MeasuredError {
  std::optional<double> error{};
  std::string remark{};  ///< the error and how it was found, or why it could not be

  static MeasuredError unknown(std::string_view reason);
};

/// What `ahat run --check` finds.
struct Check {
  MeasuredError time{};
  MeasuredError space{};
  std::vector<std::string> warnings{};

  static Check skipped(std::string_view reason);
};

/// Measures the errors of the state u, which a run of the case has reached in so many steps: in
/// time against a ReferenceSolution, and in space between that and one on a nested, finer grid.
/// Collective.
template <StateScalar Scalar>
Check check_errors(const Case& spec, const Vector<Scalar>& u, std::int64_t steps,
                   const ProgressCallback& progress);

}  // namespace ahat::app
