#include "transform/row_fourier.hpp"

#include <algorithm>
#include <array>
#include <span>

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

// The passes over blocks would fit in one, but that is too long for a processor to overlap with the
// next block's, and slower. The backward transform has its parts exchanged until the end of
// twiddle_backward().

/// Calls body(lines, first slice, its twiddles) for each block of eight in `count` runs of slices.
template <class Body>
void for_blocks(std::span<const Slice> twiddles, std::size_t count, const Body& body) {
  for_lines([=, w = twiddles.data(), slices = twiddles.size()](auto lines) {
    for (std::size_t line = 0; line < count; ++line) {
      for (std::size_t j = 0; j < slices; j += pencil_lines) body(lines, line * slices + j, w + j);
    }
  });
}

/// `last_stage` says whether that of the transform along the slices is done here too.
template <bool last_stage>
void twiddle_forward(std::span<const Slice> twiddles, std::size_t count, Slice* x) {
  for_blocks(twiddles, count, [=]<int lanes>(Lines<lanes> lines, std::size_t j, const Slice* w) {
    Block<lanes> z;
    unroll<pencil_lines>([&](auto a) { z[a] = lines.load(x[j + a]); });
    if constexpr (last_stage) butterfly(z);
    unroll<pencil_lines>([&](auto k) { lines.store(lines.load(w[k]) * z[k], x[j + k]); });
  });
}

template <bool last_stage>
void twiddle_backward(std::span<const Slice> twiddles, std::size_t count, Slice* x) {
  for_blocks(twiddles, count, [=]<int lanes>(Lines<lanes> lines, std::size_t j, const Slice* w) {
    Block<lanes> z;
    unroll<pencil_lines>([&](auto k) { z[k] = lines.load(w[k]) * lines.load(x[j + k]); });
    if constexpr (last_stage) butterfly(z);
    unroll<pencil_lines>([&](auto a) { lines.store(exchange_parts(z[a]), x[j + a]); });
  });
}

/// The transforms across the lanes of those slices of a block that `lines` numbers.
template <int lanes>
Block<lanes> forward_across(Lines<lanes> lines, const Slice* block) {
  Block<lanes> z;
  unroll<pencil_lines / lanes>([&](auto part) {
    const Lines<lanes> from{part * lanes};
    transpose_square<lanes>([&](auto i) { return from.load(block[lines.first + i]); },
                            [&](auto b, const auto& column) { z[from.first + b] = column; });
  });
  butterfly(z);
  return z;
}

template <int lanes>
void backward_across(Lines<lanes> lines, Block<lanes>& z, Slice* block) {
  butterfly(z);
  unroll<pencil_lines / lanes>([&](auto part) {
    const Lines<lanes> to{part * lanes};
    transpose_square<lanes>(
        [&](auto b) { return z[to.first + b]; },
        [&](auto i, const auto& row) { to.store(row, block[lines.first + i]); });
  });
}

void multiply_across(std::span<const Slice> twiddles, std::size_t count, Slice* x,
                     ModeFactors factors) {
  for_blocks(twiddles, count, [=]<int lanes>(Lines<lanes> lines, std::size_t j, const Slice* w) {
    const ModeFactors f = factors.from((w - twiddles.data()) * pencil_lines + lines.first);
    Block<lanes> z = forward_across(lines, x + j);
    unroll<pencil_lines>([&](auto k) {
      z[k] = exchange_parts(ComplexPack<lanes>::load(f.re, f.im, k * pencil_lines) * z[k]);
    });
    backward_across(lines, z, x + j);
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
    return along_.around_but_last({points}, count, [&](std::size_t first, std::size_t length) {
      filter_across<true>(points, first, length, factors);
    });
  }
  for (Slice* x = points; x < points + count * twiddles_.size(); x += twiddles_.size()) {
    along_.forward({x}, nullptr);
    filter_across<false>(x, 0, twiddles_.size(), factors);
    along_.backward({x}, nullptr);
  }
}

template <bool last_stage>
void RowFourier::filter_across(Slice* points, std::size_t first, std::size_t length,
                               FactorSource factors) const {
  const std::size_t line = twiddles_.size();
  for (const std::size_t end = first + length; first < end;) {
    const std::size_t start = first % line;
    const std::size_t run = std::min({end - first, line - start, most_factors / pencil_lines});
    const std::size_t count = run == line ? (end - first) / line : 1;  // Short lines go together.
    const std::span twiddles(&twiddles_[start], run);
    Slice* const x = points + first;
    twiddle_forward<last_stage>(twiddles, count, x);
    multiply_across(twiddles, count, x, factors(start * pencil_lines, run * pencil_lines));
    twiddle_backward<last_stage>(twiddles, count, x);
    first += count * run;
  }
}

void RowFourier::forward(Slice* points, std::size_t count, Pencil modes) const {
  along_.forward_but_last({points}, count);
  twiddle_forward<true>(twiddles_, count, points);
  for_blocks(twiddles_, count, [=](auto lines, std::size_t j, const Slice*) {
    const auto z = forward_across(lines, points + j);
    const Pencil to = modes.from(j);
    unroll<pencil_lines>([&](auto k) { lines.store(z[k], to[k]); });
  });
}

void RowFourier::backward(Pencil modes, std::size_t count, Slice* points) const {
  for_blocks(twiddles_, count, [=]<int lanes>(Lines<lanes> lines, std::size_t j, const Slice*) {
    Block<lanes> z;
    const Pencil from = modes.from(j);
    unroll<pencil_lines>([&](auto k) { z[k] = exchange_parts(lines.load(from[k])); });
    backward_across(lines, z, points + j);
  });
  twiddle_backward<true>(twiddles_, count, points);
  along_.backward_but_last({points}, count);
}

}  // namespace ahat::detail
