#include "store/hdf5_file.hpp"

#include <array>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <mutex>
#include <numeric>
#include <stdexcept>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <hdf5.h>
#include <hdf5_hl.h>

namespace ahat::detail::cases {
namespace {

static_assert(std::is_same_v<hid_t, Hdf5Id>);

using Extent = std::vector<hsize_t>;

Extent extent_of(const ArrayShape& shape) { return {shape.begin(), shape.end()}; }
int rank_of(const ArrayShape& shape) { return static_cast<int>(shape.size()); }

/// The system's error if HDF5's stack has one, and else its innermost message.
std::string cause_of_failure() {
  const auto visit = [](unsigned /*depth*/, const H5E_error2_t* error, void* found) -> herr_t {
    constexpr std::string_view lead = "errno = ";
    const std::string_view text = error->desc != nullptr ? error->desc : "";
    const std::size_t at = text.rfind(lead);
    const int number = at != std::string_view::npos ? std::atoi(&text[at + lead.size()]) : 0;
    auto& cause = *static_cast<std::string*>(found);
    if (number > 0) cause = std::strerror(number);
    if (cause.empty()) cause = text;
    return 0;
  };
  std::string cause;
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, visit, &cause);
  return cause;
}

}  // namespace

void start_hdf5() {
  static std::once_flag started;
  std::call_once(started, H5dont_atexit);  // its handler would crash on a file that failed to close
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);  // HDF5 keeps this setting for each thread
}

bool hdf5_is_thread_safe() {
  hbool_t is_safe = false;
  return H5is_library_threadsafe(&is_safe) >= 0 && is_safe;
}

std::uint64_t size_of(Element element) {
  if (element == Element::byte) return 1;
  return element == Element::complex ? 16 : 8;
}

class Hdf5File::Handle {
 public:
  explicit Handle(hid_t id) : id_(id) {}
  Handle(Handle&& other) noexcept : id_(other.release()) {}
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  operator hid_t() const { return id_; }
  hid_t release() { return std::exchange(id_, -1); }

 private:
  hid_t id_;
};

struct Hdf5File::Selection {
  Handle dataset;
  Handle type;
  Handle in_memory;
  Handle in_file;
};

Hdf5File::Hdf5File(std::filesystem::path path, Access access)
    : Hdf5File(std::move(path), access, {}) {}

/// The earliest format has no flag that marks a file as open, which a kill would leave set.
Hdf5File::Hdf5File(std::filesystem::path path, Access access, const Options& options)
    : path_(std::move(path)), access_(access), complex_type_(options.complex_type) {
  start_hdf5();
  const Handle how = own(H5Pcreate(H5P_FILE_ACCESS));
  check(H5Pset_libver_bounds(how, H5F_LIBVER_EARLIEST, H5F_LIBVER_LATEST));
  check(H5Pset_file_locking(how, false, true));
  check(H5Pset_sieve_buf_size(how, 0));
  if (options.set_access) check(options.set_access(how));
  if (access == Access::create) {
    const Handle form = own(H5Pcreate(H5P_FILE_CREATE));
    check(H5Pset_userblock(form, options.user_block));
    id_ = check(H5Fcreate(path_.c_str(), H5F_ACC_TRUNC, form, how));
  } else {
    const unsigned mode = access == Access::read ? H5F_ACC_RDONLY : H5F_ACC_RDWR;
    id_ = check(H5Fopen(path_.c_str(), mode, how));
  }
}

Hdf5File::~Hdf5File() {
  if (id_ >= 0) H5Fclose(id_);
}

void Hdf5File::close() { check(H5Fclose(std::exchange(id_, -1))); }

void Hdf5File::set_integer(const std::string& name, std::int64_t value) {
  set(name, H5T_NATIVE_INT64, &value);
}

void Hdf5File::set_number(const std::string& name, double value) {
  set(name, H5T_NATIVE_DOUBLE, &value);
}

void Hdf5File::set_text(const std::string& name, const std::string& value,
                        const std::string& object) {
  const Handle type = own(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(type, H5T_VARIABLE));
  check(H5Tset_cset(type, H5T_CSET_UTF8));
  const char* text = value.c_str();
  set(name, type, &text, object);
}

void Hdf5File::set(const std::string& name, Hdf5Id type, const void* value,
                   const std::string& object) {
  const Handle scalar = own(H5Screate(H5S_SCALAR));
  const Handle attribute = own(H5Acreate_by_name(id_, object.c_str(), name.c_str(), type, scalar,
                                                 H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, type, value));
}

