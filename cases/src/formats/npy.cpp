#include "formats/npy.hpp"

#include <algorithm>
#include <bit>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <cstring>
#include <functional>
#include <numeric>
#include <optional>
#include <string_view>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "formats/read_file.hpp"

namespace ahat::detail::cases {
namespace {

constexpr std::string_view npy_magic = "\x93NUMPY";
constexpr std::size_t max_header_bytes = 1 << 16;
constexpr char native_order = std::endian::native == std::endian::little ? '<' : '>';

template <class T>
double decode(const char* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof value);
  return static_cast<double>(value);
}

struct ElementType {
  std::string_view code;
  std::size_t parts;
  std::size_t part_bytes;
  double (*decode)(const char*);
};

template <class T>
constexpr ElementType element(std::string_view code, std::size_t parts = 1) {
  return {code, parts, sizeof(T), decode<T>};
}

constexpr ElementType element_types[] = {
    element<double>("f8"),        element<float>("f4"),         element<double>("c16", 2),
    element<float>("c8", 2),      element<std::int8_t>("i1"),   element<std::int16_t>("i2"),
    element<std::int32_t>("i4"),  element<std::int64_t>("i8"),  element<std::uint8_t>("u1"),
    element<std::uint16_t>("u2"), element<std::uint32_t>("u4"), element<std::uint64_t>("u8"),
    element<std::uint8_t>("b1")};

/// The header is a Python dictionary. This leaves out its blanks, and uses one kind of quote.
std::string compact(std::string header) {
  std::erase_if(header, [](char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; });
  std::ranges::replace(header, '"', '\'');
  return header;
}

std::optional<std::string> between(const std::string& text, std::string_view opening,
                                   char closing) {
  const std::size_t found = text.find(opening);
  if (found == std::string::npos) return std::nullopt;
  const std::size_t begin = found + opening.size();
  const std::size_t end = text.find(closing, begin);
  if (end == std::string::npos) return std::nullopt;
  return text.substr(begin, end - begin);
}

std::optional<ArrayShape> parse_shape(std::string_view text) {
  ArrayShape shape;
  while (!text.empty()) {
    const auto [end, error] =
        std::from_chars(text.data(), text.data() + text.size(), shape.emplace_back());
    if (error != std::errc{}) return std::nullopt;
    text.remove_prefix(static_cast<std::size_t>(end - text.data()));
    if (text.starts_with('L')) text.remove_prefix(1);  // from Python 2
    if (text.starts_with(',')) text.remove_prefix(1);
  }
  return shape;
}

/// The index in C order of the element at this position in Fortran order.
std::size_t c_index(std::size_t position, std::span<const std::uint64_t> shape) {
  std::size_t index = 0;
  for (const std::uint64_t extent : shape) {
    index = index * extent + position % extent;
    position /= extent;
  }
  return index;
}

}  // namespace

std::uint64_t size_of(const ArrayShape& shape) {
  return std::accumulate(shape.begin(), shape.end(), std::uint64_t{1}, std::multiplies());
}

std::string to_string(const ArrayShape& shape) {
  return fmt::format("({}{})", fmt::join(shape, ", "), shape.size() == 1 ? "," : "");
}

NpyReader::NpyReader(const std::filesystem::path& path) : path_(path) {
  std::error_code error;
  const std::uintmax_t file_size = std::filesystem::file_size(path, error);
  if (error) reject("cannot be read: " + why_unreadable(path, error.value()));
  file_.open(path, std::ios::binary);
  if (!file_) reject("cannot be read: " + why_unreadable(path, errno));

  const std::string header = compact(read_header(file_size));
  if (header.find("'descr':[") != std::string::npos) reject("holds records, not plain numbers");
  const auto type = between(header, "'descr':'", '\'');
  const auto order = between(header, "'fortran_order':", 'e');
  const auto shape = parse_shape(between(header, "'shape':(", ')').value_or("?"));
  if (!type || !shape || (order != "Tru" && order != "Fals")) reject("has a damaged header");
  set_type(*type);
  shape_ = *shape;

  auto promised = static_cast<double>(parts_ * part_bytes_);
  for (const std::uint64_t extent : shape_) {
    promised *= static_cast<double>(extent);
    size_ *= extent;
  }
  data_start_ = static_cast<std::uintmax_t>(file_.tellg());
  const std::uintmax_t held = file_size - data_start_;
  if (!(promised <= static_cast<double>(held))) {
    reject(fmt::format("is cut short: its shape {} needs {} bytes of data, and it has {}",
                       abridge(to_string(shape_)), promised, held));
  }
  if (order == "Tru") stored_axes_ = shape_;
  std::erase(stored_axes_, 1);
  if (stored_axes_.empty()) stored_axes_ = {size_};
}

