#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <optional>
#include <system_error>
#include <utility>

#include <fmt/format.h>
#include <iconv.h>

#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "formats/read_file.hpp"

namespace ahat::detail::cases {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// The first bytes of files that get taken for text, and what to do about them.
constexpr std::pair<std::string_view, std::string_view> other_formats[] = {
    {"\x93NUMPY", "it is an NPY array, which can hold only values or coordinates"},
    {"\x1F\x8B", "it is compressed; unpack it with gunzip"},
    {"BZh", "it is compressed; unpack it with bunzip2"},
    {"\xFD\x37zXZ", "it is compressed; unpack it with unxz"},
    {"\x28\xB5\x2F\xFD", "it is compressed; unpack it with unzstd"},
    {"\x04\x22\x4D\x18", "it is compressed; unpack it with unlz4"},
    {"7z\xBC\xAF", "it is compressed; unpack it with 7z"},
    {"PK\3\4",
     "it is a zip archive, as .npz and .xlsx files are; save an array with numpy.save, a sparse "
     "matrix with scipy.io.mmwrite, or a sheet as CSV"},
    {"\xD0\xCF\x11\xE0", "it is an Office document; save it as CSV or plain text"},
    {"{\\rtf", "it is in Rich Text Format; save it as plain text"},
    {"MATLAB 5.0 MAT", "it is a MAT-file; write it with writematrix or mmwrite"},
    {"MATLAB 7.3 MAT", "it is a MAT-file; write it with writematrix or mmwrite"},
    {"\x89HDF", "it is an HDF5 file; write the array with numpy.save"},
    {"\0\x12\x7B"sv,
     "it is in PETSc's binary format; write it with scipy.io.mmwrite or numpy.save"}};

[[noreturn]] void reject_binary(std::string_view name,
                                std::string_view advice = "save it as UTF-8") {
  throw InputError(fmt::format("{}: not a text file; {}", name, advice));
}

/// Nothing if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::system_error(errno, std::generic_category(), fmt::format("decoding {}", encoding));
  }
  std::string text;
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  for (bool more = true; more;) {
    char buffer[4096];
    char* out = buffer;
    std::size_t room = sizeof buffer;
    more = iconv(converter, &in, &in_left, &out, &room) == SIZE_MAX && errno == E2BIG;
    text.append(buffer, out);
  }
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  return text;
}

/// UTF-16 or UTF-32, known by the byte-order mark or by the zero bytes of a first ASCII character.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.find("\0\0\0"sv) == 1) return "UTF-32LE";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || bytes.find('\0') == 1) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) return "UTF-16BE";
  return nullptr;
}

/// How many bytes from the start are UTF-8.
std::size_t valid_prefix(std::string_view bytes) {
  const auto beyond_ascii = [](unsigned char byte) { return byte >= 0x80; };
  const char* at = bytes.begin();
  while ((at = std::find_if(at, bytes.end(), beyond_ascii)) != bytes.end()) {
    const std::size_t length = character_length({at, bytes.end()});
    if (length == 0) break;
    at += length;
  }
  return at - bytes.begin();
}

/// Each line is UTF-8 if it can be, so that one pasted comment does not spoil the rest.
std::string decode_lines(std::string bytes) {
  if (valid_prefix(bytes) == bytes.size()) return bytes;
  std::string_view rest = bytes;
  if (rest.starts_with(byte_order_mark)) rest.remove_prefix(byte_order_mark.size());
  std::string text;
  text.reserve(rest.size() + rest.size() / 16);
  while (!rest.empty()) {
    const char* const end =
        std::ranges::find_if(rest, [](char c) { return c == '\n' || c == '\r'; });
    const std::string_view line = rest.substr(0, end - rest.begin() + 1);
    rest.remove_prefix(line.size());
    if (valid_prefix(line) == line.size()) {
      text += line;
    } else {
      const auto windows = to_utf8(std::string(line), "WINDOWS-1252");
      text += windows ? *windows : to_utf8(std::string(line), "ISO-8859-1").value_or("");
    }
  }
  return text;
}

/// Drops byte-order marks and the end-of-file mark of DOS, and ends each line with "\n".
void tidy(std::string& text) {
  if (text.ends_with('\x1A')) text.pop_back();
  std::size_t kept = std::min({text.find('\r'), text.find(byte_order_mark), text.size()});
  for (std::string_view rest = std::string_view(text).substr(kept); !rest.empty();) {
    const char c = rest.front();
    const bool is_mark = c == byte_order_mark.front() && rest.starts_with(byte_order_mark);
    const bool is_spare = c == '\r' && (rest.starts_with("\r\n") || rest.starts_with("\r\r\n"));
    if (!is_mark && !is_spare) text[kept++] = c == '\r' ? '\n' : c;
    rest.remove_prefix(is_mark ? byte_order_mark.size() : 1);
  }
  text.resize(kept);
}

}  // namespace

void require_text(std::string_view start, std::string_view name) {
  for (const auto& [magic, advice] : other_formats) {
    if (start.starts_with(magic)) reject_binary(name, advice);
  }
  const bool wide = wide_encoding(start.substr(0, 4)) != nullptr;
  const std::string_view no_character = wide ? "\0\0\0\0\0\0\0"sv : "\0"sv;
  if (start.find(no_character) != std::string_view::npos) reject_binary(name);
}

std::string decode_text(std::string bytes, std::string_view name) {
  const std::string_view start = std::string_view(bytes).substr(0, 16);
  require_text(start, name);
  const char* wide = wide_encoding(start);
  auto text = wide != nullptr ? to_utf8(std::move(bytes), wide) : decode_lines(std::move(bytes));
  if (!text || text->find('\0') != std::string::npos) reject_binary(name);
  tidy(*text);
  return std::move(*text);
}

}  // namespace ahat::detail::cases
