#pragma once

#include <array>
#include <cstdint>

#include "formula/interval.hpp"

namespace ahat::detail::formula {

/// How a smooth operation can turn a slow change of an operand into a fast one of its result.
enum class Response : std::uint8_t {
  mild,         ///< it cannot: sums and products
  periodic,     ///< sin
  exponential,  ///< exp
  sigmoid,      ///< tanh and sech, which turn near 0 and have exponential tails
  algebraic,    ///< atan, which turns near 0 and has algebraic tails
  reciprocal,   ///< the divisor of a quotient
  singular,     ///< roots and logarithms, whose slope is unbounded at 0
  radial,       ///< hypot and arg, whose slope changes fast near the origin of both operands
  power,        ///< the base of a power
};

/// What an operation on a and b does over ranges of them.
struct Behaviour {
  using Extension = interval::Range (*)(interval::Range a, interval::Range b);

  Extension enclose = nullptr;
  std::array<Response, 2> responses{};

  /// For an operation with jumps or kinks, this encloses the index of its smooth branch.
  Extension branch = nullptr;

  /// Whether it has a cusp also where an operand only touches the end of a branch, as √(t²) has.
  bool has_cusps = false;

  bool has_poles = false;

  /// Whether it is constant on each branch, as comparisons, floor, ceil and sign are.
  bool is_step = false;
};

/// A function that is called a value at a time. One of a single argument ignores the second.
struct Routine {
  double (*value)(double, double);
  Behaviour behaviour;
};

// Branches that several operations share.

inline interval::Range branch_of_sign(interval::Range a, interval::Range /*b*/) {
  return order(a, 0);
}

/// The plane of a + ib is cut along the negative real axis.
inline interval::Range branch_of_angle(interval::Range a, interval::Range b) {
  if (a.lo > 0) return 0;
  return a.contains(0) && b.contains(0) ? interval::Range(0, 1) : less(b, 0);
}

}  // namespace ahat::detail::formula
