#include "store/state_file.hpp"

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

void write_state(const std::filesystem::path& path, const CaseDomain& space, Element element,
                 std::span<const double> values) {
  const std::string header = npy_header(space.shape(), element == Element::complex);
  const std::uint64_t row_bytes = size_of(space.shape()) / space.rows().total * size_of(element);
  AtomicFile target(path, space.ranks());
  if (space.ranks().is_first()) RawFile(target.path(), Access::create).write(0, header);
  space.ranks().barrier();
  {
    RawFile file(target.path(), Access::update);
    file.write(header.size() + space.rows().first * row_bytes,
               {reinterpret_cast<const char*>(values.data()), values.size_bytes()});
    file.sync();
  }
  target.commit();
}

}  // namespace ahat::detail::cases
