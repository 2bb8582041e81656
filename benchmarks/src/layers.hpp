#pragma once

#include <filesystem>

#include "ahat/detail/reports/figure.hpp"

#include "store/write_report.hpp"

// The benchmarks use the internals of these two layers.

namespace ahat::benchmarks {

namespace cases = detail::cases;
namespace reports = detail::reports;

/// Writes FOLDER/NAME.svg, for a page of the manual.
inline void write_svg(const reports::Figure& figure, const std::filesystem::path& folder) {
  cases::write_file(folder / (figure.name + ".svg"), to_svg(figure));
}

}  // namespace ahat::benchmarks
