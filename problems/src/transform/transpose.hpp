#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "transform/pencil.hpp"

namespace ahat::detail {

/// Exchanges the odd runs of `run` lanes in a with the even ones in b.
template <int run, class P, int... lane>
void exchange_runs(P& a, P& b, std::integer_sequence<int, lane...>) {
  constexpr int lanes = sizeof...(lane);
  const P low = __builtin_shufflevector(a, b, ((lane & run) != 0 ? lanes + lane - run : lane)...);
  b = __builtin_shufflevector(a, b, ((lane & run) != 0 ? lanes + lane : lane + run)...);
  a = low;
}

template <int lanes, int run = 1>
void transpose(std::array<Pack<lanes>, lanes>& rows) {
#pragma GCC unroll 8
  for (int i = 0; i < lanes; ++i) {
    if ((i & run) != 0) continue;
    exchange_runs<run>(rows[i], rows[i + run], std::make_integer_sequence<int, lanes>{});
  }
  if constexpr (2 * run < lanes) transpose<lanes, 2 * run>(rows);
}

/// to(j)[i] = from(i)[j], for i and j below pencil_lines. Later rows and earlier columns are
/// written last, so a row that runs over into the next does no harm.
template <int lanes, class From, class To>
void transpose(Width<lanes>, const From& from, const To& to) {
  std::array<Pack<lanes>, lanes> block;
#pragma GCC unroll 4
  for (int i = pencil_lines - lanes; i >= 0; i -= lanes) {
#pragma GCC unroll 4
    for (std::size_t j = 0; j < pencil_lines; j += lanes) {
#pragma GCC unroll 8
      for (int k = 0; k < lanes; ++k) block[k] = load_unaligned<lanes>(from(i + k) + j);
      transpose<lanes>(block);
#pragma GCC unroll 8
      for (int k = 0; k < lanes; ++k) store_unaligned(block[k], to(j + k) + i);
    }
  }
}

}  // namespace ahat::detail
