#include "store/bookmark.hpp"

#include <algorithm>
#include <string_view>

namespace ahat::app {

Bookmark::Bookmark(const std::filesystem::path& path, std::vector<ByteRange> lasting,
                   ByteRange witness)
    : witness_(witness) {
  RawFile file(path, Access::update);
  file.sync();
  length_ = file.size();
  checksum_ = file.checksum(witness);
  const auto copy_up_to = [&](std::uint64_t end) {
    if (end <= lasting_end_) return;
    copy_ += file.read(copied_.emplace_back(ByteRange{lasting_end_, end - lasting_end_}));
  };
  std::ranges::sort(lasting, {}, &ByteRange::start);
  for (const ByteRange& range : lasting) {
    copy_up_to(range.start);
    lasting_end_ = range.end();
  }
  copy_up_to(length_);
}

bool Bookmark::fits(const std::filesystem::path& path) const {
  if (!std::filesystem::is_regular_file(path)) return false;
  const RawFile file(path, Access::read);
  return file.size() >= lasting_end_ && file.checksum(witness_) == checksum_;
}

bool Bookmark::is_current(const std::filesystem::path& path) const {
  const RawFile file(path, Access::read);
  std::string bytes;
  for (const ByteRange& range : copied_) bytes += file.read(range);
  return file.size() == length_ && bytes == copy_;
}

void Bookmark::restore(const std::filesystem::path& path) const {
  RawFile file(path, Access::update);
  std::size_t done = 0;
  for (const auto [start, size] : copied_) {
    file.write(start, std::string_view(copy_).substr(done, size));
    done += size;
  }
  file.resize(length_);
}

void Bookmark::exchange(Record& record, const std::string& prefix) {
  record.integer(prefix + "length", length_);
  record.integer(prefix + "lasting_end", lasting_end_);
  record.integer(prefix + "witness_start", witness_.start);
  record.integer(prefix + "witness_size", witness_.size);
  record.integer(prefix + "witness_crc32", checksum_);
  record.bytes(prefix + "copy", copy_);

  struct Place {
    double start;
    double size;
  };
  std::vector<Place> places;
  places.reserve(copied_.size());
  for (const auto [start, size] : copied_) {
    places.push_back({static_cast<double>(start), static_cast<double>(size)});
  }
  record.table(prefix + "copied", places);
  copied_.clear();
  for (const auto [start, size] : places) {
    copied_.push_back({static_cast<std::uint64_t>(start), static_cast<std::uint64_t>(size)});
  }
}

}  // namespace ahat::app
