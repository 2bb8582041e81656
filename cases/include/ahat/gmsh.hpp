#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ahat/cell_mesh.hpp"

namespace ahat {

/// Reads an MSH file of version 2.2 or 4.1, as text or binary. The mesh has the nodes that the
/// domain uses, by ascending number. Its groups are the physical ones, and one without a name is
/// called by its number. Throws InputError with the file and the cause.
///
/// What is allowed but suspect, such as parts that share no node, is added to `warnings`.
CellMesh read_gmsh(const std::filesystem::path& file, std::vector<std::string>* warnings = nullptr);

}  // namespace ahat
