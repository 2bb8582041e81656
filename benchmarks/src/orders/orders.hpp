#pragma once

#include <filesystem>

namespace ahat::benchmarks {

/// Measures every family, prints the tables and writes a report. Returns false if a certified
/// method shows no order on some mesh.
bool study_orders(const std::filesystem::path& out);

}  // namespace ahat::benchmarks
