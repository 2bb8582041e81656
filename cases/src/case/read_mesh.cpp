#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include <fmt/format.h>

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

/// MPI and PETSc map about this much as they start, and MPI ends the process if it cannot.
constexpr double bytes_to_start_petsc = 3e8;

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

PlacedMesh place(const Domain& mesh, const MarketMatrix& stiffness, const Eigen::MatrixXd& nodes) {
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

/// Null unless the case or the ranks need PETSc whatever the mesh's size. This comes before the
/// reading, which may take long.
petsc::Backend* required_backend(const Settings& settings, const MeshNeeds& needs) {
  if (needs.solver == SolverChoice::petsc) {
    return settings.find("method.solver")->with_context([] { return &petsc::load_backend(); });
  }
  if (needs.ranks.size() == 1) return nullptr;
  try {
    return &petsc::load_backend();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: a mesh is to be divided among {} ranks; {}",
                                 settings.file.string(), needs.ranks.size(), error.what()));
  }
}

/// Null if the direct solver is to run. Without PETSc, or the memory to start it, that solver is
/// left to refuse a mesh that is too large.
petsc::Backend* backend_unless(FunctionRef<bool()> factors_fit, const MeshNeeds& needs,
                               Warnings& warnings) {
  if (needs.solver == SolverChoice::sparse || factors_fit()) return nullptr;
  try {
    require_memory(bytes_to_start_petsc, "PETSc");
    return &petsc::load_backend();
  } catch (const InputError& error) {
    warnings.push_back(fmt::format(
        "the factors of this mesh may not fit in memory, and an iteration would need far less; {}",
        error.what()));
    return nullptr;
  }
}

/// The matrices of a case, with the coordinates of their nodes.
struct MatrixFiles {
  MarketMatrix K;
  MarketMatrix M;
  Eigen::MatrixXd nodes;
};

MatrixFiles read_matrix_files(const Settings& settings, Warnings& warnings) {
  MatrixFiles files{read_matrix(settings, &settings.require("matrices.stiffness", "\"K.mtx\"")),
                    read_matrix(settings, settings.find("matrices.mass")),
                    {}};
  if (const Setting* coordinates = settings.find("matrices.coordinates")) {
    if (!coordinates->value.array) require_file(*coordinates);
    files.nodes = read_coordinates(settings, *coordinates, warnings);
  }
  return files;
}

}  // namespace

PlacedMesh read_mesh(const Settings& settings, const MeshNeeds& needs, Warnings& warnings) {
  const Setting& file = require_file(settings.require("mesh.file", "\"plate.msh\""));
  petsc::Backend* backend = required_backend(settings, needs);
  std::optional<CellMesh> whole;
  if (needs.ranks.is_first()) {
    Warnings remarks;
    whole = file.with_context([&] {
      return read_msh(settings.path_of(file.value), needs.bytes_per_point / needs.ranks.size(),
                      remarks);
    });
    for (const std::string& remark : remarks) warnings.push_back(file.about(remark));
  }
  if (backend == nullptr) {
    const double bytes = needs.bytes_per_point * static_cast<double>(whole.value().size());
    backend =
        backend_unless([&] { return factors_fit(*whole, needs.systems, bytes); }, needs, warnings);
  }
  if (backend == nullptr) return {*whole, whole->nodes(), {}, {}, whole};
  const DividedMesh mesh = file.with_context(
      [&] { return DividedMesh(whole ? &*whole : nullptr, needs.ranks, {backend}); });
  return {mesh, whole ? whole->nodes() : Eigen::MatrixXd(0, mesh.dimension()), {}, {}, whole, mesh};
}

PlacedMesh read_matrices(const Settings& settings, const MeshNeeds& needs, Warnings& warnings) {
  petsc::Backend* backend = required_backend(settings, needs);
  const MatrixFiles files =
      needs.ranks.is_first() ? read_matrix_files(settings, warnings) : MatrixFiles();
  const double bytes =
      needs.bytes_per_point * static_cast<double>(files.K.rows()) / needs.ranks.size() +
      bytes_per_mesh_entry * static_cast<double>(files.K.nonZeros() + files.M.nonZeros());
  if (backend == nullptr) {
    backend = backend_unless([&] { return factors_fit(files.K, files.M, needs.systems, bytes); },
                             needs, warnings);
  }
  const auto make = [&] {
    if (backend == nullptr) return place(Mesh(files.K, files.M, files.nodes), files.K, files.nodes);
    const auto mesh = DividedMesh::scattered(files.K, files.M, files.nodes, needs.ranks, {backend});
    PlacedMesh placed = place(
        mesh, files.K, needs.ranks.is_first() ? files.nodes : Eigen::MatrixXd(0, mesh.dimension()));
    placed.on_petsc = mesh;
    return placed;
  };
  return settings.with_context([&] { return within_memory(bytes, "a run on this mesh", make); });
}

}  // namespace detail::cases

CellMesh read_gmsh(const std::filesystem::path& file, std::vector<std::string>* warnings) {
  std::vector<std::string> unwanted;
  return detail::cases::read_msh(file, 0, warnings != nullptr ? *warnings : unwanted);
}

}  // namespace ahat
