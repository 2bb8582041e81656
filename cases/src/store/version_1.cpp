#include "store/version_1.hpp"

#include <string_view>

namespace ahat::detail::cases {

Version1Solution::Version1Solution(CaseArchive& archive) {
  archive.integer("solution_length", length_);
  archive.integer("solution_lasting_end", values_end_);
  archive.integer("solution_witness_start", last_snapshot_.start);
  archive.integer("solution_witness_size", last_snapshot_.size);
  archive.integer("solution_witness_crc32", checksum_);
  archive.bytes("solution_copy", metadata_);
  archive.list("solution_copied", places_);
}

bool Version1Solution::ends_with(std::uint32_t checksum, std::uint64_t bytes) const {
  return bytes != last_snapshot_.size || checksum == checksum_;
}

bool Version1Solution::can_repair(const std::filesystem::path& path) const {
  if (!std::filesystem::is_regular_file(path)) return false;
  const RawFile file(path, Access::read);
  return file.size() >= values_end_ && file.checksum(last_snapshot_) == checksum_;
}

void Version1Solution::repair(const std::filesystem::path& path,
                              const std::filesystem::path& copy) const {
  std::filesystem::copy_file(path, copy, std::filesystem::copy_options::overwrite_existing);
  std::filesystem::permissions(copy, std::filesystem::perms::owner_write,
                               std::filesystem::perm_options::add);
  RawFile file(copy, Access::update);
  std::string_view rest = metadata_;
  for (std::size_t k = 0; k + 1 < places_.size(); k += 2) {
    const std::string_view bytes = rest.substr(0, static_cast<std::size_t>(places_[k + 1]));
    file.write(static_cast<std::uint64_t>(places_[k]), bytes);
    rest.remove_prefix(bytes.size());
  }
  file.resize(length_);
}

}  // namespace ahat::detail::cases
