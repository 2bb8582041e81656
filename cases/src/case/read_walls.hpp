#pragma once

#include <vector>

#include "ahat/wall_condition.hpp"

#include "case/function_reader.hpp"

namespace ahat::detail::cases {

template <StateScalar Scalar>
struct FieldWalls {
  Function<Scalar> boundary_value;
  std::vector<WallCondition<Scalar>> conditions;
};

/// What [walls] and the boundary value say for the reader's present field.
template <StateScalar Scalar>
FieldWalls<Scalar> read_walls(FunctionReader& reader);

}  // namespace ahat::detail::cases
