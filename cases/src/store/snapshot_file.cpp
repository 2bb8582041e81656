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

/// From records that each have so many equal parts, the part k of each. It is copied into `room`
/// unless it lies together.
std::span<const double> gather_part(std::span<const double> values, std::size_t records,
                                    std::size_t k, std::size_t parts, std::vector<double>& room) {
  if (records == 1 || parts == 1) return part_of(values, k, parts);
  room.clear();
  for (std::size_t n = 0; n < records; ++n) {
    const std::span<const double> part = part_of(part_of(values, n, records), k, parts);
    room.insert(room.end(), part.begin(), part.end());
  }
  return room;
}

/// The reverse: reads the part k of each record from a slab of a dataset, whose first axis counts
/// the records.
void read_part(const Hdf5File& file, const std::string& dataset, const Slab& slab,
               std::span<double> values, std::size_t k, std::size_t parts) {
  const std::size_t records = slab.count.front();
  if (records == 1 || parts == 1) {
    return file.read(dataset, slab, std::as_writable_bytes(part_of(values, k, parts)));
  }
  std::vector<double> room(values.size() / parts);
  file.read(dataset, slab, std::as_writable_bytes(std::span(room)));
  for (std::size_t n = 0; n < records; ++n) {
    std::ranges::copy(part_of(std::span(room), n, records),
                      part_of(part_of(values, n, records), k, parts).begin());
  }
}

}  // namespace

void SnapshotChecksum::add(const SolutionLayout& layout, const Snapshots& snapshots) {
  const Ranks& ranks = layout.space().ranks();
  const std::size_t count = snapshots.times.size();
  const std::size_t fields = layout.fields().size();
  std::vector<double> pieces(count * fields * ranks.size());
  for (std::size_t k = 0; k < count * fields; ++k) {
    pieces[k * ranks.size() + ranks.rank()] =
        static_cast<double>(continue_crc(0, part_of(snapshots.states, k, count * fields)));
  }
  ranks.keep_largest(pieces);

  const std::uint64_t rows = layout.space().rows().total;
  auto piece = pieces.begin();
  for (std::size_t n = 0; n < count; ++n) {
    last = 0;
    for (std::size_t k = 0; k < fields * ranks.size(); ++k) {
      const LocalRange held = ranks.local_range(rows, static_cast<int>(k % ranks.size()));
      const auto length = static_cast<z_off_t>(held.count * (layout.field_bytes() / rows));
      last = crc32_combine(last, static_cast<uLong>(*piece++), length);
    }
    all = continue_crc(all, snapshots.times.subspan(n, 1));
    if (!snapshots.observables.empty()) {
      all = continue_crc(all, part_of(snapshots.observables, n, count));
    }
    all = crc32_combine(all, last, static_cast<z_off_t>(layout.snapshot_bytes()));
  }
}

std::uint64_t SnapshotFile::batch() const {
  constexpr std::uint64_t bytes = 2 << 20;  // enough to outweigh opening the file
  constexpr std::uint64_t most = 4096;
  return std::clamp<std::uint64_t>(bytes / layout_->snapshot_bytes(), 1, most);
}

void SnapshotFile::write(std::uint64_t first, const Snapshots& snapshots) const {
  const Ranks& ranks = layout_->space().ranks();
  const std::size_t count = snapshots.times.size();
  const std::vector<std::string>& fields = layout_->fields();
  std::vector<double> room;
  for (std::size_t c = 0; c < fields.size(); ++c) {
    const auto values = gather_part(snapshots.states, count, c, fields.size(), room);
    write_rows(path_, fields[c], slab_of(first, count), values, ranks);
    write_xdmf_copy(path_, *layout_, fields[c], first, count, values);
  }
  if (ranks.is_first()) {
    Hdf5File file(path_, Access::update);
    file.write("t", {{first}, {count}}, std::as_bytes(snapshots.times));
    const std::size_t observables = layout_->observables().size();
    for (std::size_t k = 0; k < observables; ++k) {
      file.write(layout_->series()[1 + k], {{first}, {count}},
                 std::as_bytes(gather_part(snapshots.observables, count, k, observables, room)));
    }
    file.close();
  }
  ranks.barrier();
}

void SnapshotFile::read(std::uint64_t first, std::uint64_t end,
                        const std::function<bool(std::span<const double>)>& wants,
                        const Batch& take) const {
  const Hdf5File file(path_, Access::read);
  const std::vector<std::string>& fields = layout_->fields();
  const std::size_t observables = layout_->observables().size();
  std::vector<double> states;
  for (; first < end; first += batch()) {
    std::vector<double> times(std::min(batch(), end - first));
    file.read("t", {{first}, {times.size()}}, std::as_writable_bytes(std::span(times)));
    if (!wants(times)) continue;
    const Slab slab = slab_of(first, times.size());
    states.resize(fields.size() * size_of(slab.count) * size_of(layout_->element()) /
                  sizeof(double));
    for (std::size_t c = 0; c < fields.size(); ++c) {
      read_part(file, fields[c], slab, states, c, fields.size());
    }
    std::vector<double> observed(times.size() * observables);
    for (std::size_t k = 0; k < observables; ++k) {
      read_part(file, layout_->series()[1 + k], {{first}, {times.size()}}, observed, k,
                observables);
    }
    take({times, states, observed});
  }
}

Slab SnapshotFile::slab_of(std::uint64_t first, std::uint64_t count) const {
  const Slab own = own_slab(layout_->space());
  return {with_time(first, own.start), with_time(count, own.count)};
}

}  // namespace ahat::detail::cases
