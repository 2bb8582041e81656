#include "formats/point_table.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "formats/row_order.hpp"

namespace ahat::detail::cases {
namespace {

const ColumnNames axis_names{"x", "y", "z"};

bool are_distinct_integers(Vector<double> column) {
  std::sort(column.begin(), column.end());
  return (column.array() == column.array().round()).all() &&
         std::adjacent_find(column.begin(), column.end()) == column.end();
}

/// The column "id", or one with another usual name for ids if its numbers can be such.
template <class Scalar>
std::optional<Index> id_column(const Columns<Scalar>& table) {
  if (table.names.size() < 2) return std::nullopt;
  if (const auto id = column_named(table.names, {"id"})) return id;
  const auto id = column_named(table.names, {"node", "node id", "node number", "node tag",
                                             "point id", "vertex", "dof", "index", "idx"});
  return id && are_distinct_integers(table.values.col(*id).real()) ? id : std::nullopt;
}

template <class Scalar>
RowOrder order_of_rows(const Columns<Scalar>& table, std::optional<Index> id) {
  return id ? order_of_ids(table.values.col(*id).real()) : as_written(table.values.rows());
}

std::vector<Index> without(std::vector<Index> columns, const std::vector<Index>& others) {
  std::erase_if(columns, [&](Index k) { return std::ranges::count(others, k) > 0; });
  return columns;
}

std::vector<std::string> warn_of_unused(const ColumnNames& names, const std::vector<Index>& read,
                                        const std::vector<Index>& unused) {
  if (unused.empty()) return {};
  return {fmt::format(
      "reads {}, and not {}; name the columns to read with {{ file = ..., columns = [...] }}",
      describe_columns(names, read), describe_columns(names, unused))};
}

/// Whether the numbers are those from 0 or 1 on, in any order. Two of them could be chance.
bool numbers_the_rows(const Vector<double>& column) {
  const double first = column.minCoeff();
  return column.size() > 2 && (first == 0 || first == 1) && are_distinct_integers(column) &&
         column.maxCoeff() - first + 1 == static_cast<double>(column.size());
}

template <class Scalar>
class ValuesReader {
 public:
  ValuesReader(Columns<Scalar> table, const std::string& name, const ArrayDomain& domain)
      : table_(std::move(table)), name_(name), domain_(domain) {}

  TableValues<Scalar> read(const ColumnNames& wanted) {
    const bool has_places = column_named(table_.comment, {"x", "id"}).has_value();
    if (names().empty() &&
        (!wanted.empty() || (has_places && rows() == domain_.size() && table_.values.cols() > 1))) {
      table_.names = table_.comment;
    }
    if (wanted.size() > 2) {
      throw InputError("columns must name the values, or their real and imaginary parts");
    }
    id_ = id_column(table_);
    const std::vector<Index> parts = wanted.empty() ? guess() : find_columns(names(), wanted);
    if (parts.empty()) return as_array();
    if (id_ && std::ranges::count(parts, *id_) > 0) id_.reset();

    std::vector<Index> unused = without(every_column(names()), parts);
    if (id_) std::erase(unused, *id_);
    for (int axis = 0; axis < domain_.dimension(); ++axis) {
      if (const auto column = axis_column(axis)) std::erase(unused, *column);
    }
    if (!wanted.empty()) unused.clear();
    const RowOrder order = order_of_points();
    return {joined(parts)(order), true, warn_of_unused(names(), parts, unused)};
  }

 private:
  const ColumnNames& names() const { return table_.names; }
  Index rows() const { return table_.values.rows(); }

  std::optional<Index> axis_column(int axis) const {
    return column_named(names(), {axis_names[axis]});
  }

  /// Empty if the table is a plain array.
  std::vector<Index> guess() const {
    std::vector<Index> candidates = every_column(names());
    std::erase_if(candidates, [&](Index k) {
      return column_named({names()[k]}, {"x", "y", "z", "id"}).has_value();
    });
    if (candidates.empty() && !table_.labels.empty()) {
      throw InputError(fmt::format("there are no numbers in {}",
                                   describe_columns(table_.labels, every_column(table_.labels))));
    }
    if (names().size() < 2) return {};
    if (id_ && candidates.size() > 1) std::erase(candidates, *id_);
    std::vector<Index> parts = guess_value_columns(names(), candidates);
    const bool may_be_array = candidates.size() == names().size() && rows() != domain_.size();
    if (!parts.empty() || may_be_array) return parts;
    throw InputError(fmt::format(
        "there is no telling which of {} holds the values; name it with {{ file = ..., columns = "
        "\"NAME\" }}",
        describe_columns(names(), candidates.empty() ? every_column(names()) : candidates)));
  }

