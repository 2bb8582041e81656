#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "store/case_archive.hpp"
#include "store/raw_file.hpp"

namespace ahat::detail::cases {

/// What is needed to restore a growing file to its present state, even after a kill in the middle
/// of a later write: its length, and a copy of every byte that may still change.
///
/// HDF5 updates its index in place and in no safe order, but never moves a value. So the copy holds
/// only metadata, and is small.
class RollbackRecord {
 public:
  RollbackRecord() = default;

  /// Writes the file to the disk. The `immutable` ranges must never change after this. The `probe`
  /// is a range within them, whose checksum identifies the file.
  RollbackRecord(const std::filesystem::path& path, std::vector<ByteRange> immutable,
                 ByteRange probe);

  /// Whether the file matches the probe, and is long enough to have all the immutable ranges.
  bool fits(const std::filesystem::path& path) const;

  /// Whether restore() would change nothing.
  bool is_current(const std::filesystem::path& path) const;

  /// It is safe to repeat this after a kill has interrupted it.
  void restore(const std::filesystem::path& path) const;

  void serialize(CaseArchive& archive, const std::string& prefix);

 private:
  std::uint64_t length_ = 0;
  std::uint64_t immutable_end_ = 0;
  std::vector<ByteRange> copied_;
  std::string copy_;
  ByteRange probe_;
  std::uint32_t checksum_ = 0;  ///< of the probe
};

}  // namespace ahat::detail::cases
