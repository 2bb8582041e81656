#include "store/state_file.hpp"

#include <algorithm>

#include "store/atomic_file.hpp"

namespace ahat::detail::cases {

Slab own_slab(const CaseDomain& space) {
  Slab slab = Slab::whole(space.shape());
  slab.start.front() = space.rows().first;
  slab.count.front() = space.rows().count;
  return slab;
}

ArrayShape with_time(std::uint64_t time, ArrayShape state) {
  state.insert(state.begin(), time);
  return state;
}

void write_state(const std::filesystem::path& path, const CaseDomain& space,
                 std::size_t named_fields, Element element, std::span<const double> values) {
  ArrayShape shape = space.shape();
  if (named_fields > 0) shape.insert(shape.begin(), named_fields);
  const std::size_t fields = std::max<std::size_t>(named_fields, 1);
  const std::string header = npy_header(shape, element == Element::complex);
  const std::uint64_t row_bytes = size_of(space.shape()) / space.rows().total * size_of(element);
  AtomicFile target(path, space.ranks());
  if (space.ranks().is_first()) RawFile(target.path(), Access::create).write(0, header);
  space.ranks().barrier();
  {
    RawFile file(target.path(), Access::update);
    for (std::size_t c = 0; c < fields; ++c) {
      const std::span<const double> field = part_of(values, c, fields);
      file.write(header.size() + (c * space.rows().total + space.rows().first) * row_bytes,
                 {reinterpret_cast<const char*>(field.data()), field.size_bytes()});
    }
    file.sync();
  }
  target.commit();
}

}  // namespace ahat::detail::cases
