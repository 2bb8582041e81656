#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace ahat::detail::cases {

/// Consecutive bytes of a file.
struct ByteRange {
  std::uint64_t start = 0;
  std::uint64_t size = 0;

  std::uint64_t end() const { return start + size; }
};

enum class Access { read, update, create };

/// A file as plain bytes, without a buffer. Throws std::system_error, naming the file.
class RawFile {
 public:
  /// Access::create keeps what a file holds already.
  RawFile(std::filesystem::path path, Access access);
  RawFile(const RawFile&) = delete;
  RawFile& operator=(const RawFile&) = delete;
  ~RawFile();

  std::uint64_t size() const;

  /// Returns fewer bytes if the file ends first.
  std::string read(ByteRange range) const;

  /// CRC-32, as zlib has it.
  std::uint32_t checksum(ByteRange range) const;

  void write(std::uint64_t start, std::string_view bytes);
  void resize(std::uint64_t size);

  /// Takes room on the disk for the holes in a range, if the file system can do that.
  void reserve(ByteRange range);

  /// Returns once all that was written is on the disk.
  void sync();

  /// False if another process holds the lock. It lasts as long as this object or its process.
  bool try_lock();

  /// Whether another process holds an exclusive lock, as HDF5 does while it may write.
  bool is_locked_for_writing();

  /// False if the file has been removed or replaced since it was opened.
  bool is_in_place() const;

 private:
  [[noreturn]] void fail(Access access) const;

  std::filesystem::path path_;
  int descriptor_;
};

}  // namespace ahat::detail::cases
