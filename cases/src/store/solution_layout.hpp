#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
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

  SolutionLayout(const CaseDomain& space, Element element, bool serves_xdmf)
      : space_(space), element_(element), serves_xdmf_(serves_xdmf) {}

  const CaseDomain& space() const { return space_; }
  Element element() const { return element_; }
  std::uint64_t snapshot_bytes() const { return size_of(space_.shape()) * size_of(element_); }

  bool serves_xdmf() const { return serves_xdmf_; }

  /// XDMF can read a real state with one axis from /u itself.
  bool has_xdmf_copy() const {
    return serves_xdmf_ && (element_ == Element::complex || space_.shape().size() > 1);
  }
  std::vector<XdmfField> xdmf_fields() const;

  /// That of a state, with the axes reversed.
  ArrayShape xdmf_shape() const;

  /// Writes a whole file but for the values of its snapshots. These have their places, so storing
  /// them changes nothing else in the file.
  void create(const std::filesystem::path& path, std::uint64_t snapshots,
              const Provenance& provenance) const;

  /// Writes a small file that shows the first snapshots of `data`, which must lie beside it.
  void create_view(const std::filesystem::path& path, const std::filesystem::path& data,
                   std::uint64_t snapshots, const Provenance& provenance) const;

  /// Whether a file has a dataset, group or attribute that no version of ahat writes.
  static bool has_additions(const Hdf5File& file);

 private:
  bool has_xdmf_mesh() const { return serves_xdmf_ && space_.mesh() != nullptr; }
  void add_coordinates(Hdf5File& file) const;
  void add_xdmf_mesh(Hdf5File& file) const;
  void describe(Hdf5File& file, const Provenance& provenance) const;

  const CaseDomain& space_;
  Element element_;
  bool serves_xdmf_;
};

}  // namespace ahat::detail::cases
