#include "formats/msh_file.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <sstream>
#include <unordered_map>

#include <fmt/format.h>

#include "ahat/detail/cell_map.hpp"
#include "ahat/detail/memory.hpp"
#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "formats/msh_input.hpp"
#include "formats/read_file.hpp"

namespace ahat::detail::cases {
namespace {

// What reading and assembly take at their peak, as measured on tetrahedra.
constexpr double assembly_bytes_per_node = 400;
constexpr double assembly_bytes_per_cell = 400;

struct MshFormat {
  std::string version;
  int file_type = 0;
  std::size_t data_size = 0;
};

MshFormat format_on(std::string_view line) {
  MshFormat format;
  std::istringstream(std::string(line)) >> format.version >> format.file_type >> format.data_size;
  return format;
}

bool is_binary_msh(std::string_view bytes) {
  const std::size_t start = bytes.find("$MeshFormat");
  if (start == std::string_view::npos) return false;
  MshInput input(bytes.substr(start), "");
  input.line();
  return format_on(input.line()).file_type == 1;
}

class MshReader {
 public:
  MshReader(std::string_view bytes, std::string_view name, double bytes_per_node)
      : input_(bytes, name),
        name_(name),
        bytes_per_node_(bytes_per_node + assembly_bytes_per_node) {}

  MshFile read() && {
    read_format();
    for (std::string_view section; !(section = input_.line()).empty();) {
      if (!section.starts_with('$')) input_.reject("a section such as $Nodes should start here");
      input_.end_section(section, !read_section(section));
    }
    if (file_.cells.empty()) {
      throw InputError(
          fmt::format("{} has no elements: mesh it, as with gmsh -2 or gmsh -3", name_));
    }
    return std::move(file_);
  }

 private:
  void read_format() {
    std::string_view first = input_.line();
    for (; first == "$Comments"; first = input_.line()) input_.end_section(first, true);
    if (first != "$MeshFormat") {
      throw InputError(fmt::format(
          "{} is not an MSH file, which starts with $MeshFormat{}", name_,
          name_.ends_with(".geo") ? ". It is a geometry: mesh it with gmsh -2 or gmsh -3" : ""));
    }
    const auto [version, file_type, data_size] = format_on(input_.line());
    is_version_2_ = version == "2" || version.starts_with("2.");
    if (!is_version_2_ && version != "4.1") {
      input_.reject(
          fmt::format("the format has the version '{}', and must have 2.2 or 4.1: save it "
                      "with gmsh -format msh41",
                      abridge(version)));
    }
    if (file_type == 1) {
      const bool is_known = data_size == sizeof(double) || (!is_version_2_ && data_size == 4);
      if (!is_known) input_.reject(fmt::format("the data size cannot be {}", data_size));
      input_.read_as_binary(is_version_2_ ? sizeof(std::int32_t) : data_size);
    }
    input_.end_section(first);
  }

  /// False if it has no use for the section.
  bool read_section(std::string_view section) {
    if (section == "$PhysicalNames") {
      read_names();
    } else if (is_version_2_ && (section == "$Nodes" || section == "$ParametricNodes")) {
      read_node_list(section != "$Nodes");
    } else if (section == "$Nodes") {
      read_node_blocks();
    } else if (section == "$Elements") {
      is_version_2_ ? read_element_list() : read_element_blocks();
    } else if (!is_version_2_ && (section == "$Entities" || section == "$PartitionedEntities")) {
      read_entities(section != "$Entities");
    } else {
      file_.has_periodic_links |= section == "$Periodic";
      return false;
    }
    return true;
  }

  void read_names() {
    for (std::size_t left = input_.within_file(input_.size_on_line()); left > 0; --left) {
      const std::string_view line = input_.line();
      const std::size_t open = line.find('"');
      MshFile::Key key;
      std::istringstream numbers(std::string(line.substr(0, open)));
      if (!(numbers >> key.first >> key.second) || line.rfind('"') == open) {
        input_.reject("a physical name needs a dimension, a number, and a name between quotes");
      }
      const std::string name(line.substr(open + 1, line.rfind('"') - open - 1));
      if (!name.empty()) file_.names[key] = decode_text(name, name_);
    }
  }

