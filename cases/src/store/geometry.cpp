#include "store/geometry.hpp"

#include <algorithm>
#include <cstdint>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "store/state_file.hpp"

namespace ahat::detail::cases {
namespace {

constexpr const char* points_name = "xdmf_points";
constexpr const char* vertices_name = "xdmf_vertices";

/// XDMF's own boxes have x fastest, and ours have it slowest. So it needs each point of a box.
bool is_line(const CaseDomain& space) {
  return space.grid() != nullptr && space.shape().size() == 1;
}

/// Adds a dataset of `width` values for each point, without holding them all.
template <class T, class Fill>
void add_pointwise(Hdf5File& file, const std::string& name, Element element,
                   const ArrayShape& shape, const Fill& fill) {
  constexpr std::uint64_t batch = 1 << 15;
  const std::uint64_t width = shape.back();
  file.add(name, element, shape);
  for (std::uint64_t first = 0; first < shape.front(); first += batch) {
    const std::uint64_t count = std::min(batch, shape.front() - first);
    std::vector<T> values(count * width);
    for (std::uint64_t k = 0; k < count; ++k) {
      fill(static_cast<Index>(first + k), &values[k * width]);
    }
    file.write(name, {{first, 0}, {count, width}}, std::as_bytes(std::span(values)));
  }
}

std::string stored_item(const std::string& file, const std::string& name, const ArrayShape& shape,
                        std::string_view type = "Float") {
  return fmt::format(
      R"(<DataItem Dimensions="{}" NumberType="{}" Precision="8" Format="HDF">{}:/{}</DataItem>)",
      fmt::join(shape, " "), type, file, name);
}

}  // namespace

void add_geometry(Hdf5File& file, const CaseDomain& space) {
  const std::vector<Vector<double>> axes = space.coordinates();
  for (std::size_t a = 0; a < axes.size(); ++a) {
    file.put(axis_name(static_cast<int>(a)), Element::real, std::as_bytes(doubles_of(axes[a])));
  }
  if (is_line(space)) return;
  const std::uint64_t count = size_of(space.shape());
  const bool on_grid = space.grid() != nullptr;
  add_pointwise<double>(file, points_name, Element::real, {count, 3}, [&](Index j, double* x) {
    x[0] = static_cast<double>(j);  // on a mesh without coordinates
    for (std::size_t a = axes.size(); a-- > 0;) {
      x[a] = axes[a][j % axes[a].size()];
      if (on_grid) j /= axes[a].size();
    }
  });
  if (on_grid) return;
  add_pointwise<std::int64_t>(file, vertices_name, Element::integer, {count, 1},
                              [](Index j, std::int64_t* vertex) { *vertex = j; });
}

std::vector<std::string> geometry_names(const CaseDomain& space) {
  std::vector<std::string> names{axis_name(0), axis_name(1), axis_name(2)};
  names.resize(space.domain().dimension());
  if (!is_line(space)) names.emplace_back(points_name);
  if (space.mesh() != nullptr) names.emplace_back(vertices_name);
  return names;
}

std::string xdmf_geometry(const CaseDomain& space, const std::string& file) {
  const std::uint64_t count = size_of(space.shape());
  const auto structured = [&](std::string_view type) {
    return fmt::format(R"(<Topology TopologyType="{}" Dimensions="{}"/>)", type,
                       fmt::join(xdmf_shape(space), " "));
  };
  if (is_line(space)) {
    return fmt::format("{0}\n<Geometry GeometryType=\"VXVYVZ\">{1}{2}{2}</Geometry>\n",
                       structured("3DRectMesh"), stored_item(file, "x", {count}),
                       R"(<DataItem Dimensions="1" Precision="8" Format="XML">0</DataItem>)");
  }
  const std::string topology =
      space.grid() != nullptr
          ? structured("3DSMesh")
          : fmt::format(R"(<Topology TopologyType="Polyvertex" NumberOfElements="{}" )"
                        R"(NodesPerElement="1">{}</Topology>)",
                        count, stored_item(file, vertices_name, {count, 1}, "Int"));
  return fmt::format("{}\n<Geometry GeometryType=\"XYZ\">{}</Geometry>\n", topology,
                     stored_item(file, points_name, {count, 3}));
}

ArrayShape xdmf_shape(const CaseDomain& space) {
  ArrayShape shape = space.shape();
  if (space.grid() != nullptr) shape.insert(shape.begin(), 3 - shape.size(), 1);
  return shape;
}

}  // namespace ahat::detail::cases
