#include <fstream>
#include <span>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/collectives.hpp"
#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "case/array.hpp"
#include "case/case_domain.hpp"
#include "case/tables.hpp"
#include "formats/point_table.hpp"

namespace ahat::detail::cases {
namespace {

namespace fs = std::filesystem;

/// Coordinates in text are rounded, so they need to match only to this part of a grid's spacing.
/// That still tells it from another grid with as many points.
constexpr double grid_slack = 0.25;

/// The same for a mesh, as a part of its extent.
constexpr double mesh_slack = 1e-3;

ArrayDomain array_domain(const CaseDomain& space) {
  const Grid* grid = space.grid();
  ArrayDomain domain{grid != nullptr, space.shape(), space.shape()};
  for (Vector<double>& along : space.coordinates()) {
    const int axis = domain.dimension();
    const double slack = grid != nullptr ? grid_slack * grid->spacing(axis)
                                         : mesh_slack * (along.maxCoeff() - along.minCoeff());
    domain.axes.push_back({std::move(along), slack});
    if (grid != nullptr && grid->axes()[axis].boundary == Boundary::dirichlet) {
      domain.with_walls[axis] += 2;
    }
  }
  return domain;
}

bool is_npy(const fs::path& path) {
  if (path.extension() == ".npy") return true;
  std::error_code absent;
  if (!fs::is_regular_file(path, absent)) return false;  // reading the start would consume a pipe
  std::string start(6, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == "\x93NUMPY";
}

NpyReader open_npy(const fs::path& path, const Value& file) {
  if (!file.items.empty()) throw InputError("an NPY array has no names for its columns");
  return NpyReader(path);
}

ColumnNames wanted_columns(const Value& file) {
  ColumnNames names;
  for (const Value& item : file.items) names.push_back(item.text);
  return names;
}

/// One of the fields of a case. Without [fields] there are none.
struct FieldChoice {
  std::size_t index;
  std::size_t count;
};

/// Where the values of a field start in an array, which has those of one field or of all.
std::size_t start_of_field(const std::string& name, const ArrayShape& shape,
                           const ArrayDomain& domain, FieldChoice field) {
  const bool has_several = field.count > 0 && shape.size() > 1 && shape.front() > 1 &&
                           ArrayShape(shape.begin() + 1, shape.end()) == domain.shape;
  if (has_several && shape.front() == field.count) return field.index * domain.size();
  domain.require_shape(name, shape,
                       has_several ? fmt::format("; it holds {} fields, and the case has {}",
                                                 shape.front(), field.count)
                                   : "");
  return 0;
}

/// This rank's part of the values, from an Array or an NpyReader.
template <class Scalar, class Source>
TableValues<Scalar> part_of_array(Source& array, const ArrayShape& shape, const std::string& name,
                                  const ArrayDomain& domain, LocalRange points, FieldChoice field) {
  const std::size_t start = start_of_field(name, shape, domain, field);
  Vector<Scalar> values(points.count);
  array.read(std::span(values.data(), points.count), start + points.first);
  return {std::move(values)};
}

template <class Scalar>
TableValues<Scalar> local_values(const fs::path& path, const Value& file, const ArrayDomain& domain,
                                 LocalRange points, FieldChoice field) {
  if (const auto& array = file.array) {
    return part_of_array<Scalar>(*array, array->shape, "it", domain, points, field);
  }
  if (!is_npy(path)) {
    auto table = values_of(read_columns<Scalar>(path), path.string(), wanted_columns(file), domain);
    table.values = table.values.segment(points.first, points.count).eval();
    return table;
  }
  NpyReader array = open_npy(path, file);
  return part_of_array<Scalar>(array, array.shape(), path.string(), domain, points, field);
}

/// Whether the values, which start at the point `first`, repeat a coordinate that is not constant.
template <class Scalar>
bool repeats_axis(const Vector<Scalar>& values, Index first, const ArrayDomain& domain, int axis) {
  const Vector<double>& along = domain.axes[axis].positions;
  const double largest = along.cwiseAbs().maxCoeff();
  for (Index j = 0; j < values.size(); ++j) {
    const double own = domain.position(first + j, axis);
    if (!(std::abs(values[j] - own) <= text_rounding * largest)) return false;
  }
  return along.minCoeff() < along.maxCoeff();
}

/// From an Array or an NpyReader.
template <class Source>
TableCoordinates rows_of_array(Source& array, const ArrayShape& shape, const std::string& name) {
  if (shape.empty() || shape.size() > 2 || array.size() == 0) {
    throw InputError(fmt::format("{} has the shape {}, and must have a row for each node", name,
                                 abridge(to_string(shape))));
  }
  Columns<double> table;
  table.values.resize(static_cast<Index>(shape[0]), static_cast<Index>(array.size() / shape[0]));
  array.read(std::span(table.values.data(), table.values.size()));
  return {table.values};
}

TableCoordinates coordinates_in(const fs::path& path, const Value& file) {
  if (file.array) return rows_of_array(*file.array, file.array->shape, "it");
  if (!is_npy(path)) return coordinates_of(read_columns<double>(path), wanted_columns(file));
  NpyReader array = open_npy(path, file);
  return rows_of_array(array, array.shape(), path.string());
}

/// The values at the points that these ranks have of the whole domain.
template <class Scalar>
Vector<Scalar> read_part(const Settings& settings, const Setting& file, int field,
                         const ArrayDomain& domain, LocalRange points, const Ranks& ranks,
                         Warnings& warnings) {
  TableValues<Scalar> table = file.with_context([&] {
    return local_values<Scalar>(settings.path_of(file.value), file.value, domain, points,
                                {static_cast<std::size_t>(field), settings.fields.size()});
  });
  const auto first = static_cast<Index>(points.first);
  for (int axis = 0; axis < domain.dimension() && !table.is_named && !file.value.array; ++axis) {
    if (ranks.any(!repeats_axis(table.values, first, domain, axis))) continue;
    table.warnings.push_back(
        fmt::format("the values are just the coordinate {} of the points", axis_name(axis)));
  }
  for (const std::string& warning : table.warnings) warnings.push_back(file.about(warning));
  return std::move(table.values);
}

}  // namespace

/// Only the first rank knows the nodes of a divided mesh, against which a file is checked.
template <StateScalar Scalar>
Vector<Scalar> read_values(const Settings& settings, const Setting& file, int field,
                           const CaseDomain& space, Warnings& warnings) {
  if (!space.is_divided_mesh()) {
    return read_part<Scalar>(settings, file, field, array_domain(space), space.points(),
                             space.ranks(), warnings);
  }
  const LocalRange all = Ranks::alone().local_range(space.points().total);
  const Vector<Scalar> whole = space.ranks().is_first()
                                   ? read_part<Scalar>(settings, file, field, array_domain(space),
                                                       all, Ranks::alone(), warnings)
                                   : Vector<Scalar>();
  return scatter_values(space.ranks(), whole, all.total);
}

template Vector<double> read_values(const Settings&, const Setting&, int, const CaseDomain&,
                                    Warnings&);
template Vector<Complex> read_values(const Settings&, const Setting&, int, const CaseDomain&,
                                     Warnings&);

Eigen::MatrixXd read_coordinates(const Settings& settings, const Setting& file,
                                 Warnings& warnings) {
  TableCoordinates table =
      file.with_context([&] { return coordinates_in(settings.path_of(file.value), file.value); });
  for (const std::string& warning : table.warnings) warnings.push_back(file.about(warning));
  return std::move(table.nodes);
}

}  // namespace ahat::detail::cases
