#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <span>
#include <string>
#include <type_traits>
#include <utility>

#include "ahat/detail/fields.hpp"
#include "ahat/detail/signature.hpp"

namespace ahat::detail {

// Callables that take the values of all fields at a point as a span, and then some reals.

template <class F, class Scalar, class State, std::size_t... k>
constexpr bool takes_fields(std::index_sequence<k...>) {
  return std::is_invocable_r_v<Scalar, const F&, std::span<const State>, Argument<k>...>;
}

/// The number of reals that F takes after the fields to make a Scalar, or −1.
template <class F, class Scalar, class State, int reals = 0>
constexpr int reals_after_fields() {
  if constexpr (reals == max_arity) {
    return -1;
  } else if constexpr (takes_fields<F, Scalar, State>(std::make_index_sequence<reals>{})) {
    return reals;
  } else {
    return reals_after_fields<F, Scalar, State, reals + 1>();
  }
}

/// All but the code of such a function, for fields of so many parts. Throws InputError unless the
/// coefficient `name` may take these arguments.
BlockFunction function_of_fields(const Signature& signature, int parts, int reals,
                                 const std::string& name);

template <class Scalar, class State, class F, std::size_t... k>
BlockFunction bind_to_fields(const F& f, const Signature& signature, const std::string& name,
                             std::index_sequence<k...>) {
  constexpr int parts = parts_of<State>;
  BlockFunction code = function_of_fields(signature, parts, sizeof...(k), name);
  code.call = [f, m = static_cast<std::size_t>(signature.components())](
                  std::size_t count, const double* const* args, double* re, double* im) {
    std::array<State, max_components> u{};
    for (std::size_t j = 0; j < count; ++j) {
      for (std::size_t c = 0; c < m; ++c) {
        u[c] = args[c * parts][j];
        if constexpr (parts == 2) u[c].imag(args[c * parts + 1][j]);
      }
      const Scalar value = f(std::span<const State>(u.data(), m), args[m * parts + k][j]...);
      re[j] = std::real(value);
      if (im != nullptr) im[j] = std::imag(value);
    }
  };
  return code;
}

}  // namespace ahat::detail
