#pragma once

#include <cmath>
#include <cstdint>

#include "formula/behaviour.hpp"
#include "formula/vector_math.hpp"

namespace ahat::detail::formula {

/// What a formula comes down to: operations on up to three reals a, b and c.
enum class Operation : std::uint8_t {
  constant,
  variable,
  copy,
  negate,
  abs,
  sqrt,
  exp,
  log,
  sin,
  cos,
  add,
  subtract,
  multiply,
  divide,
  min,
  max,
  less,
  less_equal,
  equal,
  select,             ///< a ? b : c
  multiply_add,       ///< ab + c
  multiply_subtract,  ///< ab − c
  subtract_product,   ///< c − ab
  sum_times,          ///< (a + b) c
  difference_times,   ///< (a − b) c
  product_times,      ///< (ab) c
  call,               ///< routine(a, b)
};

/// Calls use(f), where f(a, b, c) carries out the operation. Both the folding of constants and the
/// machine's loops come from here. As in NumPy, min and max pass a NaN on.
template <class Use>
auto with_meaning(Operation operation, const Routine* routine, const Use& use) {
  using enum Operation;
  using D = double;
  switch (operation) {  // clang-format off
    case negate:            return use([](D a, D, D) { return -a; });
    case abs:               return use([](D a, D, D) { return std::abs(a); });
    case sqrt:              return use([](D a, D, D) { return std::sqrt(a); });
    case exp:               return use([](D a, D, D) { return std::exp(a); });
    case log:               return use([](D a, D, D) { return std::log(a); });
    case sin:               return use([](D a, D, D) { return std::sin(a); });
    case cos:               return use([](D a, D, D) { return std::cos(a); });
    case add:               return use([](D a, D b, D) { return a + b; });
    case subtract:          return use([](D a, D b, D) { return a - b; });
    case multiply:          return use([](D a, D b, D) { return a * b; });
    case divide:            return use([](D a, D b, D) { return a / b; });
    case min:               return use([](D a, D b, D) { return a < b || std::isnan(a) ? a : b; });
    case max:               return use([](D a, D b, D) { return a > b || std::isnan(a) ? a : b; });
    case less:              return use([](D a, D b, D) { return a < b ? 1.0 : 0.0; });
    case less_equal:        return use([](D a, D b, D) { return a <= b ? 1.0 : 0.0; });
    case equal:             return use([](D a, D b, D) { return a == b ? 1.0 : 0.0; });
    case select:            return use([](D a, D b, D c) { return a != 0 ? b : c; });
    case multiply_add:      return use([](D a, D b, D c) { return a * b + c; });
    case multiply_subtract: return use([](D a, D b, D c) { return a * b - c; });
    case subtract_product:  return use([](D a, D b, D c) { return c - a * b; });
    case sum_times:         return use([](D a, D b, D c) { return (a + b) * c; });
    case difference_times:  return use([](D a, D b, D c) { return (a - b) * c; });
    case product_times:     return use([](D a, D b, D c) { return (a * b) * c; });
    case call:              return use([f = routine->value](D a, D b, D) { return f(a, b); });
    default:                return use([](D a, D, D) { return a; });
  }  // clang-format on
}

}  // namespace ahat::detail::formula
