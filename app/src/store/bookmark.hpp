#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "store/raw_file.hpp"
#include "store/record.hpp"

namespace ahat::app {

/// All that it takes to put a growing file back as it is now, whatever a kill leaves of later
/// writes: its length, and a copy of every byte that may yet change.
///
/// HDF5 updates its index in place and in no safe order, but never moves a value. So the copy is
/// small, and the values stay where they are.
class Bookmark {
 public:
  Bookmark() = default;

  /// Puts the file on the disk. What the `lasting` ranges hold by now must never change. The bytes
  /// of the `witness`, which lies within them, serve to recognise the file.
  Bookmark(const std::filesystem::path& path, std::vector<ByteRange> lasting, ByteRange witness);

  /// Whether this is the file, with all its lasting ranges.
  bool fits(const std::filesystem::path& path) const;

  /// Whether restore() would change nothing.
  bool is_current(const std::filesystem::path& path) const;

  /// May be cut short by a kill, and repeated.
  void restore(const std::filesystem::path& path) const;

  void exchange(Record& record, const std::string& prefix);

 private:
  std::uint64_t length_ = 0;
  std::uint64_t lasting_end_ = 0;
  std::vector<ByteRange> copied_;
  std::string copy_;
  ByteRange witness_;
  std::uint32_t checksum_ = 0;  ///< of the witness
};

}  // namespace ahat::app
