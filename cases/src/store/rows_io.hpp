#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "ahat/detail/ranks.hpp"

#include "store/hdf5_file.hpp"

namespace ahat::detail::cases {

/// Writes each rank's slab of a dataset that has its place in the file already. All ranks call it,
/// and none has the file open. It returns once all have written, and closed the file again.
void write_rows(const std::filesystem::path& file, const std::string& dataset, const Slab& slab,
                std::span<const double> values, const Ranks& ranks);

}  // namespace ahat::detail::cases
