#include "transform/mixed_radix.hpp"

#include <algorithm>
#include <array>
#include <type_traits>
#include <utility>

#include "transform/butterflies.hpp"

namespace ahat::detail {
namespace {

using Stage = MixedRadix::Stage;

/// A block of this many slices stays in the first-level cache through all its stages.
constexpr std::size_t cached_length = 256;

enum class Direction { forward, backward };

template <std::size_t n>
using Radix = std::integral_constant<std::size_t, n>;

/// The odd primes, and then the power of two in as few factors as there can be.
std::vector<std::size_t> radices_of(std::size_t n) {
  std::vector<std::size_t> radices;
  for (std::size_t p = 3; p <= MixedRadix::largest_radix; p += 2) {
    for (; n % p == 0; n /= p) radices.push_back(p);
  }
  std::ranges::reverse(radices);
  for (; n % 8 == 0 && n != 16; n /= 8) radices.push_back(8);
  for (; n % 4 == 0; n /= 4) radices.push_back(4);
  for (; n % 2 == 0; n /= 2) radices.push_back(2);
  if (n > 1) radices.push_back(n);
  return radices;
}

/// Calls put(k, result) with the transform of get(j).
template <class Z, std::size_t n, class Get, class Put>
void transform(Radix<n> radix, const std::complex<double>* roots, Z* /*room*/, const Get& get,
               const Put& put) {
  std::array<Z, n> z;
  if constexpr (n % 2 == 1) {
    odd_butterfly(radix, roots, z.data(), get, put);
  } else {
#pragma GCC unroll 16
    for (std::size_t j = 0; j < n; ++j) z[j] = get(j);
    butterfly(z);
#pragma GCC unroll 16
    for (std::size_t k = 0; k < n; ++k) put(k, z[k]);
  }
}

template <class Z, class Get, class Put>
void transform(std::size_t radix, const std::complex<double>* roots, Z* room, const Get& get,
               const Put& put) {
  odd_butterfly(radix, roots, room, get, put);
}

/// One stage over `length` points. Going backward conjugates every factor, which is the same as
/// exchanging the real and imaginary parts of the data.
template <Direction direction, class Length>
void run_stage(Length radix, const Stage& stage, Pencil x, std::size_t length) {
  for_lines([=, span = stage.span, roots = stage.roots.data(),
             twiddles = stage.twiddles.data()]<int lanes>(Lines<lanes> lines) {
    using Z = ComplexPack<lanes>;
    constexpr bool forward = direction == Direction::forward;
    const auto oriented = [](const Z& z) { return forward ? z : Z{z.im, z.re}; };
    std::array<Z, std::is_integral_v<Length> ? MixedRadix::largest_radix : 1> room;
    const auto combine = [&](Pencil legs, const auto& twiddle) {
      transform(
          radix, roots, room.data(),
          [&](std::size_t j) {
            const Z z = oriented(lines.load(legs[j]));
            return forward || j == 0 ? z : twiddle(j, z);
          },
          [&](std::size_t k, const Z& z) {
            lines.store(oriented(forward && k > 0 ? twiddle(k, z) : z), legs[k]);
          });
    };
    for (std::size_t block = 0; block < length; block += radix * span) {
      combine({&x[block], span * x.stride}, [](std::size_t, const Z& z) { return z; });
      for (std::size_t j = 1; j < span; ++j) {
        const std::complex<double>* const w = twiddles + j * (radix - 1);
        combine({&x[block + j], span * x.stride},
                [w](std::size_t k, const Z& z) { return w[k - 1] * z; });
      }
    }
  });
}

template <Direction direction>
void run_stage(const Stage& stage, Pencil x, std::size_t length) {
  const auto run = [&](auto radix) { run_stage<direction>(radix, stage, x, length); };
  switch (stage.radix) {
    case 2:
      return run(Radix<2>{});
    case 3:
      return run(Radix<3>{});
    case 4:
      return run(Radix<4>{});
    case 5:
      return run(Radix<5>{});
    case 7:
      return run(Radix<7>{});
    case 8:
      return run(Radix<8>{});
    default:
      return run(stage.radix);
  }
}

}  // namespace

bool MixedRadix::takes(std::size_t points) {
  return std::ranges::all_of(radices_of(points), [](std::size_t r) { return r <= largest_radix; });
}

MixedRadix::MixedRadix(std::size_t points) : points_(points) {
  std::size_t block = points;
  for (const std::size_t radix : radices_of(points)) {
    Stage stage{radix, block / radix, {}, {}};
    for (std::size_t k = 0; k < radix; ++k) stage.roots.push_back(root_of_unity(k, radix));
    for (std::size_t j = 0; j < stage.span; ++j) {
      for (std::size_t k = 1; k < radix; ++k) stage.twiddles.push_back(root_of_unity(j * k, block));
    }
    block = stage.span;
    stages_.push_back(std::move(stage));
  }
}

/// The digits of the place, reversed.
std::size_t MixedRadix::mode_at(std::size_t place) const {
  std::size_t mode = 0;
  for (const Stage& stage : stages_) {
    mode += place / stage.span * (points_ / (stage.radix * stage.span));
    place %= stage.span;
  }
  return mode;
}

void MixedRadix::forward(Pencil x, std::size_t first, std::size_t length) const {
  if (first == stages_.size()) return;
  run_stage<Direction::forward>(stages_[first], x, length);
  const std::size_t part = length > cached_length ? stages_[first].span : length;
  for (std::size_t j = 0; j < length; j += part) forward(x.from(j), first + 1, part);
}

void MixedRadix::backward(Pencil x, std::size_t first, std::size_t length) const {
  if (first == stages_.size()) return;
  const std::size_t part = length > cached_length ? stages_[first].span : length;
  for (std::size_t j = 0; j < length; j += part) backward(x.from(j), first + 1, part);
  run_stage<Direction::backward>(stages_[first], x, length);
}

}  // namespace ahat::detail
