#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "case/case_domain.hpp"
#include "store/hdf5_file.hpp"
#include "store/provenance.hpp"

namespace ahat::detail::cases {

/// What solution.h5 holds, and where. docs/appendices/output-files.md describes it for users.
class SolutionLayout {
 public:
  /// A real field as XDMF needs it: with x fastest, and with time as the first axis.
  struct XdmfField {
    std::string name;
    std::string dataset;
  };

  static constexpr const char* xdmf_points = "xdmf/points";
  static constexpr const char* xdmf_vertices = "xdmf/vertices";

  /// Without names of fields, the one field is u.
  SolutionLayout(const CaseDomain& space, Element element, bool serves_xdmf,
                 const std::vector<std::string>& fields, std::vector<std::string> observables);

  /// Whether the file needs this name for something other than a field.
  static bool reserves(std::string_view name);

  const CaseDomain& space() const { return space_; }
  Element element() const { return element_; }

  /// Each is also the name of its dataset.
  const std::vector<std::string>& fields() const { return fields_; }
  std::uint64_t field_bytes() const { return size_of(space_.shape()) * size_of(element_); }
  std::uint64_t snapshot_bytes() const { return fields_.size() * field_bytes(); }

  const std::vector<std::string>& observables() const { return observables_; }

  /// The datasets with one number for each snapshot: the time, and then each observable.
  const std::vector<std::string>& series() const { return series_; }

  bool serves_xdmf() const { return serves_xdmf_; }

  /// XDMF can read a real field with one axis from its own dataset.
  bool has_xdmf_copy() const {
    return serves_xdmf_ && (element_ == Element::complex || space_.shape().size() > 1);
  }

  /// One for a real field, and two for a complex one.
  std::vector<XdmfField> xdmf_fields(const std::string& field) const;

  /// That of a state, with the axes reversed.
  ArrayShape xdmf_shape() const;

  /// Writes a whole file but for the values of its snapshots. These have their places, so storing
  /// them changes nothing else in the file.
  void create(const std::filesystem::path& path, std::uint64_t snapshots,
              const Provenance& provenance) const;

  /// Writes a small file that shows the first snapshots of `data`, which must lie beside it.
  void create_view(const std::filesystem::path& path, const std::filesystem::path& data,
                   std::uint64_t snapshots, const Provenance& provenance) const;

  /// Whether a file has a dataset, group or attribute that no version of ahat writes for this case.
  bool has_additions(const Hdf5File& file) const;

 private:
  bool has_xdmf_mesh() const { return serves_xdmf_ && space_.mesh() != nullptr; }
  Hdf5File::Options file_options() const;
  std::string finished_name(const std::string& field) const;
  void add_coordinates(Hdf5File& file) const;
  void add_xdmf_mesh(Hdf5File& file) const;
  void describe(Hdf5File& file, const Provenance& provenance) const;

  const CaseDomain& space_;
  Element element_;
  bool serves_xdmf_;
  bool has_named_fields_;
  std::vector<std::string> fields_;
  std::vector<std::string> observables_;
  std::vector<std::string> series_{"t"};
};

/// Any text as one name that HDF5 takes. Slashes, control characters, % and a leading dot become
/// %XX, as in a URL, and the empty text becomes %.
std::string escape_name(std::string_view text);

}  // namespace ahat::detail::cases