std::optional<double> Hdf5File::number(const std::string& name) const {
  if (check(H5Aexists(id_, name.c_str())) == 0) return std::nullopt;
  const Handle attribute = own(H5Aopen(id_, name.c_str(), H5P_DEFAULT));
  const Handle space = own(H5Aget_space(attribute));
  if (H5Sget_simple_extent_npoints(space) != 1) return std::nullopt;
  double value = 0;
  check(H5Aread(attribute, H5T_NATIVE_DOUBLE, &value));
  return value;
}

std::string Hdf5File::text(const std::string& name) const {
  const Handle attribute = own(H5Aopen(id_, name.c_str(), H5P_DEFAULT));
  const Handle type = own(H5Aget_type(attribute));
  if (H5Tis_variable_str(type) <= 0 ||
      H5Sget_simple_extent_npoints(own(H5Aget_space(attribute))) != 1)
    return "";
  char* characters = nullptr;
  check(H5Aread(attribute, type, &characters));
  const std::unique_ptr<char, decltype(&H5free_memory)> owner(characters, H5free_memory);
  return characters != nullptr ? characters : "";
}

void Hdf5File::add(const std::string& name, Element element, const ArrayShape& shape) {
  const Handle form = own(H5Pcreate(H5P_DATASET_CREATE));
  check(H5Pset_alloc_time(form, H5D_ALLOC_TIME_EARLY));
  check(H5Pset_fill_time(form, H5D_FILL_TIME_NEVER));
  create(name, element, shape, form);
}

/// HDF5 writes through a virtual dataset only if each value has exactly one source. So each source
/// is given twice.
void Hdf5File::add_view(const std::string& name, Element element, const ArrayShape& shape,
                        const std::vector<Source>& sources) {
  if (size_of(shape) == 0) return add(name, element, shape);
  const Handle form = own(H5Pcreate(H5P_DATASET_CREATE));
  const std::array<double, 2> missing{NAN, NAN};
  if (element != Element::integer) check(H5Pset_fill_value(form, type_of(element), missing.data()));
  const Handle start = space_of(shape);
  check(H5Sselect_hyperslab(start, H5S_SELECT_SET, Extent(shape.size()).data(), nullptr,
                            extent_of(shape).data(), nullptr));
  for (int copy = 0; copy < 2; ++copy) {
    for (const Source& source : sources) {
      check(H5Pset_virtual(form, start, source.file.c_str(), source.dataset.c_str(), start));
    }
  }
  create(name, element, shape, form);
}

void Hdf5File::create(const std::string& name, Element element, const ArrayShape& shape,
                      Hdf5Id form) {
  if (element == Element::complex && check(H5Lexists(id_, complex_type_, H5P_DEFAULT)) == 0) {
    const Handle untimed = own(H5Pcreate(H5P_DATATYPE_CREATE));
    check(H5Pset_obj_track_times(untimed, false));
    check(H5Tcommit2(id_, complex_type_, type_of(element), H5P_DEFAULT, untimed, H5P_DEFAULT));
  }
  check(H5Pset_obj_track_times(form, false));
  own(H5Dcreate2(id_, name.c_str(), type_of(element), space_of(shape), with_groups(), form,
                 H5P_DEFAULT));
}

void Hdf5File::link(const std::string& name, const std::string& target) {
  check(H5Lcreate_soft(target.c_str(), id_, name.c_str(), with_groups(), H5P_DEFAULT));
}

void Hdf5File::attach_scale(const std::string& name, int axis, const std::string& scale) {
  const Handle values = dataset(scale);
  if (check(H5DSis_scale(values)) == 0) check(H5DSset_scale(values, scale.c_str()));
  check(H5DSattach_scale(dataset(name), values, axis));
}

ArrayShape Hdf5File::shape_of(const std::string& name) const {
  const Handle space = own(H5Dget_space(dataset(name)));
  hsize_t extent[H5S_MAX_RANK];
  return {extent, extent + check(H5Sget_simple_extent_dims(space, extent, nullptr))};
}

ByteRange Hdf5File::place_of(const std::string& name, const Slab& slab) const {
  if (size_of(slab.count) == 0) return {};
  const Handle set = dataset(name);
  const ArrayShape shape = shape_of(name);
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  for (std::size_t a = 0; a < shape.size(); ++a) {
    first = first * shape[a] + slab.start[a];
    last = last * shape[a] + slab.start[a] + slab.count[a] - 1;
  }
  const std::uint64_t bytes = H5Tget_size(own(H5Dget_type(set)));
  return {H5Dget_offset(set) + first * bytes, (last - first + 1) * bytes};
}

