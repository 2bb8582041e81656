#pragma once

#include <span>
#include <string>
#include <string_view>

#include "ahat/detail/block_function.hpp"

namespace ahat::detail {

/// What a coefficient may depend on.
struct Signature {
  /// "u" if it may depend on real fields, and "rho" if on complex ones. That is also what a
  /// callable of single values takes first.
  std::string_view state{};
  int dimension = 0;
  bool time = false;

  /// Whether it is evaluated at all points at once, and so may use derivatives, filters, reductions
  /// and random numbers.
  bool whole_fields = false;

  std::span<const std::string> fields{};  ///< their names; if there are none, the one field is u
  int own = 0;                            ///< the field that it belongs to, or −1 for none

  /// Whether it is a symbol, whose coordinates are those of the wave vector.
  bool is_symbol = false;

  int components() const { return fields.empty() ? 1 : static_cast<int>(fields.size()); }
  int parts() const { return state == "rho" ? 2 : 1; }

  /// The u or rho of its own field.
  Input own_state() const {
    return {parts() == 2 ? Input::Kind::density : Input::Kind::field, own};
  }
};

}  // namespace ahat::detail
