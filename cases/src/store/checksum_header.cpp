#include "store/checksum_header.hpp"

#include <charconv>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/core.h>
#include <zlib.h>

#include "ahat/error.hpp"

#include "store/raw_file.hpp"

namespace ahat::detail::cases {
namespace {

constexpr std::string_view header_title = "ahat checkpoint\n";

/// The CRC-32 of all after the header. Each rank reads one range, and the sums are combined.
std::uint32_t checksum_after_header(const RawFile& file, const Ranks& ranks) {
  const Share own = ranks.share(file.size() - checksum_header_bytes);
  std::vector<double> parts(ranks.size());
  parts[ranks.rank()] = file.checksum({checksum_header_bytes + own.first, own.count});
  ranks.keep_largest(parts);
  uLong whole = 0;
  for (int rank = 0; rank < ranks.size(); ++rank) {
    const auto length = static_cast<z_off_t>(ranks.share(own.total, rank).count);
    whole = crc32_combine(whole, static_cast<uLong>(parts[rank]), length);
  }
  return static_cast<std::uint32_t>(whole);
}

/// The number on the line "NAME NUMBER".
std::optional<std::uint64_t> entry_of(std::string_view text, std::string_view name) {
  const std::size_t at = text.find(fmt::format("\n{} ", name));
  if (at == std::string_view::npos) return std::nullopt;
  text.remove_prefix(at + name.size() + 2);
  std::uint64_t number = 0;
  const bool read = std::from_chars(text.begin(), text.end(), number).ec == std::errc{};
  return read ? std::optional(number) : std::nullopt;
}

std::optional<std::string> fault_of(const RawFile& file, const Ranks& ranks) {
  const std::string text = file.read({0, checksum_header_bytes});
  if (!text.starts_with(header_title)) return "is not a checkpoint of ahat";
  const auto version = entry_of(text, "version");
  if (version > checkpoint_version) {
    return fmt::format("has format version {}, and this ahat reads up to {}; it needs a newer ahat",
                       *version, checkpoint_version);
  }
  const auto length = entry_of(text, "bytes");
  if (length && file.size() < *length) {
    return fmt::format("is cut short: it has {} of its {} bytes", file.size(), *length);
  }
  if (version < 1U || file.size() < checksum_header_bytes || length != file.size() ||
      entry_of(text, "crc32") != checksum_after_header(file, ranks)) {
    return "is damaged: its checksum does not match";
  }
  return std::nullopt;
}

}  // namespace

void write_checksum_header(const std::filesystem::path& checkpoint, const Ranks& ranks) {
  ranks.meet();
  RawFile file(checkpoint, Access::update);
  const std::uint32_t checksum = checksum_after_header(file, ranks);
  if (!ranks.is_first()) return;
  file.write(0, fmt::format("{}version {}\nbytes {}\ncrc32 {}\n", header_title, checkpoint_version,
                            file.size(), checksum));
}

void verify_checksum_header(const std::filesystem::path& checkpoint, const Ranks& ranks) {
  if (const auto fault = fault_of(RawFile(checkpoint, Access::read), ranks)) {
    throw InputError(fmt::format("cannot resume: {} {}", checkpoint.string(), *fault));
  }
}

}  // namespace ahat::detail::cases
