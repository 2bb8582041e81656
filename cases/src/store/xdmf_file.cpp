#include "store/xdmf_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/reports/escape.hpp"

#include "store/file_names.hpp"
#include "store/mesh_cells.hpp"
#include "store/state_file.hpp"

namespace ahat::detail::cases {
namespace {

/// A parser would turn plain line ends within an attribute into spaces.
std::string information(std::string_view name, std::string_view text) {
  std::string value;
  for (const char c : reports::escape_markup(text))
    value += c == '\n' ? "&#10;" : std::string(1, c);
  return fmt::format("<Information Name=\"{}\" Value=\"{}\"/>\n", name, value);
}

std::string spaced(const ArrayShape& shape) { return fmt::format("{}", fmt::join(shape, " ")); }

std::string stored_item(const std::string& name, const ArrayShape& shape,
                        std::string_view type = "Float") {
  return fmt::format(
      R"(<DataItem Dimensions="{}" NumberType="{}" Precision="8" Format="HDF">{}:/{}</DataItem>)",
      spaced(shape), type, file_name::solution, name);
}

/// XDMF's grids always have three axes.
ArrayShape padded_shape(const SolutionLayout& layout) {
  ArrayShape shape = layout.xdmf_shape();
  if (layout.space().grid() != nullptr) shape.insert(shape.begin(), 3 - shape.size(), 1);
  return shape;
}

/// The Topology and Geometry elements.
std::string geometry_of(const SolutionLayout& layout) {
  const ArrayShape shape = layout.space().shape();
  if (layout.space().mesh() != nullptr) {
    const CellMesh* mesh = layout.space().cells();
    const std::string topology =
        mesh != nullptr
            ? fmt::format(
                  R"("Mixed" NumberOfElements="{}">{})", mesh->cells().size(),
                  stored_item(SolutionLayout::xdmf_vertices, {xdmf_topology(*mesh).size()}, "Int"))
            : fmt::format(R"("Polyvertex" NumberOfElements="{}" NodesPerElement="1">{})", shape[0],
                          stored_item(SolutionLayout::xdmf_vertices, {shape[0], 1}, "Int"));
    return fmt::format(
        "<Topology TopologyType={}</Topology>\n<Geometry GeometryType=\"XYZ\">{}</Geometry>\n",
        topology, stored_item(SolutionLayout::xdmf_points, {shape[0], 3}));
  }
  std::string axes;
  for (int a = 0; a < 3; ++a) {
    axes += a < std::ssize(shape)
                ? stored_item(axis_name(a), {shape[a]})
                : R"(<DataItem Dimensions="1" Precision="8" Format="XML">0</DataItem>)";
  }
  return fmt::format(
      "<Topology TopologyType=\"3DRectMesh\" Dimensions=\"{}\"/>\n"
      "<Geometry GeometryType=\"VXVYVZ\">{}</Geometry>\n",
      spaced(padded_shape(layout)), axes);
}

}  // namespace

XdmfFile::XdmfFile(const std::filesystem::path& path, const SolutionLayout& layout,
                   const Provenance& provenance)
    : file_(path, Access::create), layout_(layout), geometry_(geometry_of(layout)) {
  file_.resize(0);
  pending_ = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"3.0\">\n<Domain>\n" +
             information("format_version", std::to_string(solution_version)) +
             information("case", provenance.case_text) +
             information("certificate", provenance.certificate) +
             "<Grid Name=\"solution\" GridType=\"Collection\" CollectionType=\"Temporal\">\n";
  flush();
}

void XdmfFile::add(std::uint64_t snapshot, double time) {
  pending_ += fmt::format("<Grid Name=\"u\" GridType=\"Uniform\">\n<Time Value=\"{}\"/>\n{}", time,
                          geometry_);
  for (const std::string& field : layout_.fields()) {
    for (const auto& part : layout_.xdmf_fields(field)) pending_ += attribute(part, snapshot);
  }
  pending_ += "</Grid>\n";
  if (pending_.size() > 1 << 18) flush();
}

void XdmfFile::flush() {
  file_.write(written_, pending_ + "</Grid>\n</Domain>\n</Xdmf>\n");
  written_ += pending_.size();
  pending_.clear();
}

/// ParaView has two readers, and neither knows the other's way to name a slice, so both are given.
/// The one for XDMF 2 takes the HyperSlab. The one for XDMF 3 passes over it, as long as it is
/// called Type and not ItemType, and takes the text "start:stride:count:shape".
std::string XdmfFile::attribute(const SolutionLayout::XdmfField& field,
                                std::uint64_t snapshot) const {
  const ArrayShape count = with_time(1, layout_.xdmf_shape());
  ArrayShape start(count.size(), 0);
  const ArrayShape stride(count.size(), 1);
  ArrayShape whole = count;
  start.front() = snapshot;
  whole.front() = snapshot + 1;  // as far as it is known
  return fmt::format(
      R"(<Attribute Name="{name}" Center="Node">
<DataItem Type="HyperSlab" Dimensions="{shape}" {form}>{set}|{start}:{stride}:{count}:{whole})"
      R"(<DataItem Dimensions="3 {rank}" NumberType="UInt" Format="XML">{start} {stride} {count})"
      R"(</DataItem><DataItem Dimensions="{whole}" {form}>{set}</DataItem></DataItem>
</Attribute>
)",
      fmt::arg("name", field.name), fmt::arg("shape", spaced(padded_shape(layout_))),
      fmt::arg("form", R"(NumberType="Float" Precision="8" Format="HDF")"),
      fmt::arg("set", fmt::format("{}:/{}", file_name::solution, field.dataset)),
      fmt::arg("start", spaced(start)), fmt::arg("stride", spaced(stride)),
      fmt::arg("count", spaced(count)), fmt::arg("whole", spaced(whole)),
      fmt::arg("rank", count.size()));
}

}  // namespace ahat::detail::cases
