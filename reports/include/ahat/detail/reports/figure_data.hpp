#pragma once

#include <string>
#include <vector>

#include "ahat/detail/reports/figure.hpp"

namespace ahat::detail::reports {

struct DataFile {
  std::string name;
  std::string csv;
};

/// NAME.csv has a row for each point of a series or of a region's outline, and for each reference
/// line: the plot, the series, x and y. A heat map, as drawn, goes to NAME-field.csv (or
/// NAME-field-2.csv for the second plot, and so on), with x in the first row and y in the first
/// column.
std::vector<DataFile> data_files(const Figure& figure);

}  // namespace ahat::detail::reports
