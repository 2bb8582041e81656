#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "store/case_archive.hpp"
#include "store/diagnostics.hpp"
#include "store/raw_file.hpp"

namespace ahat::detail::cases {

/// diagnostics.csv. Only the first rank calls any member but serialize().
class DiagnosticsFile {
 public:
  DiagnosticsFile(std::filesystem::path path, std::vector<std::string> observables)
      : path_(std::move(path)), observables_(std::move(observables)) {}

  void create();
  void add(const Diagnostics& diagnostics);
  void flush();

  /// Waits until the file is on the disk, and notes its length and a checksum for serialize().
  void mark();
  void serialize(CaseArchive& archive);

  /// Cuts the file back to its mark. If it has been lost or edited, this starts it anew and returns
  /// false.
  bool reopen();

 private:
  std::filesystem::path path_;
  std::vector<std::string> observables_;
  std::string pending_;
  ByteRange tail_;  ///< which ends at the mark
  std::uint32_t tail_checksum_ = 0;
};

}  // namespace ahat::detail::cases