  std::vector<std::int64_t> read_tags() {
    std::vector<std::int64_t> tags(input_.within_file(input_.size()));
    for (std::int64_t& tag : tags) tag = input_.integer();
    return tags;
  }

  void skip_reals(std::int64_t count) {
    for (; count > 0; --count) input_.real();
  }

  /// The interface between two partitions lists the groups of the entity that it cuts, and belongs
  /// to none.
  void read_entities(bool are_partitioned) {
    if (are_partitioned) {
      input_.size();
      for (std::size_t left = 2 * input_.within_file(input_.size()); left > 0; --left)
        input_.integer();
    }
    std::array<std::size_t, 4> counts{};
    for (std::size_t& count : counts) count = input_.within_file(input_.size());
    for (int dimension = 0; dimension < std::ssize(counts); ++dimension) {
      for (std::size_t left = counts[dimension]; left > 0; --left) {
        const std::int64_t tag = input_.integer();
        const std::int64_t parent_dimension = are_partitioned ? input_.integer() : dimension;
        if (are_partitioned) {
          input_.integer();
          read_tags();
        }
        skip_reals(dimension == 0 ? 3 : 6);
        std::vector<std::int64_t> groups = read_tags();
        if (parent_dimension != dimension) groups.clear();
        groups_of_entity_[{dimension, tag}] = std::move(groups);
        if (dimension > 0) read_tags();
      }
    }
  }

  /// Checks the memory for all that has been announced so far, before any of it is taken.
  std::size_t announce(std::int64_t count, double& total) {
    total += static_cast<double>(count);
    require_memory(nodes_ * bytes_per_node_ + cells_ * assembly_bytes_per_cell,
                   fmt::format("a run on the mesh {}", name_));
    if (total > std::numeric_limits<int>::max()) input_.reject("the mesh is too large");
    return input_.within_file(count);
  }

  void read_node(std::int64_t tag) {
    const MshFile::Node node{tag, {input_.real(), input_.real(), input_.real()}};
    if (!std::ranges::all_of(node.place, [](double x) { return std::isfinite(x); })) {
      input_.reject(fmt::format("the node {} has a coordinate that is not finite", tag));
    }
    const auto [found, is_new] = place_of_tag_.emplace(tag, file_.nodes.size());
    if (is_new) file_.nodes.push_back(node);
    if (file_.nodes[found->second].place != node.place) {
      input_.reject(fmt::format("the node {} is given twice, at different places", tag));
    }
  }

  void read_node_list(bool are_parametric) {
    for (std::size_t left = announce(input_.size_on_line(), nodes_); left > 0; --left) {
      read_node(input_.size());
      if (!are_parametric) continue;
      const std::int64_t dimension = input_.integer();
      input_.integer();
      skip_reals(dimension < 3 ? dimension : 0);
    }
  }

  /// Reads the header of the blocks of nodes or of elements, and calls read_block(dimension,
  /// entity, kind, count) for each.
  template <class ReadBlock>
  void read_blocks(double& total, const ReadBlock& read_block) {
    const std::int64_t blocks = input_.size();
    std::size_t left = announce(input_.size(), total);
    input_.size();  // the least and the greatest tag
    input_.size();
    for (std::int64_t block = 0; block < blocks; ++block) {
      const std::array<std::int64_t, 3> header{input_.integer(), input_.integer(),
                                               input_.integer()};
      const std::size_t count = input_.within_file(input_.size());
      if (count > left) input_.reject("the blocks hold more than the section's count says");
      left -= count;
      read_block(header[0], header[1], header[2], count);
    }
    if (left > 0) input_.reject("the blocks hold less than the section's count says");
  }

