#include "transform/row_fourier.hpp"

#include <algorithm>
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

/// Filters across the lanes of those slices of a block that `lines` numbers.
template <int lanes>
void filter_block(Lines<lanes> lines, Slice* x, const Slice* twiddles, Factors factors) {
  using Z = ComplexPack<lanes>;
  x += lines.first;
  twiddles += lines.first;
  Block<lanes> z;
  unroll<pencil_lines / lanes>([&](auto part) {
    const Lines<lanes> from{part * lanes};
    transpose_square<lanes>([&](auto i) { return from.load(twiddles[i]) * from.load(x[i]); },
                            [&](auto b, const Z& column) { z[from.first + b] = column; });
  });
  butterfly(z);
  unroll<pencil_lines>([&](auto k) {
    z[k] = exchange_parts(Z::load(factors.re, factors.im, k * pencil_lines + lines.first) * z[k]);
  });
  butterfly(z);
  unroll<pencil_lines / lanes>([&](auto part) {
    const Lines<lanes> to{part * lanes};
    transpose_square<lanes>(
        [&](auto b) { return z[to.first + b]; },
        [&](auto i, const Z& row) { to.store(exchange_parts(to.load(twiddles[i]) * row), x[i]); });
  });
}

}  // namespace

RowFourier::RowFourier(std::size_t points)
    : along_(points / pencil_lines),
      twiddles_((points + block_points - 1) / block_points * pencil_lines) {
  for (std::size_t place = 0; place < slices(); ++place) {
    for (std::size_t b = 0; b < pencil_lines; ++b) {
      twiddles_[place].set(b, root_of_unity(along_.mode_at(place) * b, points));
    }
  }
}

std::size_t RowFourier::mode_at(std::size_t place) const {
  const std::size_t slice = place / pencil_lines;
  const std::size_t across = slice % pencil_lines;
  const std::size_t along = std::min(slice - across + place % pencil_lines, slices() - 1);
  return along_.mode_at(along) + slices() * across;
}

void RowFourier::filter(Slice* points, std::size_t count, FactorSource factors) const {
  if (slices() == twiddles_.size()) {
    return along_.around({points}, count, [&](std::size_t first, std::size_t length) {
      filter_across(points, first, length, factors);
    });
  }
  for (Slice* x = points; x < points + count * twiddles_.size(); x += twiddles_.size()) {
    along_.forward({x}, nullptr);
    filter_across(x, 0, twiddles_.size(), factors);
    along_.backward({x}, nullptr);
  }
}

void RowFourier::filter_across(Slice* points, std::size_t first, std::size_t length,
                               FactorSource factors) const {
  for (const std::size_t end = first + length; first < end;) {
    const std::size_t start = first % twiddles_.size();
    const std::size_t count =
        std::min({end - first, twiddles_.size() - start, most_factors / pencil_lines});
    for_lines([count, x = points + first, w = &twiddles_[start],
               f = factors(start * pencil_lines, count * pencil_lines)](auto lines) {
      for (std::size_t j = 0; j < count; j += pencil_lines) {
        filter_block(lines, x + j, w + j, f.from(j * pencil_lines));
      }
    });
    first += count;
  }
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
