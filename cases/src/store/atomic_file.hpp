#pragma once

#include <filesystem>
#include <string_view>

#include "ahat/detail/ranks.hpp"

namespace ahat::detail::cases {

/// A file that is written under a temporary name, and then replaces its target by a rename. So a
/// reader finds either the old file or all of the new one. Without a commit, it is removed.
class AtomicFile {
 public:
  /// The temporary name is that of the target with `suffix`. All ranks may write to it.
  AtomicFile(std::filesystem::path target, const Ranks& ranks, const std::string& suffix = ".part");
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  const std::filesystem::path& path() const { return path_; }

  /// Returns once the new file and its name are on the disk. Collective.
  void commit();

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
  const Ranks& ranks_;
};

/// Makes a folder for output, with its parents. Throws InputError if a file has its name, and
/// std::system_error if it cannot be made or written to.
void make_folder(const std::filesystem::path& folder);

/// Writes an AtomicFile from this rank alone, and makes its folder if need be. Throws
/// std::system_error, and then leaves the old file alone.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace ahat::detail::cases
