#include "store/solution_layout.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "store/file_names.hpp"
#include "store/mesh_cells.hpp"
#include "store/state_file.hpp"

namespace ahat::detail::cases {
namespace {

void copy_series(const Hdf5File& from, Hdf5File& to, const std::string& name, std::uint64_t count) {
  constexpr std::uint64_t batch = 1 << 15;
  to.add(name, Element::real, {count});
  for (std::uint64_t first = 0; first < count; first += batch) {
    std::vector<double> values(std::min(batch, count - first));
    from.read(name, {{first}, {values.size()}}, std::as_writable_bytes(std::span(values)));
    to.write(name, {{first}, {values.size()}}, std::as_bytes(std::span(values)));
  }
}

constexpr const char* cell_datasets[] = {"mesh/types", "mesh/offsets", "mesh/connectivity"};

std::vector<std::int64_t> node_numbers(const CaseDomain& space) {
  std::vector<std::int64_t> numbers(size_of(space.shape()));
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

}  // namespace

std::string escape_name(std::string_view text) {
  std::string name;
  for (const unsigned char c : text) {
    const bool is_plain =
        c >= ' ' && c != '/' && c != '%' && c != 0x7F && (c != '.' || !name.empty());
    name += is_plain ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
  }
  return name.empty() ? "%" : name;
}

SolutionLayout::SolutionLayout(const CaseDomain& space, Element element, bool serves_xdmf,
                               const std::vector<std::string>& fields,
                               std::vector<std::string> observables)
    : space_(space),
      element_(element),
      serves_xdmf_(serves_xdmf),
      has_named_fields_(!fields.empty()),
      fields_(has_named_fields_ ? fields : std::vector<std::string>{"u"}),
      observables_(std::move(observables)) {
  for (const std::string& name : observables_)
    series_.push_back("observables/" + escape_name(name));
}

bool SolutionLayout::reserves(std::string_view name) {
  constexpr std::string_view reserved[] = {"t",    "x",    "y",           "z",
                                           "node", "xdmf", "observables", "mesh"};
  return std::ranges::count(reserved, name) > 0;
}

std::vector<SolutionLayout::XdmfField> SolutionLayout::xdmf_fields(const std::string& field) const {
  const std::string copy = (has_named_fields_ ? "xdmf/fields/" : "xdmf/") + field;
  if (element_ != Element::complex) return {{field, has_xdmf_copy() ? copy : field}};
  const std::string prefix = has_named_fields_ ? field + '_' : "";
  return {{prefix + "re", copy + "_re"}, {prefix + "im", copy + "_im"}};
}

/// A digit comes before the name of every field.
Hdf5File::Options SolutionLayout::file_options() const {
  return has_named_fields_ ? Hdf5File::Options{.complex_type = "2xfloat64"} : Hdf5File::Options{};
}

/// A second name of a field's dataset, which a view lacks. When a run ends, its data file takes the
/// place of the view. A reader who still has the view open then finds the snapshots under this
/// name.
std::string SolutionLayout::finished_name(const std::string& field) const {
  return has_named_fields_ ? "xdmf/finished/" + field : "xdmf/finished";
}

ArrayShape SolutionLayout::xdmf_shape() const {
  ArrayShape shape = space_.shape();
  std::ranges::reverse(shape);
  return shape;
}

void SolutionLayout::create(const std::filesystem::path& path, std::uint64_t snapshots,
                            const Provenance& provenance) const {
  Hdf5File file(path, Access::create, file_options());
  add_coordinates(file);
  if (const CellMesh* mesh = space_.cells()) {
    const VtkCells cells(*mesh);
    for (int k = 0; const auto* list : {&cells.types, &cells.offsets, &cells.connectivity}) {
      file.put(cell_datasets[k++], Element::integer, std::as_bytes(std::span(*list)));
    }
  }
  if (has_xdmf_mesh()) add_xdmf_mesh(file);
  for (const std::string& name : series_) file.add(name, Element::real, {snapshots});
  for (const std::string& field : fields_) {
    file.add(field, element_, with_time(snapshots, space_.shape()));
    file.link(finished_name(field), '/' + field);
    for (const XdmfField& part : xdmf_fields(field)) {
      if (has_xdmf_copy())
        file.add(part.dataset, Element::real, with_time(snapshots, xdmf_shape()));
    }
  }
  describe(file, provenance);
  file.close();
}

void SolutionLayout::create_view(const std::filesystem::path& path,
                                 const std::filesystem::path& data, std::uint64_t snapshots,
                                 const Provenance& provenance) const {
  const Hdf5File source(data, Access::read);
  Hdf5File file(path, Access::create, file_options());
  const auto show = [&](const std::string& name, Element element, const ArrayShape& shape) {
    std::vector<Hdf5File::Source> sources{{data.filename(), name}};
    if (std::ranges::count(fields_, name) > 0) {
      sources.push_back({file_name::solution, finished_name(name)});
    }
    file.add_view(name, element, shape, sources);
  };
  add_coordinates(file);
  for (const char* name : cell_datasets) {
    if (space_.cells() != nullptr) show(name, Element::integer, source.shape_of(name));
  }
  if (has_xdmf_mesh()) {
    show(xdmf_points, Element::real, source.shape_of(xdmf_points));
    show(xdmf_vertices, Element::integer, source.shape_of(xdmf_vertices));
  }
  for (const std::string& name : series_) copy_series(source, file, name, snapshots);
  for (const std::string& field : fields_) {
    show(field, element_, with_time(snapshots, space_.shape()));
    for (const XdmfField& part : xdmf_fields(field)) {
      if (has_xdmf_copy()) show(part.dataset, Element::real, with_time(snapshots, xdmf_shape()));
    }
  }
  describe(file, provenance);
  file.close();
}

void SolutionLayout::add_coordinates(Hdf5File& file) const {
  const std::vector<Vector<double>> axes = space_.coordinates();
  for (std::size_t a = 0; a < axes.size(); ++a) {
    file.put(axis_name(static_cast<int>(a)), Element::real, std::as_bytes(doubles_of(axes[a])));
  }
  if (space_.mesh() == nullptr) return;
  const std::vector<std::int64_t> nodes = node_numbers(space_);
  file.put("node", Element::integer, std::as_bytes(std::span(nodes)));
}

/// Without coordinates, node j lies at x = j.
void SolutionLayout::add_xdmf_mesh(Hdf5File& file) const {
  const std::vector<std::int64_t> nodes = node_numbers(space_);
  const Eigen::MatrixXd& given = space_.mesh()->nodes;
  Eigen::Matrix3Xd points = Eigen::Matrix3Xd::Zero(3, std::ssize(nodes));
  std::ranges::copy(nodes, points.row(0).begin());
  if (given.size() > 0) points.topRows(given.cols()) = given.transpose();
  file.put(xdmf_points, Element::real, std::as_bytes(doubles_of(points)), {nodes.size(), 3});
  if (const CellMesh* mesh = space_.cells()) {
    const std::vector<std::int64_t> topology = xdmf_topology(*mesh);
    return file.put(xdmf_vertices, Element::integer, std::as_bytes(std::span(topology)));
  }
  file.put(xdmf_vertices, Element::integer, std::as_bytes(std::span(nodes)), {nodes.size(), 1});
}

/// The dimension scales and the attributes `coordinates` and `long_name` are those of netCDF's
/// conventions.
void SolutionLayout::describe(Hdf5File& file, const Provenance& provenance) const {
  file.set_text("format", "ahat solution");
  file.set_integer("format_version", solution_version);
  file.set_text("ahat_version", AHAT_VERSION);
  file.set_text("case", provenance.case_text);
  file.set_text("certificate", provenance.certificate);
  file.set_text("fields", fmt::format("{}", fmt::join(fields_, " ")));

  const bool on_mesh = space_.mesh() != nullptr;
  std::vector<std::string> axes(space_.domain().dimension());
  for (int a = 0; a < std::ssize(axes); ++a) axes[a] = axis_name(a);
  for (const std::string& field : fields_) {
    file.attach_scale(field, 0, "t");
    if (on_mesh) file.attach_scale(field, 1, "node");
    for (int a = 0; a < std::ssize(axes) && !on_mesh; ++a) file.attach_scale(field, 1 + a, axes[a]);
    if (on_mesh && !axes.empty()) {
      file.set_text("coordinates", fmt::format("{}", fmt::join(axes, " ")), field);
    }
  }
  for (const std::string& axis : axes) {
    if (on_mesh) file.attach_scale(axis, 0, "node");
  }
  for (std::size_t k = 0; k < observables_.size(); ++k) {
    file.attach_scale(series_[1 + k], 0, "t");
    file.set_text("long_name", observables_[k], series_[1 + k]);
  }
}

bool SolutionLayout::has_additions(const Hdf5File& file) const {
  // clang-format off
  std::set<std::string> own{
      "t", "u", "x", "y", "z", "node", file_options().complex_type,
      "xdmf", "u_re", "u_im", "points", "vertices", "finished",
      "format", "format_version", "ahat_version", "case", "certificate", "fields", "coordinates",
      "CLASS", "NAME", "DIMENSION_LIST", "REFERENCE_LIST",
      "xdmf_parts", "xdmf_points", "xdmf_vertices"};  // version 1
  // clang-format on
  if (space_.cells() != nullptr) own.insert({"mesh", "types", "offsets", "connectivity"});
  for (const std::string& field : fields_) own.insert({field, field + "_re", field + "_im"});
  for (const std::string& name : observables_) {
    own.insert({"observables", escape_name(name), "long_name"});
  }
  return !std::ranges::includes(own, file.names());
}

}  // namespace ahat::detail::cases
