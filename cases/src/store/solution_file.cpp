#include "store/solution_file.hpp"

#include <algorithm>
#include <utility>

#include "store/geometry.hpp"
#include "store/hdf5_file.hpp"
#include "store/parts_view.hpp"
#include "store/state_file.hpp"

namespace ahat::detail::cases {
namespace {

constexpr std::uint64_t page = 1 << 12;
constexpr std::uint64_t mebibyte = 1 << 20;
constexpr std::uint64_t largest_chunk = 2048 * mebibyte;  // HDF5 allows twice that

/// Finding a chunk takes time in proportion to their number, so a run aims at no more than this.
constexpr std::uint64_t most_chunks = 1024;

/// Whole snapshots, as far as they fit. Either way a chunk is consecutive in C order.
ArrayShape chunk_for(const ArrayShape& shape, Element element, std::uint64_t expected) {
  const std::uint64_t bytes = size_of(shape) * size_of(element);
  const std::uint64_t least = std::max((page + bytes - 1) / bytes, expected / most_chunks);
  ArrayShape chunk = with_time(std::max(least, std::min(expected, mebibyte / bytes)), shape);
  std::uint64_t room = largest_chunk / size_of(element);
  for (std::size_t axis = chunk.size(); axis-- > 0;) {
    chunk[axis] = std::clamp<std::uint64_t>(room, 1, chunk[axis]);
    room /= chunk[axis];
  }
  return chunk;
}

}  // namespace

SolutionFile::SolutionFile(std::filesystem::path path, const CaseDomain& space, Element element)
    : path_(std::move(path)), space_(space), element_(element) {}

std::uint64_t SolutionFile::batch() const {
  return std::clamp<std::uint64_t>(2 * mebibyte / (size_of(space_.shape()) * size_of(element_)), 1,
                                   4096);
}

void SolutionFile::create(const Provenance& provenance, std::uint64_t expected) {
  const ArrayShape chunk = chunk_for(space_.shape(), element_, expected);
  Hdf5File file(path_, Access::create);
  file.add("u", element_, with_time(0, space_.shape()), chunk);
  if (element_ == Element::complex && chunk.back() == space_.shape().back()) {
    add_parts_view(file, "u", parts_name);
  }
  file.set_text("format", "ahat solution");
  file.set_integer("format_version", solution_version);
  file.add("t", Element::real, {0}, chunk_for({}, Element::real, expected));
  add_geometry(file, space_);
  file.close();
  describe(provenance);
}

void SolutionFile::describe(const Provenance& provenance) {
  Hdf5File file(path_, Access::update);
  file.set_text("ahat_version", AHAT_VERSION);
  file.set_text("case", provenance.case_text);
  file.set_text("certificate", provenance.certificate);
  file.close();
}

/// A time goes in after its snapshot, so a reader can trust as many snapshots as /t has.
void SolutionFile::append(std::uint64_t count, std::span<const double> times,
                          std::span<const double> values) {
  const Ranks& ranks = space_.ranks();
  if (ranks.is_first()) {
    Hdf5File file(path_, Access::update);
    file.resize("u", count + times.size());
    const bool has_view = file.has(parts_name);
    if (has_view) file.resize(parts_name, count + times.size());
    file.close();
    if (has_view && count == 0) link_parts_view(path_, "u");
  }
  ranks.barrier();
  write_rows(path_, "u", slab_of(count, times.size()), values, ranks);
  if (ranks.is_first()) {
    Hdf5File file(path_, Access::update);
    file.resize("t", count + times.size());
    file.write("t", {{count}, {times.size()}}, std::as_bytes(times));
    file.close();
  }
  ranks.barrier();
}

void SolutionFile::replay(const std::function<bool(double)>& wants,
                          const std::function<void(double, std::span<const double>)>& take) const {
  const Hdf5File file(path_, Access::read);
  const std::uint64_t total = file.shape_of("t").at(0);
  const std::size_t size = size_of(own_slab(space_).count) * size_of(element_) / sizeof(double);
  std::vector<double> values;
  for (std::uint64_t first = 0; first < total; first += batch()) {
    std::vector<double> times(std::min(batch(), total - first));
    file.read("t", {{first}, {times.size()}}, std::as_writable_bytes(std::span(times)));
    bool at_hand = false;
    for (std::size_t k = 0; k < times.size(); ++k) {
      if (!wants(times[k])) continue;
      if (!std::exchange(at_hand, true)) {
        values.resize(times.size() * size);
        file.read("u", slab_of(first, times.size()), std::as_writable_bytes(std::span(values)));
      }
      take(times[k], std::span(values).subspan(k * size, size));
    }
  }
}

/// The probe is the last snapshot, or its first chunk.
RollbackRecord SolutionFile::rollback_record() {
  const Hdf5File file(path_, Access::read);
  std::vector<ByteRange> immutable;
  for (const std::string& name : geometry_names(space_)) immutable.push_back(file.place_of(name));
  ByteRange probe = immutable.front();
  for (const char* name : {"t", "u"}) {
    find_new_chunks(file, name);
    immutable.insert(immutable.end(), chunks_[name].begin(), chunks_[name].end());
  }
  if (const ArrayShape shape = file.shape_of("u"); shape.front() > 0) {
    const std::uint64_t depth = file.chunk_of("u").front();
    const std::uint64_t last = shape.front() - 1;
    ArrayShape corner(shape.size());
    corner.front() = last - last % depth;
    const ByteRange chunk = file.place_of("u", corner);
    probe = {chunk.start + last % depth * (chunk.size / depth), chunk.size / depth};
  }
  return {path_, std::move(immutable), probe};
}

void SolutionFile::find_new_chunks(const Hdf5File& file, const std::string& name) {
  const ArrayShape shape = file.shape_of(name);
  const ArrayShape chunk = file.chunk_of(name);
  ArrayShape counts(shape.size());
  for (std::size_t a = 0; a < shape.size(); ++a) counts[a] = (shape[a] + chunk[a] - 1) / chunk[a];
  for (std::vector<ByteRange>& found = chunks_[name]; found.size() < size_of(counts);) {
    ArrayShape corner(shape.size());
    for (std::uint64_t a = shape.size(), rest = found.size(); a-- > 0; rest /= counts[a]) {
      corner[a] = rest % counts[a] * chunk[a];
    }
    found.push_back(file.place_of(name, corner));
  }
}

Slab SolutionFile::slab_of(std::uint64_t first, std::uint64_t count) const {
  const Slab own = own_slab(space_);
  return {with_time(first, own.start), with_time(count, own.count)};
}

}  // namespace ahat::detail::cases
