#include <algorithm>
#include <limits>
#include <utility>

#include "ahat/detail/within_memory.hpp"
#include "ahat/gmsh.hpp"
#include "ahat/mesh.hpp"

#include "case/array.hpp"
#include "case/tables.hpp"
#include "formats/gmsh_mesh.hpp"
#include "formats/matrix_market.hpp"
#include "formats/read_file.hpp"

namespace ahat {
namespace detail::cases {
namespace {

/// A mesh's matrices are copied as they are checked, made symmetric and reordered. At the peak
/// there are about this many copies, each with a complex value and an index for an entry.
constexpr double bytes_per_mesh_entry = 6 * (sizeof(Complex) + sizeof(int));

const Setting& require_file(const Setting& setting) {
  const Value& value = setting.value;
  if ((value.kind != Value::Kind::text && value.kind != Value::Kind::file) || value.text.empty()) {
    setting.reject(setting.key == "matrices.coordinates"
                       ? "must be the name of a file, between quotes, or be given as "
                         "{ file = \"nodes.csv\", columns = [\"X\", \"Y\"] }"
                       : "must be the name of a file, between quotes");
  }
  return setting;
}

/// Empty without the setting.
MarketMatrix read_matrix(const Settings& settings, const Setting* setting) {
  if (setting == nullptr) return {};
  if (const auto& array = setting->value.array) {
    return setting->with_context([&] { return array->as_matrix(); });
  }
  const Value& file = require_file(*setting).value;
  if (!file.items.empty()) setting->reject("a Matrix Market file has no names for its columns");
  return setting->with_context([&] { return read_matrix_market(settings.path_of(file)); });
}

PlacedMesh place(const Mesh& mesh, const MarketMatrix& stiffness, const Eigen::MatrixXd& nodes) {
  PlacedMesh placed{mesh, nodes, nodes, nodes};
  for (Index axis = 0; axis < nodes.cols(); ++axis) {
    for (Index j = 0; j < nodes.rows(); ++j) {
      for (MarketMatrix::InnerIterator entry(stiffness, j); entry; ++entry) {
        placed.lower(j, axis) = std::min(placed.lower(j, axis), nodes(entry.row(), axis));
        placed.upper(j, axis) = std::max(placed.upper(j, axis), nodes(entry.row(), axis));
      }
    }
  }
  return placed;
}

/// For a run that takes so many bytes for each node.
CellMesh read_msh(const std::filesystem::path& path, double bytes_per_node, Warnings& warnings) {
  std::string bytes = read_file(path, std::numeric_limits<std::ptrdiff_t>::max());
  return within_memory(static_cast<double>(bytes.size()), "the mesh " + path.string(), [&] {
    const GmshMesh mesh =
        mesh_of(parse_msh(std::move(bytes), path.string(), bytes_per_node), warnings);
    return CellMesh(mesh.nodes, mesh.cells, mesh.groups);
  });
}

}  // namespace

PlacedMesh read_mesh(const Settings& settings, double bytes_per_point, Warnings& warnings) {
  const Setting& file = require_file(settings.require("mesh.file", "\"plate.msh\""));
  Warnings remarks;
  const CellMesh mesh = file.with_context(
      [&] { return read_msh(settings.path_of(file.value), bytes_per_point, remarks); });
  for (const std::string& remark : remarks) warnings.push_back(file.about(remark));
  return {mesh, mesh.nodes(), {}, {}, mesh};
}

PlacedMesh read_matrices(const Settings& settings, double bytes_per_point, Warnings& warnings) {
  const Setting& stiffness = settings.require("matrices.stiffness", "\"K.mtx\"");
  const MarketMatrix K = read_matrix(settings, &stiffness);
  const MarketMatrix M = read_matrix(settings, settings.find("matrices.mass"));
  const double bytes = bytes_per_point * static_cast<double>(K.rows()) +
                       bytes_per_mesh_entry * static_cast<double>(K.nonZeros() + M.nonZeros());

  const Setting* coordinates = settings.find("matrices.coordinates");
  if (coordinates != nullptr && !coordinates->value.array) require_file(*coordinates);
  const Eigen::MatrixXd nodes = coordinates != nullptr
                                    ? read_coordinates(settings, *coordinates, warnings)
                                    : Eigen::MatrixXd();
  return settings.with_context([&] {
    return within_memory(bytes, "a run on this mesh",
                         [&] { return place(Mesh(K, M, nodes), K, nodes); });
  });
}

}  // namespace detail::cases

CellMesh read_gmsh(const std::filesystem::path& file, std::vector<std::string>* warnings) {
  std::vector<std::string> unwanted;
  return detail::cases::read_msh(file, 0, warnings != nullptr ? *warnings : unwanted);
}

}  // namespace ahat
