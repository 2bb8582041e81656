#include "store/atomic_file.hpp"

#include <cerrno>
#include <system_error>
#include <utility>

#include <fmt/format.h>
#include <unistd.h>

#include "ahat/error.hpp"

#include "store/raw_file.hpp"

namespace ahat::detail::cases {

AtomicFile::AtomicFile(std::filesystem::path target, const Ranks& ranks, const std::string& suffix)
    : target_(std::move(target)), path_(target_.string() + suffix), ranks_(ranks) {}

AtomicFile::~AtomicFile() {
  std::error_code ignored;
  if (ranks_.is_first()) std::filesystem::remove(path_, ignored);
}

void AtomicFile::commit() {
  ranks_.barrier();
  if (ranks_.is_first()) {
    RawFile(path_, Access::update).sync();
    std::filesystem::rename(path_, target_);
    RawFile(target_.parent_path() / ".", Access::read).sync();
  }
  ranks_.barrier();
}

void make_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error == std::errc::not_a_directory || error == std::errc::file_exists) {
    throw InputError(
        fmt::format("cannot make the folder {}: a file is in the way", folder.string()));
  }
  if (!error && access(folder.c_str(), W_OK) != 0) error = {errno, std::generic_category()};
  if (error) throw std::system_error(error, "cannot write to the folder " + folder.string());
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  if (path.has_parent_path()) make_folder(path.parent_path());
  try {
    // Only the folder of a run is locked, so another process may be writing the same report.
    AtomicFile target(path, Ranks::alone(), fmt::format(".{}.part", getpid()));
    RawFile file(target.path(), Access::create);
    file.resize(0);
    file.write(0, bytes);
    target.commit();
  } catch (const std::system_error& error) {
    throw std::system_error(error.code(), "cannot write " + path.string());
  }
}

}  // namespace ahat::detail::cases
