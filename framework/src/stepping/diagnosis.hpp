#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ahat/detail/engine.hpp"

namespace ahat::detail {

// What a run tells its user: the warnings that follow from its Findings, and why it failed.

std::string crawl_warning(const Engine& engine);

/// All of them, for a run that has ended.
std::vector<std::string> warnings_of(const Engine& engine, std::optional<double> tolerance);

/// For a fixed step of size h that could not follow the run so far, whose max |u| is `peak`.
IntegrationError step_error(const Engine& engine, Status status, const Summary& so_far, double h,
                            double peak);

/// max |u| at the start of a run and now.
struct Peaks {
  double initial;
  double present;
};

/// For error control that cannot go on, after a time `elapsed`. `steps_to_come` is the forecast, or
/// nothing if the steps have shrunk to nothing.
IntegrationError stall_error(const Engine& engine, const Summary& so_far, double elapsed,
                             Peaks peaks, std::optional<double> steps_to_come = {});

}  // namespace ahat::detail
