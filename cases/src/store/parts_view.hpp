#pragma once

#include <filesystem>
#include <string>

#include "store/hdf5_file.hpp"

// A real dataset that shares the storage of a complex one. XDMF cannot name a member of a compound
// type, and HDF5 cannot convert one to reals, not even in a virtual dataset.

namespace ahat::detail::cases {

/// The shape of complex values as reals, with the parts side by side along the last axis.
ArrayShape in_parts(ArrayShape shape);

/// The source is the first dataset of a new file, and its chunks span the last axis. The view must
/// be resized with it.
void add_parts_view(Hdf5File& file, const std::string& source, const std::string& view);

/// Call this once the source has its first chunk, with the file closed.
void link_parts_view(const std::filesystem::path& path, const std::string& source);

}  // namespace ahat::detail::cases
