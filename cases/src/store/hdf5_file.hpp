#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "ahat/detail/ranks.hpp"

#include "formats/npy.hpp"
#include "store/raw_file.hpp"

namespace ahat::detail::cases {

/// A complex number is the compound {r, i}, which h5py reads as one.
enum class Element { byte, integer, real, complex };

/// A box within a dataset.
struct Slab {
  ArrayShape start;
  ArrayShape count;

  static Slab whole(const ArrayShape& shape) { return {ArrayShape(shape.size()), shape}; }
};

std::uint64_t size_of(Element element);

/// Every Hdf5File calls this, and an earlier call does no harm.
void start_hdf5();

/// Whether HDF5 was built so that several threads may each have files of their own.
bool hdf5_is_thread_safe();

/// HDF5's hid_t.
using Hdf5Id = std::int64_t;

/// An HDF5 file. Errors name the file and the cause, and HDF5 prints nothing. It takes no lock and
/// caches no values. A dataset has its place in the file from the start, and a name with a slash
/// makes the groups that it needs.
class Hdf5File {
 public:
  struct Options {
    std::uint64_t user_block = 0;  ///< bytes that a new file leaves free at its start
    /// May amend the file access property list. It returns HDF5's status.
    std::function<int(Hdf5Id)> set_access{};
    /// A file with complex values names their type, since netCDF leaves out a dataset whose
    /// compound type has no name, or one that comes after the dataset's in the alphabet.
    const char* complex_type = "complex128";
  };

  /// A dataset in a file that lies beside this one.
  struct Source {
    std::string file;
    std::string dataset;
  };

  /// Access::create replaces any file.
  Hdf5File(std::filesystem::path path, Access access);
  Hdf5File(std::filesystem::path path, Access access, const Options& options);
  Hdf5File(const Hdf5File&) = delete;
  Hdf5File& operator=(const Hdf5File&) = delete;
  ~Hdf5File();

  /// Call this after writing: the destructor cannot report a failure.
  void close();

  void set_integer(const std::string& name, std::int64_t value);
  void set_number(const std::string& name, double value);
  void set_text(const std::string& name, const std::string& value, const std::string& object = "/");
  std::optional<double> number(const std::string& name) const;
  std::string text(const std::string& name) const;

  void add(const std::string& name, Element element, const ArrayShape& shape);

  /// Adds a virtual dataset, which shows the start of whichever source exists when it is read, and
  /// NaN if none does. It cannot be written to.
  void add_view(const std::string& name, Element element, const ArrayShape& shape,
                const std::vector<Source>& sources);

  /// Adds a soft link.
  void link(const std::string& name, const std::string& target);

  /// Makes `scale` the dimension scale of one axis of a dataset.
  void attach_scale(const std::string& name, int axis, const std::string& scale);

  ArrayShape shape_of(const std::string& name) const;

  /// Where a slab lies in the file, from its first value to its last.
  ByteRange place_of(const std::string& name, const Slab& slab) const;

  /// The names of all links and attributes, without those of their groups.
  std::set<std::string> names() const;

  /// The bytes are native, and just fill the slab.
  void write(const std::string& name, const Slab& slab, std::span<const std::byte> bytes);
  void read(const std::string& name, const Slab& slab, std::span<std::byte> bytes) const;

  /// Adds a dataset with its values. Without a shape it has one axis.
  void put(const std::string& name, Element element, std::span<const std::byte> bytes,
           ArrayShape shape = {});

 private:
  class Handle;
  struct Selection;

  Handle own(Hdf5Id id) const;
  Handle dataset(const std::string& name) const;
  Handle type_of(Element element) const;
  Selection select(const std::string& name, const Slab& slab, std::size_t bytes) const;
  Handle space_of(const ArrayShape& shape) const;
  Handle with_groups() const;
  void create(const std::string& name, Element element, const ArrayShape& shape, Hdf5Id form);
  void set(const std::string& name, Hdf5Id type, const void* value,
           const std::string& object = "/");
  Hdf5Id check(Hdf5Id result) const;

  std::filesystem::path path_;
  Access access_;
  const char* complex_type_;
  Hdf5Id id_ = -1;
};

/// Writes each rank's slab of a dataset that has its place in the file already. All ranks call it,
/// and none has the file open. It returns once all have written, and closed the file again.
void write_rows(const std::filesystem::path& file, const std::string& dataset, const Slab& slab,
                std::span<const double> values, const Ranks& ranks);

}  // namespace ahat::detail::cases
