#include <algorithm>
#include <fstream>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "case/case_domain.hpp"
#include "case/tables.hpp"
#include "formats/columns.hpp"

namespace ahat::detail::cases {
namespace {

/// Coordinates in text are rounded, so they need to match only to a quarter of the spacing. That
/// still tells this grid from another one with as many points.
void require_positions(const Eigen::VectorXd& given, const CaseDomain& space, int axis) {
  const int dimension = space.domain().dimension();
  if (axis >= dimension || (space.grid() != nullptr && dimension > 1)) return;  // a row is no point
  const Eigen::VectorXd own = space.coordinates()[axis];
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

/// Keeps what the header says are the values: the columns re and im as one, or the column u, or the
/// only one that is no coordinate. Throws InputError if the coordinates are not those of the space.
template <StateScalar Scalar>
void keep_values(Columns<Scalar>& columns, const CaseDomain& space) {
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

namespace fs = std::filesystem;

bool is_npy(const fs::path& path) {
  if (path.extension() == ".npy") return true;
  std::error_code absent;
  if (!fs::is_regular_file(path, absent)) return false;  // reading the start would consume a pipe
  std::string start(6, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == "\x93NUMPY";
}

/// Drops the axes of length 1, since MATLAB writes even a vector with two.
ArrayShape squeezed(ArrayShape shape) {
  std::erase(shape, 1);
  return shape;
}

std::string advice_on(const ArrayShape& given, const CaseDomain& space) {
  if (space.grid() == nullptr) return "";
  ArrayShape with_walls = space.shape();
  for (std::size_t a = 0; a < with_walls.size(); ++a) {
    if (space.grid()->axes()[a].boundary == Boundary::dirichlet) with_walls[a] += 2;
  }
  if (given == with_walls) return "; leave out the two ends";
  const bool transposed = ArrayShape(given.rbegin(), given.rend()) == squeezed(space.shape());
  return transposed ? "; transpose it, so that x comes first" : "";
}

void require_shape(const fs::path& path, const ArrayShape& shape, const CaseDomain& space,
                   const std::string& advice = "") {
  if (squeezed(shape) == squeezed(space.shape())) return;
  throw InputError(fmt::format("{} has the shape {}, and the {} has {}{}", path.string(),
                               abridge(to_string(shape)), space.grid() != nullptr ? "grid" : "mesh",
                               to_string(space.shape()),
                               advice.empty() ? advice_on(squeezed(shape), space) : advice));
}

template <class Scalar>
Vector<Scalar> values_from_text(const fs::path& path, const CaseDomain& space) {
  Columns<Scalar> columns = read_columns<Scalar>(path);
  keep_values(columns, space);
  const auto& values = columns.values;
  std::string advice;
  if (values.cols() > 1 && std::cmp_equal(values.rows(), space.points().total)) {
    advice = "; head the values u, or their real and imaginary parts re and im";
  } else if (columns.names.size() == 1 && std::cmp_equal(values.rows() + 1, space.points().total)) {
    advice = fmt::format("; \"{}\" counts as a header", abridge(columns.names[0]));
  }
  const ArrayShape shape{static_cast<std::uint64_t>(values.rows()),
                         static_cast<std::uint64_t>(values.cols())};
  require_shape(path, shape, space, advice);
  return Eigen::Map<const Vector<Scalar>>(values.data() + space.points().first,
                                          space.domain().size());
}

Eigen::MatrixXd coordinates_from_npy(const fs::path& path) {
  NpyReader file(path);
  const ArrayShape& shape = file.shape();
  if (shape.empty() || shape.size() > 2 || file.size() == 0) {
    throw InputError(fmt::format("{} has the shape {}, and must have a row for each node",
                                 path.string(), abridge(to_string(shape))));
  }
  Columns<double> table;
  table.values.resize(static_cast<Index>(shape[0]), static_cast<Index>(file.size() / shape[0]));
  file.read(std::span(table.values.data(), file.size()));
  return table.values;
}

}  // namespace

template <StateScalar Scalar>
Vector<Scalar> read_values(const fs::path& path, const CaseDomain& space) {
  if (!is_npy(path)) return values_from_text<Scalar>(path, space);
  NpyReader file(path);
  require_shape(path, file.shape(), space);
  Vector<Scalar> values(space.domain().size());
  file.read(std::span(values.data(), space.points().count), space.points().first);
  return values;
}

template Vector<double> read_values(const fs::path&, const CaseDomain&);
template Vector<Complex> read_values(const fs::path&, const CaseDomain&);

Eigen::MatrixXd read_coordinates(const fs::path& path) {
  if (is_npy(path)) return coordinates_from_npy(path);
  return coordinates_of(read_columns<double>(path));
}

}  // namespace ahat::detail::cases
