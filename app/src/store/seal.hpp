#pragma once

#include <cstdint>
#include <filesystem>

#include "ahat/detail/ranks.hpp"

// A checkpoint opens with a few lines of text that give its version, length and checksum. They lie
// in HDF5's user block, so that HDF5 never has to read a damaged file. Both functions are
// collective.

namespace ahat::app {

inline constexpr std::uint64_t seal_bytes = 512;
inline constexpr int checkpoint_version = 1;

void seal(const std::filesystem::path& checkpoint, const detail::Ranks& ranks);

/// Throws InputError unless the file is a checkpoint of a known version, just as it was sealed.
void require_sealed(const std::filesystem::path& checkpoint, const detail::Ranks& ranks);

}  // namespace ahat::app
