#include "formats/read_file.hpp"

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <system_error>

#include <fmt/format.h>

#include "ahat/detail/within_memory.hpp"
#include "ahat/error.hpp"

namespace ahat::detail::cases {
namespace {

enum class Content { any, text };

std::string read_bytes(const std::filesystem::path& path, std::size_t max_bytes, Content content) {
  const auto require_room = [&](std::uintmax_t size) {
    if (size <= max_bytes) return;
    throw InputError(
        fmt::format("{}: the file is larger than the limit of {} bytes", path.string(), max_bytes));
  };
  std::error_code is_pipe;
  const std::uintmax_t size = std::filesystem::file_size(path, is_pipe);
  if (!is_pipe) require_room(size);

  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  std::array<char, 1 << 16> buffer;
  while (file) {
    file.read(buffer.data(), buffer.size());
    const std::string_view block(buffer.data(), static_cast<std::size_t>(file.gcount()));
    if (bytes.empty()) {
      if (content == Content::text) require_text(block, path.string());
      if (!is_pipe)
        within_memory(static_cast<double>(size), path.string(), [&] { bytes.reserve(size); });
    }
    require_room(bytes.size() + block.size());
    bytes += block;
  }
  if (!file.eof()) {
    const int error = errno;
    throw InputError(fmt::format("cannot read {}: {}", path.string(), why_unreadable(path, error)));
  }
  return bytes;
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t max_bytes) {
  return read_bytes(path, max_bytes, Content::any);
}

std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes) {
  return decode_text(read_bytes(path, max_bytes, Content::text), path.string());
}

std::string why_unreadable(const std::filesystem::path& path, int error) {
  std::string reason = std::strerror(error);
  if (error != ENOENT) return reason;
  // TOML turns the \n of "data\new.npy" into a line end.
  if (path.string().find_first_of("\\\b\f\n\r\t") != std::string::npos) {
    return reason + "; write a path with /, not \\";
  }
  std::error_code ignored;
  const std::filesystem::path as_notepad_saves = path.string() + ".txt";
  if (!std::filesystem::exists(as_notepad_saves, ignored)) return reason;
  return fmt::format("{}; there is a {}", reason, as_notepad_saves.filename().string());
}

}  // namespace ahat::detail::cases
