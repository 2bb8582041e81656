#pragma once

// The files of a run's folder, apart from the data of the report's figures.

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

}  // namespace ahat::detail::cases::file_name
