#include "store/snapshot_file.hpp"

#include <algorithm>
#include <vector>

#include <zlib.h>

#include "store/state_file.hpp"
#include "store/xdmf_copy.hpp"

namespace ahat::detail::cases {
namespace {

uLong continue_crc(uLong crc, std::span<const double> values) {
  return crc32_z(crc, reinterpret_cast<const Bytef*>(values.data()), values.size_bytes());
}

}  // namespace

void SnapshotChecksum::add(const SolutionLayout& layout, std::span<const double> times,
                           std::span<const double> values) {
  const Ranks& ranks = layout.space().ranks();
  const std::size_t size = values.size() / times.size();
  std::vector<double> pieces(times.size() * ranks.size());
  for (std::size_t k = 0; k < times.size(); ++k) {
    pieces[k * ranks.size() + ranks.rank()] =
        static_cast<double>(continue_crc(0, values.subspan(k * size, size)));
  }
  ranks.keep_largest(pieces);

  const std::uint64_t rows = layout.space().rows().total;
  const auto bytes = static_cast<z_off_t>(layout.snapshot_bytes());
  for (std::size_t k = 0; k < times.size(); ++k) {
    last = 0;
    for (int rank = 0; rank < ranks.size(); ++rank) {
      const auto length =
          static_cast<z_off_t>(ranks.local_range(rows, rank).count * (bytes / rows));
      last = crc32_combine(last, static_cast<uLong>(pieces[k * ranks.size() + rank]), length);
    }
    all = crc32_combine(continue_crc(all, times.subspan(k, 1)), last, bytes);
  }
}

std::uint64_t SnapshotFile::batch() const {
  constexpr std::uint64_t bytes = 2 << 20;  // enough to outweigh opening the file
  constexpr std::uint64_t most = 4096;
  return std::clamp<std::uint64_t>(bytes / layout_->snapshot_bytes(), 1, most);
}

void SnapshotFile::write(std::uint64_t first, std::span<const double> times,
                         std::span<const double> values) const {
  const Ranks& ranks = layout_->space().ranks();
  write_rows(path_, "u", slab_of(first, times.size()), values, ranks);
  write_xdmf_copy(path_, *layout_, first, times.size(), values);
  if (ranks.is_first()) {
    Hdf5File file(path_, Access::update);
    file.write("t", {{first}, {times.size()}}, std::as_bytes(times));
    file.close();
  }
  ranks.barrier();
}

void SnapshotFile::read(std::uint64_t first, std::uint64_t end,
                        const std::function<bool(std::span<const double>)>& wants,
                        const Batch& take) const {
  const Hdf5File file(path_, Access::read);
  std::vector<double> values;
  for (; first < end; first += batch()) {
    std::vector<double> times(std::min(batch(), end - first));
    file.read("t", {{first}, {times.size()}}, std::as_writable_bytes(std::span(times)));
    if (!wants(times)) continue;
    const Slab slab = slab_of(first, times.size());
    values.resize(size_of(slab.count) * size_of(layout_->element()) / sizeof(double));
    file.read("u", slab, std::as_writable_bytes(std::span(values)));
    take(times, values);
  }
}

Slab SnapshotFile::slab_of(std::uint64_t first, std::uint64_t count) const {
  const Slab own = own_slab(layout_->space());
  return {with_time(first, own.start), with_time(count, own.count)};
}

}  // namespace ahat::detail::cases
