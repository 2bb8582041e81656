#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "store/case_archive.hpp"
#include "store/raw_file.hpp"

namespace ahat::detail::cases {

/// What a checkpoint of version 1 knows of its solution.h5.
///
/// That file grew in place, so a kill could tear HDF5's index. The checkpoint therefore holds the
/// file's length and a copy of every byte that could still change.
class Version1Solution {
 public:
  explicit Version1Solution(CaseArchive& archive);

  /// Whether `checksum` is that of its last snapshot, which has this size. Of a snapshot over 2 GiB
  /// the checkpoint knows only the start, so any checksum passes.
  bool ends_with(std::uint32_t checksum, std::uint64_t bytes) const;

  /// Whether the file has all the values that were saved, whatever the state of its index.
  bool can_repair(const std::filesystem::path& path) const;

  /// Writes a copy of the file as it was when the checkpoint was saved.
  void repair(const std::filesystem::path& path, const std::filesystem::path& copy) const;

 private:
  std::uint64_t length_ = 0;
  std::uint64_t values_end_ = 0;
  ByteRange last_snapshot_;
  std::uint32_t checksum_ = 0;  ///< of last_snapshot_
  std::vector<double> places_;  ///< the start and the size of each range in metadata_
  std::string metadata_;
};

}  // namespace ahat::detail::cases
