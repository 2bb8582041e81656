#include "io/read_file.hpp"

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <optional>
#include <system_error>

#include <fmt/core.h>
#include <iconv.h>

#include "ahat/error.hpp"

namespace ahat::app {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// Nothing if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::system_error(errno, std::generic_category(), fmt::format("decoding {}", encoding));
  }
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

/// UTF-16 or UTF-32, known by the byte-order mark or by the zero bytes of a first ASCII character.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || bytes.find('\0') == 1) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) return "UTF-16BE";
  return nullptr;
}

/// Each line is UTF-8 if it can be, so that one pasted comment does not spoil the rest.
std::optional<std::string> decode_lines(std::string_view bytes) {
  if (auto text = to_utf8(std::string(bytes), "UTF-8")) return text;
  if (bytes.starts_with(byte_order_mark)) bytes.remove_prefix(byte_order_mark.size());
  std::string text;
  while (!bytes.empty()) {
    const std::string line(bytes.substr(0, std::min(bytes.find('\n'), bytes.size() - 1) + 1));
    bytes.remove_prefix(line.size());
    std::optional<std::string> decoded;
    for (const char* encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"}) {
      if (!decoded) decoded = to_utf8(line, encoding);
    }
    if (!decoded) return std::nullopt;
    text += *decoded;
  }
  return text;
}

/// Drops byte-order marks and the end-of-file mark of DOS, and ends each line with "\n".
std::string tidy(std::string_view text) {
  if (text.ends_with('\x1A')) text.remove_suffix(1);
  std::string result;
  while (!text.empty()) {
    std::size_t taken = 1;
    if (text.starts_with(byte_order_mark)) {
      taken = byte_order_mark.size();
    } else if (!text.starts_with("\r\n") && !text.starts_with("\r\r\n")) {
      result += text.front() == '\r' ? '\n' : text.front();
    }
    text.remove_prefix(taken);
  }
  return result;
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t max_bytes) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  std::array<char, 1 << 16> buffer;
  while (file && bytes.size() <= max_bytes) {
    file.read(buffer.data(), buffer.size());
    bytes.append(buffer.data(), static_cast<std::size_t>(file.gcount()));
  }
  if (bytes.size() > max_bytes) {
    throw InputError(
        fmt::format("{}: the file is larger than the limit of {} bytes", path.string(), max_bytes));
  }
  if (!file.eof()) {
    throw InputError(fmt::format("cannot read {}: {}", path.string(), std::strerror(errno)));
  }
  return bytes;
}

std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes) {
  const std::string bytes = read_file(path, max_bytes);
  const char* wide = wide_encoding(bytes);
  const auto text = wide != nullptr ? to_utf8(bytes, wide) : decode_lines(bytes);
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(fmt::format("{}: not a text file; save it as UTF-8", path.string()));
  }
  return tidy(*text);
}

}  // namespace ahat::app