  void read_node_blocks() {
    read_blocks(nodes_,
                [&](std::int64_t dimension, auto, std::int64_t is_parametric, std::size_t count) {
                  std::vector<std::int64_t> tags(count);
                  for (std::int64_t& tag : tags) tag = input_.size();
                  for (const std::int64_t tag : tags) {
                    read_node(tag);
                    skip_reals(is_parametric != 0 ? dimension : 0);
                  }
                });
  }

  CellShape shape_of_type(std::int64_t type) const {
    using enum CellShape;
    constexpr std::array shapes{segment, triangle, quadrilateral, tetrahedron, hexahedron};
    constexpr int prism = 6;
    constexpr int pyramid = 7;
    constexpr int single_node = 15;
    if (type >= 1 && type <= std::ssize(shapes)) return shapes[type - 1];
    if (type == single_node) return point;
    if (type == prism || type == pyramid) {
      input_.reject(
          fmt::format("{} are not supported, only segments, triangles, quadrilaterals, "
                      "tetrahedra and hexahedra: mesh without Recombine",
                      type == prism ? "prisms" : "pyramids"));
    }
    input_.reject(
        fmt::format("the element type {} is not supported, since only elements of order "
                    "1 are: mesh with gmsh -order 1",
                    type));
  }

  /// A negative tag of a group only reverses the orientation.
  void read_cell(std::int64_t number, CellShape shape, std::span<const std::int64_t> groups) {
    MeshCell cell{.shape = shape, .number = number};
    for (int k = 0; k < corners_of(shape); ++k) {
      const std::int64_t tag = input_.size();
      const auto found = place_of_tag_.find(tag);
      if (found == place_of_tag_.end()) {
        input_.reject(
            fmt::format("the element {} has the node {}, which $Nodes lacks", number, tag));
      }
      cell.corners[k] = found->second;
    }
    for (const std::int64_t group : groups) {
      if (group == 0) continue;
      file_.groups[{dimension_of(shape), std::abs(group)}].push_back(
          static_cast<int>(file_.cells.size()));
    }
    file_.cells.push_back(cell);
  }

  /// A binary file gives the type and the number of tags once for each run of elements.
  void read_element_list() {
    const bool has_runs = input_.is_binary();
    for (std::size_t left = announce(input_.size_on_line(), cells_); left > 0;) {
      const std::int64_t first_number = has_runs ? 0 : input_.integer();
      const CellShape shape = shape_of_type(input_.integer());
      const std::size_t run = has_runs ? input_.size() : 1;
      if (run > left) input_.reject("$Elements has more than its count says");
      std::vector<std::int64_t> tags(input_.within_file(input_.size()));
      for (std::size_t k = 0; k < run; ++k, --left) {
        const std::int64_t number = has_runs ? input_.integer() : first_number;
        for (std::int64_t& tag : tags) tag = input_.integer();
        read_cell(number, shape, std::span(tags).first(tags.empty() ? 0 : 1));
      }
    }
  }

  void read_element_blocks() {
    read_blocks(cells_, [&](std::int64_t dimension, std::int64_t entity, std::int64_t type,
                            std::size_t count) {
      file_.lacks_entities |= count > 0 && !groups_of_entity_.contains({dimension, entity});
      const std::vector<std::int64_t>& groups = groups_of_entity_[{dimension, entity}];
      for (; count > 0; --count) {
        const CellShape shape = shape_of_type(type);
        read_cell(input_.size(), shape, groups);
      }
    });
  }

  MshInput input_;
  std::string_view name_;
  double bytes_per_node_;
  bool is_version_2_ = false;
  double nodes_ = 0;  ///< that have been announced
  double cells_ = 0;
  std::unordered_map<std::int64_t, int> place_of_tag_;
  std::map<MshFile::Key, std::vector<std::int64_t>> groups_of_entity_;
  MshFile file_;
};

}  // namespace

MshFile parse_msh(std::string bytes, std::string_view name, double bytes_per_node) {
  if (!is_binary_msh(bytes)) bytes = decode_text(std::move(bytes), name);
  return MshReader(bytes, name, bytes_per_node).read();
}

}  // namespace ahat::detail::cases
