#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

#include "store/solution_layout.hpp"

namespace ahat::detail::cases {

/// Stores the real fields that XDMF reads, for the snapshots from `first` on. `values` has this
/// rank's rows of each. Collective.
///
/// XDMF has x fastest where a state has it slowest, and it cannot name a part of a complex number.
/// Neither it nor HDF5 can transpose a dataset or split one, so these fields are a copy.
void write_xdmf_copy(const std::filesystem::path& file, const SolutionLayout& layout,
                     std::uint64_t first, std::uint64_t count, std::span<const double> values);

}  // namespace ahat::detail::cases
