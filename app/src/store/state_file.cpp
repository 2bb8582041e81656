#include "store/state_file.hpp"

#include "io/write_file.hpp"
#include "store/draft.hpp"

namespace ahat::app {

Slab own_slab(const Space& space) {
  Slab slab = Slab::whole(space.shape());
  slab.start.front() = space.rows().first;
  slab.count.front() = space.rows().count;
  return slab;
}

Shape with_time(std::uint64_t time, Shape state) {
  state.insert(state.begin(), time);
  return state;
}

void write_state(const std::filesystem::path& path, const Space& space, Element element,
                 std::span<const double> values) {
  const std::string header = npy_header(space.shape(), element == Element::complex);
  const std::uint64_t row_bytes = size_of(space.shape()) / space.rows().total * size_of(element);
  Draft draft(path, space.ranks());
  if (space.ranks().is_first()) RawFile(draft.path(), Access::create).write(0, header);
  space.ranks().meet();
  {
    RawFile file(draft.path(), Access::update);
    file.write(header.size() + space.rows().first * row_bytes, bytes_of(values));
    file.sync();
  }
  draft.commit();
}

}  // namespace ahat::app
