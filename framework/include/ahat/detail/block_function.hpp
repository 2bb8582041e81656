#pragma once

#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "ahat/detail/dispatch.hpp"

namespace ahat::detail {

/// The most arguments that a callable of single values takes: u, x, y, z, t.
inline constexpr int max_arity = 5;

/// The most inputs of a function, which leaves room for 48 operations beside all parts of 16
/// fields.
inline constexpr int max_inputs = 96;

/// The inputs are followed by three coordinates and the time.
inline constexpr int max_arguments = max_inputs + 4;

class FunctionAnalysis;
struct FieldOperation;

/// A real argument of a function that is neither a coordinate nor the time.
struct Input {
  enum class Kind {
    field,      ///< a part of one component of the state
    density,    ///< the squared modulus of one
    operation,  ///< a part of the result of an operation on whole fields, such as a derivative
  };

  Kind kind = Kind::field;
  int component = 0;
  int part = 0;
  std::shared_ptr<const FieldOperation> operation{};

  bool operator==(const Input&) const = default;
};

/// What a function depends on, also through its operations. Its arguments are the inputs, then
/// perhaps all the coordinates, and then perhaps the time.
struct FunctionForm {
  std::vector<Input> inputs{};
  double degree = HUGE_VAL;  ///< as a polynomial in the state, and infinite if it may be none
  bool uses_time = false;
  bool is_uniform = false;  ///< whether it surely has the same value at all points

  bool uses_state() const { return degree > 0; }
};

/// A function of `arity` reals, evaluated at a block of points a call.
struct BlockFunction {
  int arity = 0;
  /// Sets re[j] + i·im[j] = f(args[0][j], …) for j < count, a multiple of tile_points; `im` is null
  /// for a real function. Must not allocate, and may be called from several threads at once.
  std::function<void(std::size_t count, const double* const* args, double* re, double* im)> call;
  /// What its formula tells about it between the values that it is called at. Null for a callable.
  std::shared_ptr<const FunctionAnalysis> analysis{};

  /// Empty for a callable of single values, whose arguments mean what their place says.
  std::optional<FunctionForm> form{};

  /// Whether it wants all points in one call, in their natural order and without padding. Such a
  /// function has no inputs, and may allocate.
  bool takes_all_points = false;
};

template <std::size_t>
using Argument = double;

template <class F, class Scalar, std::size_t... k>
constexpr bool takes(std::index_sequence<k...>) {
  return std::is_invocable_r_v<Scalar, const F&, Argument<k>...>;
}

/// The number of reals from which F makes a Scalar, or −1.
template <class F, class Scalar, int arity = 1>
constexpr int arity_of() {
  if constexpr (arity > max_arity) {
    return -1;
  } else if constexpr (takes<F, Scalar>(std::make_index_sequence<arity>{})) {
    return arity;
  } else {
    return arity_of<F, Scalar, arity + 1>();
  }
}

/// The fixed length and the restricted pointers let compilers vectorise this loop at -O2.
template <class Scalar, class F, class... Arguments>
void evaluate_tile(const F& f, double* __restrict re, double* __restrict im, Arguments... args) {
  for (std::size_t j = 0; j < tile_points; ++j) {
    const Scalar value = f(args[j]...);
    re[j] = std::real(value);
    if constexpr (!std::is_same_v<Scalar, double>) im[j] = std::imag(value);
  }
}

/// Inlines a callable of single values into a loop over a block.
template <class Scalar, class F, std::size_t... k>
BlockFunction vectorise(F f, std::index_sequence<k...>) {
  return {sizeof...(k),
          [f = std::move(f)](std::size_t count, const double* const* args, double* re, double* im) {
            dispatch([&](auto) {
              for (std::size_t j = 0; j < count; j += tile_points) {
                evaluate_tile<Scalar>(f, re + j, im ? im + j : im, (args[k] + j)...);
              }
            });
          }};
}

}  // namespace ahat::detail