std::set<std::string> Hdf5File::names() const {
  const auto add_name = [](hid_t /*object*/, const char* name, const auto* /*info*/,
                           void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  std::vector<std::string> links{"/"};
  check(H5Lvisit(id_, H5_INDEX_NAME, H5_ITER_NATIVE, add_name, &links));
  std::vector<std::string> all;
  for (const std::string& link : links) {
    if (link != "/") all.push_back(link.substr(link.rfind('/') + 1));
    // This fails for a user's link that leads nowhere, which has no attributes anyway.
    H5Aiterate_by_name(id_, link.c_str(), H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, add_name, &all,
                       H5P_DEFAULT);
  }
  return {all.begin(), all.end()};
}

/// A selection in memory that has the slab's own shape is copied fastest.
Hdf5File::Selection Hdf5File::select(const std::string& name, const Slab& slab,
                                     std::size_t bytes) const {
  Handle set = dataset(name);
  Handle type = own(H5Tget_native_type(own(H5Dget_type(set)), H5T_DIR_DEFAULT));
  Handle in_file = own(H5Dget_space(set));
  if (H5Sget_simple_extent_ndims(in_file) != rank_of(slab.count) ||
      H5Tget_size(type) * size_of(slab.count) != bytes) {
    throw std::runtime_error(
        fmt::format("/{} in {} has an unexpected type or shape", name, path_.string()));
  }
  const Extent count = extent_of(slab.count);
  check(H5Sselect_hyperslab(in_file, H5S_SELECT_SET, extent_of(slab.start).data(), nullptr,
                            count.data(), nullptr));
  return {std::move(set), std::move(type), space_of(slab.count), std::move(in_file)};
}

void Hdf5File::write(const std::string& name, const Slab& slab, std::span<const std::byte> bytes) {
  const Selection s = select(name, slab, bytes.size());
  check(H5Dwrite(s.dataset, s.type, s.in_memory, s.in_file, H5P_DEFAULT, bytes.data()));
}

void Hdf5File::read(const std::string& name, const Slab& slab, std::span<std::byte> bytes) const {
  const Selection s = select(name, slab, bytes.size());
  check(H5Dread(s.dataset, s.type, s.in_memory, s.in_file, H5P_DEFAULT, bytes.data()));
}

void Hdf5File::put(const std::string& name, Element element, std::span<const std::byte> bytes,
                   ArrayShape shape) {
  if (shape.empty()) shape = {bytes.size() / size_of(element)};
  add(name, element, shape);
  write(name, Slab::whole(shape), bytes);
}

Hdf5File::Handle Hdf5File::own(Hdf5Id id) const { return Handle(check(id)); }

Hdf5File::Handle Hdf5File::dataset(const std::string& name) const {
  return own(H5Dopen2(id_, name.c_str(), H5P_DEFAULT));
}

Hdf5File::Handle Hdf5File::space_of(const ArrayShape& shape) const {
  return own(H5Screate_simple(rank_of(shape), extent_of(shape).data(), nullptr));
}

Hdf5File::Handle Hdf5File::with_groups() const {
  Handle how = own(H5Pcreate(H5P_LINK_CREATE));
  check(H5Pset_create_intermediate_group(how, 1));
  return how;
}

Hdf5File::Handle Hdf5File::type_of(Element element) const {
  if (element == Element::byte) return own(H5Tcopy(H5T_NATIVE_UINT8));
  if (element == Element::integer) return own(H5Tcopy(H5T_NATIVE_INT64));
  if (element == Element::real) return own(H5Tcopy(H5T_NATIVE_DOUBLE));
  Handle pair = own(H5Tcreate(H5T_COMPOUND, size_of(element)));
  check(H5Tinsert(pair, "r", 0, H5T_NATIVE_DOUBLE));
  check(H5Tinsert(pair, "i", sizeof(double), H5T_NATIVE_DOUBLE));
  return pair;
}

Hdf5Id Hdf5File::check(Hdf5Id result) const {
  if (result >= 0) return result;
  throw std::runtime_error(fmt::format("cannot {} {}: {}",
                                       access_ == Access::read ? "read" : "write", path_.string(),
                                       cause_of_failure()));
}

}  // namespace ahat::detail::cases
