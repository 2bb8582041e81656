#pragma once

#include <array>
#include <functional>

#include "ahat/detail/fields.hpp"

namespace ahat::detail {

/// Sets each scalar field of `out` to the image of that of `in`, whose padding is zero. It leaves
/// zeros in the padding, has work space of its own and does not allocate. All ranks call it
/// together.
using FieldMap = std::function<void(const Fields& in, Fields& out)>;

/// Makes a FieldMap for `count` fields of so many parts. It is immutable, and refers to its space.
using FieldMapFactory = std::function<FieldMap(int parts, int count)>;

/// How a function goes on beyond both walls of an axis.
enum class Continuation {
  none,     ///< there are no walls
  odd,      ///< it vanishes on them
  even,     ///< it is its own mirror image, and vanishes on them if they are Dirichlet walls
  unknown,  ///< only values on this side may be used
};

using Continuations = std::array<Continuation, 3>;

}  // namespace ahat::detail
