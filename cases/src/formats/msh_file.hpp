#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ahat/cell_mesh.hpp"

namespace ahat::detail::cases {

/// What an MSH file lists, in its own order.
struct MshFile {
  struct Node {
    std::int64_t tag;
    std::array<double, 3> place;
  };

  using Key = std::pair<std::int64_t, std::int64_t>;  ///< a dimension and a tag

  std::vector<Node> nodes;
  std::vector<MeshCell> cells;  ///< version 2.2 repeats a cell for each of its groups
  std::map<Key, std::vector<int>> groups;
  std::map<Key, std::string> names;  ///< of those groups that have one
  bool lacks_entities = false;  ///< to which some cells belong, so that their groups are unknown
  bool has_periodic_links = false;
};

/// Reads Gmsh's MSH 2.2 or 4.1, as text or binary. Messages call the bytes `name`. Throws
/// InputError, also if the mesh cannot fit in memory with so many bytes for each node.
MshFile parse_msh(std::string bytes, std::string_view name, double bytes_per_node = 0);

}  // namespace ahat::detail::cases
