#pragma once

#include <string>

// The files of a run's folder.

namespace ahat::detail::cases::file_name {

inline constexpr const char* checkpoint = "checkpoint.h5";
inline constexpr const char* diagnostics = "diagnostics.csv";
inline constexpr const char* final_state = "final.npy";
inline constexpr const char* last_good = "last-good.npy";
inline constexpr const char* lock = "run.lock";
inline constexpr const char* report = "report.html";
inline constexpr const char* solution = "solution.h5";
inline constexpr const char* solution_data = "solution.h5.data";
inline constexpr const char* summary = "summary.json";
inline constexpr const char* xdmf = "solution.xdmf";

/// The stem of the data of a field's figure. Named fields count from 1, and 0 is the one without.
inline std::string solution_figure(int field) {
  return field > 0 ? "solution-" + std::to_string(field) : "solution";
}

}  // namespace ahat::detail::cases::file_name
