#include "case/value_columns.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include <fmt/core.h>

#include "ahat/error.hpp"

namespace ahat::detail::cases {
namespace {

/// The coordinate of each point that a row of text can stand for; none on a rectangle or a box.
Eigen::VectorXd positions(const Discretisation& space, int axis) {
  if (axis >= space.domain().dimension()) return {};
  if (space.mesh() != nullptr) return space.mesh()->nodes.col(axis);
  return space.domain().dimension() == 1 ? space.grid()->coordinates() : Eigen::VectorXd();
}

/// Coordinates in text are rounded, so they need to match only to a quarter of the spacing. That
/// still tells this grid from another one with as many points.
void require_positions(const Eigen::VectorXd& given, const Discretisation& space, int axis) {
  const Eigen::VectorXd own = positions(space, axis);
  if (own.size() != given.size()) return;
  const double slack = space.grid() != nullptr ? space.grid()->spacing() / 4
                                               : 1e-3 * (own.maxCoeff() - own.minCoeff());
  for (Index row = 0; row < own.size(); ++row) {
    if (std::abs(given[row] - own[row]) <= slack + 1e-5 * std::abs(own[row])) continue;
    throw InputError(fmt::format(
        "row {0} has {1} = {2:g}, and point {0} lies at {1} = {3:g}; values are not interpolated",
        row + 1, axis_name(axis), given[row], own[row]));
  }
}

std::optional<Index> value_column(const std::vector<std::string>& names) {
  if (const auto u = column_named(names, {"u"})) return u;
  std::vector<Index> others;
  for (Index k = 0; k < std::ssize(names); ++k) {
    if (!column_named({names[k]}, {"x", "y", "z", "id"})) others.push_back(k);
  }
  return others.size() == 1 ? std::optional(others[0]) : std::nullopt;
}

}  // namespace

template <StateScalar Scalar>
void keep_values(Columns<Scalar>& columns, const Discretisation& space) {
  auto& [names, values] = columns;
  for (int axis = 0; axis < 3 && values.cols() > 1; ++axis) {
    const auto column = column_named(names, {axis_name(axis)});
    if (column) require_positions(values.col(*column).real(), space, axis);
  }
  const auto re = column_named(names, {"re", "real"});
  const auto im = column_named(names, {"im", "imag"});
  if (re && im) {
    if constexpr (std::same_as<Scalar, Complex>) {
      values.col(*re) += Complex(0, 1) * values.col(*im);
    } else if (!values.col(*im).isZero(0)) {
      throw InputError("the values are complex, and must be real");
    }
  }
  if (const auto kept = re && im ? re : value_column(names)) {
    values = values.col(*kept).eval();
    names = {names[*kept]};
  }
}

template void keep_values(Columns<double>&, const Discretisation&);
template void keep_values(Columns<Complex>&, const Discretisation&);

}  // namespace ahat::detail::cases
