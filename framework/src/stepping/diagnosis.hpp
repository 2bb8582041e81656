#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ahat/detail/engine.hpp"

namespace ahat::detail {

// What a run tells its user: the warnings that follow from its Findings, and why it failed.

std::string crawl_warning(const Engine& engine);

/// All the warnings of a run that has ended. One that a condition has ended stops within a step.
std::vector<std::string> warnings_of(const Engine& engine, std::optional<double> tolerance,
                                     bool condition_met = false);

/// The error for a fixed step of size h that failed. `peak` is max |u| before it.
IntegrationError step_error(const Engine& engine, Status status, const Summary& so_far, double h,
                            double peak);

/// max |u|, over all fields, at the start of a run and now.
struct Peaks {
  double initial;
  double present;
};

/// The error for error control that cannot go on after a time `elapsed`. `steps_to_come` is the
/// forecast, or empty if the steps have become too short to advance t.
IntegrationError stall_error(const Engine& engine, const Summary& so_far, double elapsed,
                             Peaks peaks, std::optional<double> steps_to_come = {});

}  // namespace ahat::detail
