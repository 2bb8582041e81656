#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "ahat/detail/archive.hpp"

namespace ahat::detail::cases {

/// An Archive that also holds text and tables. Of all but fields, the first rank's values are
/// saved, and every rank loads them.
class CaseArchive : public Archive {
 public:
  /// That of the checkpoint's format.
  virtual int version() const = 0;

  virtual void bytes(const std::string& name, std::string& value) = 0;
  virtual void list(const std::string& name, std::vector<double>& values) = 0;

  // On loading, what the checkpoint lacks is empty.
  void optional_number(const std::string& name, std::optional<double>& value) {
    double stored = loading() || !value ? std::nan("") : *value;
    number(name, stored);
    value = std::isnan(stored) ? std::nullopt : std::optional(stored);
  }
  void texts(const std::string& name, std::vector<std::string>& values) {
    std::size_t count = loading() ? 0 : values.size();
    integer(name, count);
    values.resize(count);
    for (std::size_t k = 0; k < count; ++k) bytes(name + '_' + std::to_string(k), values[k]);
  }

  /// A list of structures that hold nothing but doubles.
  template <class Row>
  void table(const std::string& name, std::vector<Row>& rows) {
    using Cells = std::array<double, sizeof(Row) / sizeof(double)>;
    std::vector<double> flat;
    for (const Row& row : rows) {
      for (const double cell : std::bit_cast<Cells>(row)) flat.push_back(cell);
    }
    list(name, flat);
    rows.clear();
    Cells cells{};
    for (std::size_t k = 0; k < flat.size(); ++k) {
      cells[k % cells.size()] = flat[k];
      if ((k + 1) % cells.size() == 0) rows.push_back(std::bit_cast<Row>(cells));
    }
  }
};

}  // namespace ahat::detail::cases
