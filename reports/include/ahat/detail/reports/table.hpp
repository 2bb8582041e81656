#pragma once

#include <string>
#include <vector>

namespace ahat::detail::reports {

/// Rows of plain text. Columns of numbers are set flush right.
struct Table {
  std::vector<std::string> header{};  ///< may be empty, as for a list of names and values
  std::vector<std::vector<std::string>> rows{};
  std::string caption{};
  std::string name{};  ///< if given, a report writes NAME.csv too
};

std::string to_html(const Table& table);
std::string to_csv(const Table& table);

/// With its columns aligned, so that it reads as well on a terminal.
std::string to_markdown(const Table& table);

}  // namespace ahat::detail::reports
