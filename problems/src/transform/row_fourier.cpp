#include "transform/row_fourier.hpp"

#include <array>

#include "transform/butterflies.hpp"
#include "transform/transpose.hpp"

namespace ahat::detail {
namespace {

/// Calls put(j, column j) for the square whose rows are get(i).
template <int lanes, class Get, class Put>
void transpose_square(const Get& get, const Put& put) {
  std::array<Pack<lanes>, lanes> re;
  std::array<Pack<lanes>, lanes> im;
  unroll<lanes>([&](auto i) {
    const ComplexPack<lanes> z = get(i);
    re[i] = z.re;
    im[i] = z.im;
  });
  transpose<lanes>(re);
  transpose<lanes>(im);
  unroll<lanes>([&](auto j) { put(j, ComplexPack<lanes>{re[j], im[j]}); });
}

template <int lanes>
using Block = std::array<ComplexPack<lanes>, pencil_lines>;

/// Calls body(lines, first slice, its twiddles) for each block of eight slices.
template <class Body>
void for_blocks(const std::vector<Slice>& twiddles, std::size_t count, const Body& body) {
  for_lines([=, w = twiddles.data(), slices = twiddles.size()](auto lines) {
    for (std::size_t line = 0; line < count; ++line) {
      for (std::size_t j = 0; j < slices; j += pencil_lines) body(lines, line * slices + j, w + j);
    }
  });
}

}  // namespace

RowFourier::RowFourier(std::size_t points) : along_(points / pencil_lines), twiddles_(slices()) {
  for (std::size_t place = 0; place < slices(); ++place) {
    for (std::size_t b = 0; b < pencil_lines; ++b) {
      twiddles_[place].set(b, root_of_unity(along_.mode_at(place) * b, points));
    }
  }
}

std::size_t RowFourier::mode_at(std::size_t place) const {
  const std::size_t slice = place / pencil_lines;
  const std::size_t across = slice % pencil_lines;
  return along_.mode_at(slice - across + place % pencil_lines) + slices() * across;
}

// The two passes in each direction would fit in one, but that is too long for a processor to
// overlap with the next block's, and slower.

void RowFourier::forward(Slice* points, std::size_t count, Pencil modes) const {
  along_.forward_but_last({points}, count);
  for_blocks(twiddles_, count, [=]<int lanes>(Lines<lanes> lines, std::size_t j, const Slice* w) {
    Block<lanes> z;
    unroll<pencil_lines>([&](auto a) { z[a] = lines.load(points[j + a]); });
    butterfly(z);
    unroll<pencil_lines>([&](auto k) { lines.store(lines.load(w[k]) * z[k], points[j + k]); });
  });
  for_blocks(twiddles_, count, [=]<int lanes>(Lines<lanes> lines, std::size_t j, const Slice*) {
    Block<lanes> z;
    unroll<pencil_lines / lanes>([&](auto part) {
      const Lines<lanes> from{part * lanes};
      transpose_square<lanes>([&](auto i) { return from.load(points[j + lines.first + i]); },
                              [&](auto b, const auto& column) { z[from.first + b] = column; });
    });
    butterfly(z);
    const Pencil to = modes.from(j);
    unroll<pencil_lines>([&](auto k) { lines.store(z[k], to[k]); });
  });
}

void RowFourier::backward(Pencil modes, std::size_t count, Slice* points) const {
  for_blocks(twiddles_, count, [=]<int lanes>(Lines<lanes> lines, std::size_t j, const Slice*) {
    Block<lanes> z;
    const Pencil from = modes.from(j);
    unroll<pencil_lines>([&](auto k) { z[k] = exchange_parts(lines.load(from[k])); });
    butterfly(z);
    unroll<pencil_lines / lanes>([&](auto part) {
      const Lines<lanes> to{part * lanes};
      transpose_square<lanes>(
          [&](auto b) { return z[to.first + b]; },
          [&](auto i, const auto& row) { to.store(row, points[j + lines.first + i]); });
    });
  });
  for_blocks(twiddles_, count, [=]<int lanes>(Lines<lanes> lines, std::size_t j, const Slice* w) {
    Block<lanes> z;
    unroll<pencil_lines>([&](auto k) { z[k] = lines.load(w[k]) * lines.load(points[j + k]); });
    butterfly(z);
    unroll<pencil_lines>([&](auto a) { lines.store(exchange_parts(z[a]), points[j + a]); });
  });
  along_.backward_but_last({points}, count);
}

}  // namespace ahat::detail
