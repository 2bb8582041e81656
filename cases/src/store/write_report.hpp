#pragma once

#include <filesystem>

#include "ahat/detail/reports/report.hpp"

#include "store/atomic_file.hpp"
#include "store/file_names.hpp"

namespace ahat::detail::cases {

/// Writes report.html and its CSV files, and returns the path of the page.
inline std::filesystem::path write_report(const reports::Report& report,
                                          const std::filesystem::path& folder) {
  for (const reports::DataFile& file : report.files()) write_file(folder / file.name, file.csv);
  write_file(folder / file_name::report, report.html());
  return folder / file_name::report;
}

}  // namespace ahat::detail::cases
