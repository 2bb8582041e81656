#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "ahat/detail/block_function.hpp"

#include "formula/expression_graph.hpp"
#include "fourier_symbol.hpp"

namespace ahat::detail {

/// A part of a formula that needs the values at other points, such as dx(u^2) or integral(rho).
struct FieldOperation {
  enum class Kind {
    derivative,
    laplacian,
    filter,
    integral,
    maximum,
    minimum,
    at,
    uniform_noise,
    normal_noise,
  };

  Kind kind;
  std::string name;  ///< as the formula spells it

  formula::ExpressionGraph operand_graph;
  BlockFunction operand{};  ///< the constant 0 for noise
  int parts = 1;            ///< of the result

  int axis = 0;                           ///< of a derivative
  std::optional<FourierSymbol> symbol{};  ///< of a filter
  std::array<double, 3> place{};          ///< of `at`
  std::uint64_t seed = 0;                 ///< of noise
  int draw = 0;                           ///< the number of calls for noise before this one

  int operand_parts() const { return operand_graph.parts(); }
  bool is_noise() const { return kind == Kind::uniform_noise || kind == Kind::normal_noise; }
  bool is_extremum() const { return kind == Kind::maximum || kind == Kind::minimum; }

  /// Whether the result is one number.
  bool is_reduction() const { return kind == Kind::integral || kind == Kind::at || is_extremum(); }
};

}  // namespace ahat::detail
