#include "store/seal.hpp"

#include <charconv>
#include <optional>
#include <string>
#include <string_view>

#include <fmt/core.h>

#include "ahat/error.hpp"

#include "store/raw_file.hpp"

namespace ahat::app {
namespace {

constexpr std::string_view seal_title = "ahat checkpoint\n";

std::uint32_t checksum_after_seal(const RawFile& file) {
  return file.checksum({seal_bytes, file.size() - seal_bytes});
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

std::optional<std::string> fault_of(const RawFile& file) {
  const std::string text = file.read({0, seal_bytes});
  if (!text.starts_with(seal_title)) return "is not a checkpoint of ahat";
  const auto version = entry_of(text, "version");
  if (version > checkpoint_version) {
    return fmt::format("has format version {}, and this ahat reads up to {}; it needs a newer ahat",
                       *version, checkpoint_version);
  }
  const auto length = entry_of(text, "bytes");
  if (length && file.size() < *length) {
    return fmt::format("is cut short: it has {} of its {} bytes", file.size(), *length);
  }
  if (version < 1U || file.size() < seal_bytes || length != file.size() ||
      entry_of(text, "crc32") != checksum_after_seal(file)) {
    return "is damaged: its checksum does not match";
  }
  return std::nullopt;
}

}  // namespace

void seal(const std::filesystem::path& checkpoint) {
  RawFile file(checkpoint, Access::update);
  file.write(0, fmt::format("{}version {}\nbytes {}\ncrc32 {}\n", seal_title, checkpoint_version,
                            file.size(), checksum_after_seal(file)));
}

void require_sealed(const std::filesystem::path& checkpoint) {
  if (const auto fault = fault_of(RawFile(checkpoint, Access::read))) {
    throw InputError(fmt::format("cannot resume: {} {}", checkpoint.string(), *fault));
  }
}

}  // namespace ahat::app
