#include "transform/mixed_radix.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <type_traits>
#include <utility>

namespace ahat::detail {
namespace {

using Stage = MixedRadix::Stage;

/// The length on which to run the next stages: the whole, once it fits in the first-level cache.
std::size_t part_after(const Stage& stage, std::size_t length) {
  constexpr std::size_t cached_length = 256;
  return length > cached_length ? stage.span : length;
}

enum class Direction { forward, backward };

constexpr std::size_t odd_part(std::size_t n) { return n >> std::countr_zero(n); }

/// The odd primes, and then the power of two in as few factors as there can be, the eights last.
/// A stage costs about the same at any small radix, so a 2 and a 3 make one.
std::vector<std::size_t> radices_of(std::size_t n) {
  std::vector<std::size_t> radices;
  for (const std::size_t radix : {8, 4, 2}) {
    for (; n % radix == 0; n /= radix) radices.push_back(radix);
  }
  for (std::size_t p = 3; p <= MixedRadix::largest_radix; p += 2) {
    for (; n % p == 0; n /= p) radices.push_back(p);
  }
  if (n > 1) radices.push_back(n);
  const auto two = std::ranges::find(radices, 2);
  if (two != radices.end() && two + 1 != radices.end() && two[1] == 3) *radices.erase(two) = 6;
  std::ranges::reverse(radices);
  return radices;
}

/// Calls put(k, result) with the transform of get(j). A radix with an odd and an even factor takes
/// Good's prime-factor algorithm, which has no twiddles.
template <class Z, std::size_t n, class Get, class Put>
void transform(Radix<n> /*radix*/, const std::complex<double>* roots, Z* /*room*/, const Get& get,
               const Put& put) {
  constexpr std::size_t odd = odd_part(n);
  constexpr std::size_t even = n / odd;
  std::array<std::array<Z, even>, odd> z;
  unroll<odd>([&](auto b) {
    unroll<even>([&](auto a) { z[b][a] = get((odd * a + even * b) % n); });
    butterfly(z[b]);
  });
  unroll<even>([&](auto a) {
    if constexpr (odd == 1) {
      put(a, z[0][a]);
    } else {
      // The mode that is a modulo `even` and b modulo `odd`.
      const auto mode = [&](std::size_t b) { return b + odd * ((a + n - b) * odd % even); };
      std::array<Z, odd> pairs;
      odd_butterfly(
          Radix<odd>{}, roots, pairs.data(), [&](std::size_t b) { return z[b][a]; },
          [&](std::size_t b, const Z& result) { put(mode(b), result); });
    }
  });
}

template <class Z, class Get, class Put>
void transform(std::size_t radix, const std::complex<double>* roots, Z* room, const Get& get,
               const Put& put) {
  odd_butterfly(radix, roots, room, get, put);
}

/// One stage over `length` points.
template <Direction direction, class Length>
void run_stage(Length radix, const Stage& stage, Pencil x, std::size_t length) {
  for_lines([=, span = stage.span, roots = stage.roots.data(),
             twiddles = stage.twiddles.data()]<int lanes>(Lines<lanes> lines) {
    using Z = ComplexPack<lanes>;
    constexpr bool forward = direction == Direction::forward;
    const auto oriented = [](const Z& z) { return forward ? z : exchange_parts(z); };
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
    case 6:
      return run(Radix<6>{});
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

MixedRadix::MixedRadix(std::size_t points) : Transform(points) {
  std::size_t block = points;
  for (const std::size_t radix : radices_of(points)) {
    Stage stage{radix, block / radix, {}, {}};
    const std::size_t odd = odd_part(radix);
    for (std::size_t k = 0; k < odd; ++k) stage.roots.push_back(root_of_unity(k, odd));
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
    mode += place / stage.span * (points() / (stage.radix * stage.span));
    place %= stage.span;
  }
  return mode;
}

void MixedRadix::filter(Pencil x, const Multiplier& multiplier, Slice* /*work*/) const {
  multiplier.visit([&](const auto& factor) { convolve(x, factor); });
}

void MixedRadix::filter(Pencil x, const ProductFactors& factors, Slice* /*work*/) const {
  convolve(x, factors);
}

void MixedRadix::filter(Pencil x, ModeFactors factors, Slice* /*work*/,
                        const Slice* upcoming) const {
  convolve(x, shared_factor(factors, upcoming));
}

void MixedRadix::forward(Pencil x, std::size_t length, Stages stages) {
  if (stages.empty()) return;
  run_stage<Direction::forward>(stages[0], x, length);
  const std::size_t part = part_after(stages[0], length);
  for (std::size_t j = 0; j < length; j += part) forward(x.from(j), part, stages.subspan(1));
}

void MixedRadix::backward(Pencil x, std::size_t length, Stages stages) {
  if (stages.empty()) return;
  const std::size_t part = part_after(stages[0], length);
  for (std::size_t j = 0; j < length; j += part) backward(x.from(j), part, stages.subspan(1));
  run_stage<Direction::backward>(stages[0], x, length);
}

void MixedRadix::around(Pencil x, std::size_t place, std::size_t length, Stages stages,
                        Centre centre) {
  if (stages.empty()) return centre(place, length);
  run_stage<Direction::forward>(stages[0], x.from(place), length);
  const std::size_t part = part_after(stages[0], length);
  for (std::size_t j = 0; j < length; j += part)
    around(x, place + j, part, stages.subspan(1), centre);
  run_stage<Direction::backward>(stages[0], x.from(place), length);
}

}  // namespace ahat::detail
