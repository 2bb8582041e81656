#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "case/case_domain.hpp"
#include "store/hdf5_file.hpp"
#include "store/provenance.hpp"

namespace ahat::detail::cases {

/// solution.xdmf, which tells ParaView how to read solution.h5. It is valid after each flush().
class XdmfFile {
 public:
  /// Starts the file anew, without snapshots.
  XdmfFile(const std::filesystem::path& path, const CaseDomain& space, Element element,
           const Provenance& provenance);

  void add(std::uint64_t snapshot, double time);
  void flush();

 private:
  std::string attribute(const char* name, std::uint64_t snapshot, std::uint64_t part) const;

  RawFile file_;
  const CaseDomain& space_;
  bool is_complex_;
  std::string geometry_;
  std::uint64_t written_ = 0;  ///< without the closing tags
  std::string pending_;
};

}  // namespace ahat::detail::cases
