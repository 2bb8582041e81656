#include "store/xdmf_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/reports/escape.hpp"

#include "store/file_names.hpp"
#include "store/geometry.hpp"
#include "store/parts_view.hpp"
#include "store/solution_file.hpp"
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

}  // namespace

XdmfFile::XdmfFile(const std::filesystem::path& path, const CaseDomain& space, Element element,
                   const Provenance& provenance)
    : file_(path, Access::create),
      space_(space),
      is_complex_(element == Element::complex),
      geometry_(xdmf_geometry(space, file_name::solution)) {
  file_.resize(0);
  pending_ = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"3.0\">\n<Domain>\n" +
             information("format_version", std::to_string(solution_version)) +
             information("case", provenance.case_text) +
             information("certificate", provenance.certificate) +
             "<Grid Name=\"solution\" GridType=\"Collection\" CollectionType=\"Temporal\">\n";
  flush();
}

void XdmfFile::add(std::uint64_t snapshot, double time) {
  pending_ +=
      fmt::format("<Grid Name=\"u\" GridType=\"Uniform\">\n<Time Value=\"{}\"/>\n{}{}</Grid>\n",
                  time, geometry_,
                  is_complex_ ? attribute("re", snapshot, 0) + attribute("im", snapshot, 1)
                              : attribute("u", snapshot, 0));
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
std::string XdmfFile::attribute(const char* name, std::uint64_t snapshot,
                                std::uint64_t part) const {
  const ArrayShape count = with_time(1, space_.shape());
  ArrayShape start(count.size(), 0);
  ArrayShape stride(count.size(), 1);
  ArrayShape whole = is_complex_ ? in_parts(count) : count;
  start.front() = snapshot;
  start.back() = part;
  stride.back() = is_complex_ ? 2 : 1;
  whole.front() = snapshot + 1;  // as far as it is known
  return fmt::format(
      R"(<Attribute Name="{name}" Center="Node">
<DataItem Type="HyperSlab" Dimensions="{shape}" {form}>{set}|{start}:{stride}:{count}:{whole})"
      R"(<DataItem Dimensions="3 {rank}" NumberType="UInt" Format="XML">{start} {stride} {count})"
      R"(</DataItem><DataItem Dimensions="{whole}" {form}>{set}</DataItem></DataItem>
</Attribute>
)",
      fmt::arg("name", name), fmt::arg("shape", spaced(xdmf_shape(space_))),
      fmt::arg("form", R"(NumberType="Float" Precision="8" Format="HDF")"),
      fmt::arg("set", fmt::format("{}:/{}", file_name::solution, is_complex_ ? parts_name : "u")),
      fmt::arg("start", spaced(start)), fmt::arg("stride", spaced(stride)),
      fmt::arg("count", spaced(count)), fmt::arg("whole", spaced(whole)),
      fmt::arg("rank", count.size()));
}

}  // namespace ahat::detail::cases
