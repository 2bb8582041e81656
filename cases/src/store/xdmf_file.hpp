#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "store/solution_layout.hpp"

namespace ahat::detail::cases {

/// solution.xdmf, which tells ParaView how to read solution.h5. It is valid after each flush().
class XdmfFile {
 public:
  /// Starts the file anew, without snapshots.
  XdmfFile(const std::filesystem::path& path, const SolutionLayout& layout,
           const Provenance& provenance);

  void add(std::uint64_t snapshot, double time);
  void flush();

 private:
  std::string attribute(const SolutionLayout::XdmfField& field, std::uint64_t snapshot) const;

  RawFile file_;
  const SolutionLayout& layout_;
  std::string geometry_;
  std::uint64_t written_ = 0;  ///< without the closing tags
  std::string pending_;
};

}  // namespace ahat::detail::cases
