#include <algorithm>

#include "ahat/detail/memory.hpp"
#include "ahat/mesh.hpp"

#include "case/tables.hpp"
#include "formats/matrix_market.hpp"

namespace ahat::detail::cases {
namespace {

/// What `read` makes of the file that a setting names, or nothing without the setting.
template <class Content>
Content read_named(const Settings& settings, const Setting* setting,
                   Content (*read)(const std::filesystem::path&)) {
  if (setting == nullptr) return {};
  const Value& value = setting->value;
  if ((value.kind != Value::Kind::text && value.kind != Value::Kind::file) || value.text.empty()) {
    setting->reject("must be the name of a file, between quotes");
  }
  return setting->with_context([&] { return read(settings.path_of(value)); });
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

}  // namespace

PlacedMesh read_mesh(const Settings& settings, double bytes_per_point) {
  const Setting& stiffness = settings.require("matrices.stiffness", "\"K.mtx\"");
  const MarketMatrix K = read_named(settings, &stiffness, read_matrix_market);
  const double bytes = bytes_per_point * static_cast<double>(K.rows());
  stiffness.with_context([&] { require_memory(bytes, "a run on this mesh"); });

  const MarketMatrix M = read_named(settings, settings.find("matrices.mass"), read_matrix_market);
  const Eigen::MatrixXd nodes =
      read_named(settings, settings.find("matrices.coordinates"), read_coordinates);
  return place(settings.with_context([&] { return Mesh(K, M, nodes); }), K, nodes);
}

}  // namespace ahat::detail::cases
