#pragma once

#include <cstdint>
#include <filesystem>

#include "ahat/detail/ranks.hpp"

// A checkpoint opens with a few lines of text that give its version, length and checksum. They lie
// in HDF5's user block, so that HDF5 never has to read a damaged file. Both functions are
// collective.

namespace ahat::detail::cases {

inline constexpr std::uint64_t checksum_header_bytes = 512;
inline constexpr int checkpoint_version = 1;

void write_checksum_header(const std::filesystem::path& checkpoint, const Ranks& ranks);

/// Throws InputError unless the file is a checkpoint of a known version that matches its checksum.
void verify_checksum_header(const std::filesystem::path& checkpoint, const Ranks& ranks);

}  // namespace ahat::detail::cases
