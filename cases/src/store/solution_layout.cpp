#include "store/solution_layout.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "store/file_names.hpp"
#include "store/state_file.hpp"

namespace ahat::detail::cases {
namespace {

/// A second name of /u, which a view lacks. When a run ends, its data file takes the place of the
/// view. A reader who still has the view open then finds the snapshots under this name.
constexpr const char* finished_states = "xdmf/finished";

void copy_times(const Hdf5File& from, Hdf5File& to, std::uint64_t count) {
  constexpr std::uint64_t batch = 1 << 15;
  for (std::uint64_t first = 0; first < count; first += batch) {
    std::vector<double> times(std::min(batch, count - first));
    from.read("t", {{first}, {times.size()}}, std::as_writable_bytes(std::span(times)));
    to.write("t", {{first}, {times.size()}}, std::as_bytes(std::span(times)));
  }
}

std::vector<std::int64_t> node_numbers(const CaseDomain& space) {
  std::vector<std::int64_t> numbers(size_of(space.shape()));
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

}  // namespace

std::vector<SolutionLayout::XdmfField> SolutionLayout::xdmf_fields() const {
  if (element_ == Element::complex) return {{"re", "xdmf/u_re"}, {"im", "xdmf/u_im"}};
  return {{"u", has_xdmf_copy() ? "xdmf/u" : "u"}};
}

ArrayShape SolutionLayout::xdmf_shape() const {
  ArrayShape shape = space_.shape();
  std::ranges::reverse(shape);
  return shape;
}

void SolutionLayout::create(const std::filesystem::path& path, std::uint64_t snapshots,
                            const Provenance& provenance) const {
  Hdf5File file(path, Access::create);
  add_coordinates(file);
  if (has_xdmf_mesh()) add_xdmf_mesh(file);
  file.add("t", Element::real, {snapshots});
  file.add("u", element_, with_time(snapshots, space_.shape()));
  file.link(finished_states, "/u");
  for (const XdmfField& field : xdmf_fields()) {
    if (has_xdmf_copy()) file.add(field.dataset, Element::real, with_time(snapshots, xdmf_shape()));
  }
  describe(file, provenance);
  file.close();
}

void SolutionLayout::create_view(const std::filesystem::path& path,
                                 const std::filesystem::path& data, std::uint64_t snapshots,
                                 const Provenance& provenance) const {
  const Hdf5File source(data, Access::read);
  Hdf5File file(path, Access::create);
  const auto show = [&](const std::string& name, Element element, const ArrayShape& shape) {
    std::vector<Hdf5File::Source> sources{{data.filename(), name}};
    if (name == "u") sources.push_back({file_name::solution, finished_states});
    file.add_view(name, element, shape, sources);
  };
  add_coordinates(file);
  if (has_xdmf_mesh()) {
    show(xdmf_points, Element::real, source.shape_of(xdmf_points));
    show(xdmf_vertices, Element::integer, source.shape_of(xdmf_vertices));
  }
  file.add("t", Element::real, {snapshots});
  copy_times(source, file, snapshots);
  show("u", element_, with_time(snapshots, space_.shape()));
  for (const XdmfField& field : xdmf_fields()) {
    if (has_xdmf_copy()) show(field.dataset, Element::real, with_time(snapshots, xdmf_shape()));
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
  file.put(xdmf_vertices, Element::integer, std::as_bytes(std::span(nodes)), {nodes.size(), 1});
}

/// The dimension scales and the attribute `coordinates` are those of netCDF's conventions.
void SolutionLayout::describe(Hdf5File& file, const Provenance& provenance) const {
  file.set_text("format", "ahat solution");
  file.set_integer("format_version", solution_version);
  file.set_text("ahat_version", AHAT_VERSION);
  file.set_text("case", provenance.case_text);
  file.set_text("certificate", provenance.certificate);
  file.set_text("fields", "u");

  file.attach_scale("u", 0, "t");
  const bool on_mesh = space_.mesh() != nullptr;
  if (on_mesh) file.attach_scale("u", 1, "node");
  std::string coordinates;
  for (int a = 0; a < space_.domain().dimension(); ++a) {
    on_mesh ? file.attach_scale(axis_name(a), 0, "node")
            : file.attach_scale("u", 1 + a, axis_name(a));
    coordinates += (a > 0 ? " " : "") + axis_name(a);
  }
  if (on_mesh && !coordinates.empty()) file.set_text("coordinates", coordinates, "u");
}

bool SolutionLayout::has_additions(const Hdf5File& file) {
  // clang-format off
  static const std::set<std::string> own{
      "t", "u", "x", "y", "z", "node", Hdf5File::complex_type_name,
      "xdmf", "u_re", "u_im", "points", "vertices", "finished",
      "format", "format_version", "ahat_version", "case", "certificate", "fields", "coordinates",
      "CLASS", "NAME", "DIMENSION_LIST", "REFERENCE_LIST",
      "xdmf_parts", "xdmf_points", "xdmf_vertices"};  // version 1
  // clang-format on
  return !std::ranges::includes(own, file.names());
}

}  // namespace ahat::detail::cases
