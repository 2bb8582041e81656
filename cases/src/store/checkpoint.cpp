#include "store/checkpoint.hpp"

#include <charconv>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <zlib.h>

#include "ahat/detail/ranks.hpp"
#include "ahat/error.hpp"

#include "store/hdf5_file.hpp"
#include "store/raw_file.hpp"
#include "store/state_file.hpp"

namespace ahat::detail::cases {
namespace {

// A checkpoint opens with a few lines of text that give its version, length and checksum. They lie
// in HDF5's user block, so that HDF5 never has to read a damaged file.
constexpr std::uint64_t checksum_header_bytes = 512;

constexpr std::string_view header_title = "ahat checkpoint\n";

/// The CRC-32 of all after the header. Each rank reads one range, and the sums are combined.
std::uint32_t checksum_after_header(const RawFile& file, const Ranks& ranks) {
  const LocalRange own = ranks.local_range(file.size() - checksum_header_bytes);
  std::vector<double> parts(ranks.size());
  parts[ranks.rank()] = file.checksum({checksum_header_bytes + own.first, own.count});
  ranks.keep_largest(parts);
  uLong whole = 0;
  for (int rank = 0; rank < ranks.size(); ++rank) {
    const auto length = static_cast<z_off_t>(ranks.local_range(own.total, rank).count);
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
  const bool read =
      std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc{};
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

void write_checksum_header(const std::filesystem::path& checkpoint, const Ranks& ranks) {
  ranks.barrier();
  RawFile file(checkpoint, Access::update);
  const std::uint32_t checksum = checksum_after_header(file, ranks);
  if (!ranks.is_first()) return;
  file.write(0, fmt::format("{}version {}\nbytes {}\ncrc32 {}\n", header_title, checkpoint_version,
                            file.size(), checksum));
}

/// Throws InputError unless the file is a checkpoint of a known version that matches its checksum.
int verified_version(const std::filesystem::path& checkpoint, const Ranks& ranks) {
  const RawFile file(checkpoint, Access::read);
  const auto fault = fault_of(file, ranks);
  if (fault) throw InputError(fmt::format("cannot resume: {} {}", checkpoint.string(), *fault));
  return static_cast<int>(entry_of(file.read({0, checksum_header_bytes}), "version").value());
}

}  // namespace

CheckpointWriter::CheckpointWriter(const std::filesystem::path& path, const CaseDomain& space)
    : space_(space), file_(path, space.ranks()) {
  if (!space_.ranks().is_first()) return;
  Hdf5File(file_.path(), Access::create, {.user_block = checksum_header_bytes}).close();
}

void CheckpointWriter::number(const std::string& name, double& value) { numbers_[name] = value; }

void CheckpointWriter::bytes(const std::string& name, std::string& value) { bytes_[name] = value; }

void CheckpointWriter::list(const std::string& name, std::vector<double>& values) {
  lists_[name] = values;
}

void CheckpointWriter::field(const std::string& name, std::span<double> values) {
  const Slab slab = own_slab(space_);
  const bool is_complex = space_.ranks().any(values.size() > size_of(slab.count));
  if (space_.ranks().is_first()) {
    Hdf5File file(file_.path(), Access::update);
    file.add(name, is_complex ? Element::complex : Element::real, space_.shape());
    file.close();
  }
  space_.ranks().barrier();
  write_rows(file_.path(), name, slab, values, space_.ranks());
}

void CheckpointWriter::commit() {
  if (space_.ranks().is_first()) {
    Hdf5File file(file_.path(), Access::update);
    for (const auto& [name, value] : numbers_) file.set_number(name, value);
    for (const auto& [name, value] : bytes_) {
      file.put(name, Element::byte, std::as_bytes(std::span(value)));
    }
    for (const auto& [name, values] : lists_) {
      file.put(name, Element::real, std::as_bytes(std::span(values)));
    }
    file.close();
  }
  write_checksum_header(file_.path(), space_.ranks());
  file_.commit();
}

CheckpointReader::CheckpointReader(const std::filesystem::path& path, const CaseDomain& space)
    : space_(space), version_(verified_version(path, space.ranks())), file_(path, Access::read) {}

void CheckpointReader::number(const std::string& name, double& value) {
  value = file_.number(name).value_or(value);
}

template <class Sequence>
void CheckpointReader::read_all(const std::string& name, Sequence& values) const {
  const ArrayShape shape = file_.shape_of(name);
  values.resize(size_of(shape));
  file_.read(name, Slab::whole(shape), std::as_writable_bytes(std::span(values)));
}

void CheckpointReader::bytes(const std::string& name, std::string& value) { read_all(name, value); }

void CheckpointReader::list(const std::string& name, std::vector<double>& values) {
  read_all(name, values);
}

void CheckpointReader::field(const std::string& name, std::span<double> values) {
  file_.read(name, own_slab(space_), std::as_writable_bytes(values));
}

}  // namespace ahat::detail::cases
