#include "store/rollback_record.hpp"

#include <algorithm>
#include <string_view>

namespace ahat::detail::cases {

RollbackRecord::RollbackRecord(const std::filesystem::path& path, std::vector<ByteRange> immutable,
                               ByteRange probe)
    : probe_(probe) {
  RawFile file(path, Access::update);
  file.sync();
  length_ = file.size();
  checksum_ = file.checksum(probe);
  const auto copy_up_to = [&](std::uint64_t end) {
    if (end <= immutable_end_) return;
    copy_ += file.read(copied_.emplace_back(ByteRange{immutable_end_, end - immutable_end_}));
  };
  std::ranges::sort(immutable, {}, &ByteRange::start);
  for (const ByteRange& range : immutable) {
    copy_up_to(range.start);
    immutable_end_ = range.end();
  }
  copy_up_to(length_);
}

bool RollbackRecord::fits(const std::filesystem::path& path) const {
  if (!std::filesystem::is_regular_file(path)) return false;
  const RawFile file(path, Access::read);
  return file.size() >= immutable_end_ && file.checksum(probe_) == checksum_;
}

bool RollbackRecord::is_current(const std::filesystem::path& path) const {
  const RawFile file(path, Access::read);
  std::string bytes;
  for (const ByteRange& range : copied_) bytes += file.read(range);
  return file.size() == length_ && bytes == copy_;
}

void RollbackRecord::restore(const std::filesystem::path& path) const {
  RawFile file(path, Access::update);
  std::size_t done = 0;
  for (const auto [start, size] : copied_) {
    file.write(start, std::string_view(copy_).substr(done, size));
    done += size;
  }
  file.resize(length_);
}

void RollbackRecord::serialize(CaseArchive& archive, const std::string& prefix) {
  archive.integer(prefix + "length", length_);
  archive.integer(prefix + "lasting_end", immutable_end_);
  archive.integer(prefix + "witness_start", probe_.start);
  archive.integer(prefix + "witness_size", probe_.size);
  archive.integer(prefix + "witness_crc32", checksum_);
  archive.bytes(prefix + "copy", copy_);

  struct Place {
    double start;
    double size;
  };
  std::vector<Place> places;
  places.reserve(copied_.size());
  for (const auto [start, size] : copied_) {
    places.push_back({static_cast<double>(start), static_cast<double>(size)});
  }
  archive.table(prefix + "copied", places);
  copied_.clear();
  for (const auto [start, size] : places) {
    copied_.push_back({static_cast<std::uint64_t>(start), static_cast<std::uint64_t>(size)});
  }
}

}  // namespace ahat::detail::cases
