#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>

#include "store/solution_layout.hpp"

namespace ahat::detail::cases {

/// Stores what XDMF reads of one field, for the snapshots from `first` on. `values` has this
/// rank's rows of each. Collective.
///
/// XDMF has x fastest where a state has it slowest, and it cannot name a part of a complex number.
/// Neither it nor HDF5 can transpose a dataset or split one, so this is a copy.
void write_xdmf_copy(const std::filesystem::path& file, const SolutionLayout& layout,
                     const std::string& field, std::uint64_t first, std::uint64_t count,
                     std::span<const double> values);

}  // namespace ahat::detail::cases
