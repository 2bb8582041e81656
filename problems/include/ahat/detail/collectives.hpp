#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "ahat/detail/checks.hpp"
#include "ahat/detail/function_ref.hpp"
#include "ahat/detail/ranks.hpp"
#include "ahat/vector.hpp"

// Collective operations for what is divided irregularly, as a mesh is. They allocate.

namespace ahat::detail {

/// Doubles on their way to another rank. They hold whole numbers up to 2⁵³ exactly.
using Packet = std::vector<double>;

/// Sends out[r] to rank r, and returns what each rank has sent to this one.
std::vector<Packet> all_to_all(const Ranks& ranks, std::vector<Packet> out);

/// Returns pack(r) on each rank r. Only the first rank calls `pack`, for one rank at a time.
Packet scatter_packets(const Ranks& ranks, FunctionRef<Packet(int rank)> pack);

/// True on just one rank: the first of those with the least value.
bool has_least(const Ranks& ranks, double value);

/// Each rank's local range of the first one's values.
template <StateScalar Scalar>
Vector<Scalar> scatter_values(const Ranks& ranks, const Vector<Scalar>& whole, std::size_t total) {
  constexpr std::size_t parts = std::is_same_v<Scalar, double> ? 1 : 2;
  const Packet own = scatter_packets(ranks, [&](int rank) {
    const LocalRange range = ranks.local_range(total, rank).times(parts);
    return Packet(doubles(whole.data()) + range.first, doubles(whole.data()) + range.end());
  });
  Vector<Scalar> values(own.size() / parts);
  std::ranges::copy(own, doubles(values.data()));
  return values;
}

/// The reverse. It is empty on all ranks but the first.
template <StateScalar Scalar>
Vector<Scalar> gather_values(const Ranks& ranks, const ConstVectorRef<Scalar>& own,
                             std::size_t total) {
  std::vector<Packet> out(ranks.size());
  out.front().assign(doubles(own.data()), doubles(own.data() + own.size()));
  Vector<Scalar> whole(ranks.is_first() ? total : 0);
  double* next = doubles(whole.data());
  for (const Packet& part : all_to_all(ranks, std::move(out))) {
    next = std::ranges::copy(part, next).out;
  }
  return whole;
}

}  // namespace ahat::detail