  TableValues<Scalar> as_array() const {
    const auto& values = table_.values;
    std::string advice;
    if (values.cols() > 1 && rows() == domain_.size()) {
      advice =
          "; head the values u, or their real and imaginary parts re and im, and any coordinates "
          "x, y and z";
    } else if (names().size() == 1 && rows() + 1 == domain_.size()) {
      advice = fmt::format("; \"{}\" counts as a header", abridge(names()[0]));
    }
    domain_.require_shape(
        name_, {static_cast<std::uint64_t>(rows()), static_cast<std::uint64_t>(values.cols())},
        advice);
    TableValues<Scalar> array{Eigen::Map<const Vector<Scalar>>(values.data(), values.size()),
                              names().size() == 1};
    if (column_named(names(), {"x", "y", "z", "id"})) {
      array.warnings.push_back(
          fmt::format("takes the values from {}, which is the only one, though its name suggests "
                      "that it holds coordinates or ids",
                      describe_columns(names(), {0})));
    }
    return array;
  }

  RowOrder order_of_points() const {
    const ArrayShape column{static_cast<std::uint64_t>(rows())};
    if (rows() != domain_.size()) domain_.require_shape(name_, column);
    const bool is_box = std::ranges::count(domain_.shape, 1) + 1 < std::ssize(domain_.shape);
    RowCoordinates coordinates;
    bool placed = domain_.is_grid;
    for (int axis = 0; axis < domain_.dimension(); ++axis) {
      if (const auto k = axis_column(axis)) {
        coordinates[axis] = table_.values.col(*k).real();
      } else if (domain_.is_grid && domain_.shape[axis] > 1) {
        placed = false;
        if (!is_box) continue;
        throw InputError(fmt::format("there is no column {}; rows fill a box by their coordinates",
                                     axis_names[axis]));
      }
    }
    return cases::order_of_points(order_of_rows(table_, placed ? std::nullopt : id_), coordinates,
                                  domain_);
  }

  Vector<Scalar> joined(const std::vector<Index>& parts) const {
    Vector<Scalar> values = table_.values.col(parts[0]);
    if (parts.size() == 1) return values;
    if constexpr (std::same_as<Scalar, Complex>) {
      values += Complex(0, 1) * table_.values.col(parts[1]);
    } else if (!table_.values.col(parts[1]).isZero(0)) {
      throw InputError(fmt::format("the values are complex, and must be real: {} is not zero",
                                   describe_columns(names(), {parts[1]})));
    }
    return values;
  }

  Columns<Scalar> table_;
  const std::string& name_;
  const ArrayDomain& domain_;
  std::optional<Index> id_;
};

/// Empty if there is no x.
std::vector<Index> axis_columns(const ColumnNames& names) {
  if (!column_named(names, {"x"})) return {};
  if (column_named(names, {"z"}) && !column_named(names, {"y"})) {
    throw InputError("there are columns x and z, and no y; the axes are x, then y, then z");
  }
  std::vector<Index> axes;
  for (const std::string& axis : axis_names) {
    if (const auto column = column_named(names, {axis})) axes.push_back(*column);
  }
  return axes;
}

}  // namespace

template <StateScalar Scalar>
TableValues<Scalar> values_of(Columns<Scalar> table, const std::string& name,
                              const ColumnNames& wanted, const ArrayDomain& domain) {
  return ValuesReader<Scalar>(std::move(table), name, domain).read(wanted);
}

template TableValues<double> values_of(Columns<double>, const std::string&, const ColumnNames&,
                                       const ArrayDomain&);
template TableValues<Complex> values_of(Columns<Complex>, const std::string&, const ColumnNames&,
                                        const ArrayDomain&);

TableCoordinates coordinates_of(Columns<double> table, const ColumnNames& wanted) {
  if (table.names.empty() && !wanted.empty()) table.names = table.comment;
  const ColumnNames& names = table.names;
  const std::optional<Index> id = id_column(table);
  std::vector<Index> axes = wanted.empty() ? axis_columns(names) : find_columns(names, wanted);
  if (axes.empty() && !id) {
    if (table.values.cols() == 1 || !numbers_the_rows(table.values.col(0))) return {table.values};
    throw InputError(
        "the first column seems to number the rows; head it id, and the coordinates x, y and z");
  }
  std::vector<Index> others = every_column(names);
  if (id) std::erase(others, *id);
  if (axes.empty()) axes = others;
  return {
      table.values(order_of_rows(table, id), axes),
      warn_of_unused(names, axes, wanted.empty() ? without(others, axes) : std::vector<Index>())};
}

}  // namespace ahat::detail::cases