std::string NpyReader::read_header(std::uintmax_t file_size) {
  std::string text(npy_magic.size(), '\0');
  file_.read(text.data(), std::ssize(text));
  if (text.starts_with("PK")) reject("is an .npz archive; save one array with numpy.save");
  if (text != npy_magic) reject("is not an NPY file; write it with numpy.save");
  const int version = file_.get();
  file_.ignore();
  std::size_t length = 0;
  for (int k = 0; k < (version == 1 ? 2 : 4); ++k) {
    length |= static_cast<std::size_t>(file_.get()) << (8 * k);
  }
  if (file_ && (version < 1 || version > 3)) {
    reject(fmt::format("has NPY version {}, and only 1 to 3 are known", version));
  }
  if (!file_ || length > file_size) reject("is cut short within its header");
  if (length > max_header_bytes) {
    reject(fmt::format("has a header of {} bytes, and the limit is {}", length, max_header_bytes));
  }
  text.resize(length);
  if (!file_.read(text.data(), std::ssize(text))) reject("is cut short within its header");
  // A copy in text mode turns this line end into two bytes, and shifts all the data.
  if (text.ends_with('\r')) reject("has had its line ends changed; copy it as a binary file");
  return text;
}

void NpyReader::set_type(const std::string& description) {
  std::string_view code = description;
  swap_bytes_ = code.starts_with(native_order == '<' ? '>' : '<');
  if (code.find_first_of("<>|=") == 0) code.remove_prefix(1);
  const auto* type = std::ranges::find(element_types, code, &ElementType::code);
  if (type == std::end(element_types)) {
    reject(fmt::format("holds the type '{}'; convert it with astype(float) or astype(complex)",
                       abridge(description)));
  }
  parts_ = type->parts;
  part_bytes_ = type->part_bytes;
  decode_ = type->decode;
}

/// A seek throws the stream's buffer away, so a short gap is read through.
void NpyReader::move_to(std::size_t position) {
  const std::size_t element_bytes = parts_ * part_bytes_;
  if (position < position_ || (position - position_) * element_bytes > BUFSIZ) {
    file_.seekg(static_cast<std::streamoff>(data_start_ + position * element_bytes));
    position_ = position;
  }
  while (position_ < position) next();
}

std::complex<double> NpyReader::next() {
  char bytes[sizeof(std::complex<double>)];
  const auto count = static_cast<std::streamsize>(parts_ * part_bytes_);
  if (file_.rdbuf()->sgetn(bytes, count) != count) reject("cannot be read to its end");
  ++position_;
  const auto part = [&](char* start) {
    if (swap_bytes_) std::reverse(start, start + part_bytes_);
    return decode_(start);
  };
  return {part(bytes), parts_ == 2 ? part(bytes + part_bytes_) : 0};
}

/// The file is a sequence of columns, which run along the first stored axis. Element i of a column
/// has the C index i·columns + offset, so a range takes one run from each.
template <class Store>
void NpyReader::read_range(std::size_t first, std::size_t count, const Store& store) {
  if (first > size_ || count > size_ - first) {
    reject(fmt::format("has {} values, too few for {} from index {}", size_, count, first));
  }
  if (count == 0) return;
  const std::size_t rows = stored_axes_[0];
  const std::size_t columns = size_ / rows;
  for (std::size_t column = 0; column < columns; ++column) {
    const std::size_t offset = c_index(column, std::span(stored_axes_).subspan(1));
    const std::size_t top = (first + columns - 1 - offset) / columns;
    move_to(column * rows + top);
    for (std::size_t k = top * columns + offset; k < first + count; k += columns) store(k, next());
  }
}

void NpyReader::read(std::span<double> values, std::size_t first) {
  read_range(first, values.size(), [&](std::size_t index, std::complex<double> value) {
    if (value.imag() != 0) reject(fmt::format("is complex at index {}, and must be real", index));
    values[index - first] = value.real();
  });
}

void NpyReader::read(std::span<std::complex<double>> values, std::size_t first) {
  read_range(first, values.size(),
             [&](std::size_t index, std::complex<double> value) { values[index - first] = value; });
}

void NpyReader::reject(const std::string& reason) const {
  throw InputError(path_.string() + ' ' + reason);
}

std::string npy_header(const ArrayShape& shape, bool is_complex) {
  std::string header = fmt::format("{{'descr': '{}{}', 'fortran_order': False, 'shape': {}, }}",
                                   native_order, is_complex ? "c16" : "f8", to_string(shape));
  const std::size_t lead = npy_magic.size() + 4;
  header.append(63 - (lead + header.size()) % 64, ' ').push_back('\n');  // aligns the data
  const std::string version_and_length{1, 0, static_cast<char>(header.size() % 256),
                                       static_cast<char>(header.size() / 256)};
  return std::string(npy_magic) + version_and_length + header;
}

}  // namespace ahat::detail::cases
