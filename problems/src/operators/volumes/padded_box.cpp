#include "operators/volumes/padded_box.hpp"

#include <span>

#include "operators/box/box.hpp"

namespace ahat::detail {
namespace {

Layout layout_of_array(std::size_t length, const Ranks& ranks, int threads) {
  return {ranks, {0, length, length}, std::min(threads, box_threads(length))};
}

}  // namespace

PaddedBox::PaddedBox(Indices sizes, std::array<bool, 3> periodic, const Ranks& ranks, int threads)
    : sizes_(sizes), periodic_(periodic), tiles_(layout_of_array(lay_out(ranks), ranks, threads)) {}

std::size_t PaddedBox::lay_out(const Ranks& ranks) {
  std::size_t length = 1;
  for (int axis = 3; axis-- > 0;) {
    if (sizes_[axis] == 1 && (axis > 0 || ranks.size() == 1)) continue;
    strides_[axis] = length;
    length *= sizes_[axis] + 2;
  }
  return length;
}

void PaddedBox::fill_ghosts(double* values) const {
  const bool is_divided = ranks().size() > 1;
  if (is_divided) exchange_layers(values);
  for (int axis = is_divided ? 1 : 0; axis < 3; ++axis) {
    const std::size_t stride = strides_[axis];
    if (!periodic_[axis] || stride == 0) continue;
    const std::size_t span = sizes_[axis] * stride;
    for (std::size_t first = 0; first < tiles_.points(); first += span + 2 * stride) {
      std::copy_n(values + first + span, stride, values + first);
      std::copy_n(values + first + stride, stride, values + first + stride + span);
    }
  }
}

/// Two ranks on a ring are each other's neighbour twice, and rely on the order of the messages.
void PaddedBox::exchange_layers(double* values) const {
  const int rank = ranks().rank();
  const int count = ranks().size();
  const auto layer = [&](std::size_t k) {
    return std::span(values + k * strides_[0], strides_[0]);
  };
  const bool has_lower = periodic_[0] || rank > 0;
  const bool has_upper = periodic_[0] || rank + 1 < count;
  const int lower = (rank + count - 1) % count;
  const int upper = (rank + 1) % count;
  const std::array<Message, 2> out{{{lower, layer(1)}, {upper, layer(sizes_[0])}}};
  const std::array<Message, 2> in{{{upper, layer(sizes_[0] + 1)}, {lower, layer(0)}}};
  const std::size_t messages = (has_lower ? 1 : 0) + (has_upper ? 1 : 0);
  ranks().exchange(std::span(out).subspan(has_lower ? 0 : 1, messages),
                   std::span(in).subspan(has_upper ? 0 : 1, messages));
}

}  // namespace ahat::detail
