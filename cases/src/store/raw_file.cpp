#include "store/raw_file.hpp"

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

namespace ahat::detail::cases {
namespace {

int flags_for(Access access) {
  if (access == Access::read) return O_RDONLY;
  return access == Access::update ? O_RDWR : O_RDWR | O_CREAT;
}

}  // namespace

RawFile::RawFile(std::filesystem::path path, Access access)
    : path_(std::move(path)),
      descriptor_(open(path_.c_str(), flags_for(access) | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail(access);
}

RawFile::~RawFile() { close(descriptor_); }

std::uint64_t RawFile::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail(Access::read);
  return status.st_size;
}

std::string RawFile::read(ByteRange range) const {
  std::string bytes(range.size, '\0');
  std::size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t count = pread(descriptor_, bytes.data() + done, bytes.size() - done,
                                static_cast<off_t>(range.start + done));
    if (count < 0) fail(Access::read);
    if (count == 0) break;
    done += count;
  }
  bytes.resize(done);
  return bytes;
}

std::uint32_t RawFile::checksum(ByteRange range) const {
  constexpr std::uint64_t piece = 1 << 18;
  uLong sum = 0;
  for (std::uint64_t start = range.start; start < range.end(); start += piece) {
    const std::string bytes = read({start, std::min(piece, range.end() - start)});
    sum = crc32_z(sum, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  }
  return static_cast<std::uint32_t>(sum);
}

void RawFile::write(std::uint64_t start, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count =
        pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(start));
    if (count < 0) fail(Access::update);
    bytes.remove_prefix(count);
    start += count;
  }
}

void RawFile::resize(std::uint64_t size) {
  if (ftruncate(descriptor_, static_cast<off_t>(size)) != 0) fail(Access::update);
}

void RawFile::reserve(ByteRange range) {
  errno =
      posix_fallocate(descriptor_, static_cast<off_t>(range.start), static_cast<off_t>(range.size));
  if (errno == ENOSPC || errno == EDQUOT) fail(Access::update);
}

/// Some file systems cannot do this for a folder, and say EINVAL.
void RawFile::sync() {
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail(Access::update);
}

/// A file system without locks is no reason not to run.
bool RawFile::try_lock() {
  return flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

bool RawFile::is_locked_for_writing() {
  return flock(descriptor_, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
}

bool RawFile::is_in_place() const {
  struct stat held {};
  struct stat named {};
  return fstat(descriptor_, &held) == 0 && stat(path_.c_str(), &named) == 0 &&
         held.st_ino == named.st_ino;
}

void RawFile::fail(Access access) const {
  const std::error_code error(errno, std::generic_category());
  const char* verb = access == Access::read ? "cannot read " : "cannot write ";
  throw std::system_error(error, verb + path_.string());
}

}  // namespace ahat::detail::cases
