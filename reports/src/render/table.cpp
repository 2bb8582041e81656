#include "ahat/detail/reports/table.hpp"

#include <algorithm>
#include <cstddef>
#include <string_view>

#include <fmt/format.h>

#include "ahat/detail/reports/escape.hpp"
#include "ahat/detail/text.hpp"

namespace ahat::detail::reports {
namespace {

using Row = std::vector<std::string>;

bool looks_numeric(std::string_view cell) {
  if (cell.starts_with("−")) cell.remove_prefix(std::string_view("−").size());
  return cell.find_first_of("0123456789") != cell.npos &&
         cell.find_first_not_of("0123456789.e+-×⁰¹²³⁴⁵⁶⁷⁸⁹⁻") == cell.npos;
}

struct Column {
  std::size_t width = 3;
  std::size_t numbers = 0;
  std::size_t cells = 0;

  bool numeric() const { return 2 * numbers >= cells && numbers > 0; }
};

std::vector<Column> columns_of(const Table& table) {
  std::vector<Column> columns;
  const auto measure = [&](const Row& row, bool body) {
    columns.resize(std::max(columns.size(), row.size()));
    for (std::size_t k = 0; k < row.size(); ++k) {
      columns[k].width = std::max(columns[k].width, count_characters(row[k]));
      if (body && !row[k].empty()) ++columns[k].cells;
      if (body && looks_numeric(row[k])) ++columns[k].numbers;
    }
  };
  measure(table.header, false);
  for (const Row& row : table.rows) measure(row, true);
  return columns;
}

std::string html_row(const Row& row, const std::vector<Column>& columns, std::string_view tag) {
  std::string html = "<tr>";
  for (std::size_t k = 0; k < row.size(); ++k) {
    html += fmt::format("<{0}{1}>{2}</{0}>", tag, columns[k].numeric() ? " class=\"number\"" : "",
                        escape_markup(row[k]));
  }
  return html + "</tr>\n";
}

std::string csv_row(const Row& row) {
  std::string line;
  for (std::size_t k = 0; k < row.size(); ++k) line += (k > 0 ? "," : "") + escape_csv(row[k]);
  return line + '\n';
}

std::string markdown_row(const Row& row, const std::vector<Column>& columns) {
  std::string line = "|";
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const std::string_view text = k < row.size() ? std::string_view(row[k]) : "";
    const std::string padding(columns[k].width - count_characters(text), ' ');
    std::string cell;
    for (const char c : text) cell += c == '|' ? "\\|" : std::string(1, c == '\n' ? ' ' : c);
    line += fmt::format(" {} |", columns[k].numeric() ? padding + cell : cell + padding);
  }
  return line + '\n';
}

}  // namespace

std::string to_html(const Table& table) {
  const std::vector<Column> columns = columns_of(table);
  std::string html = "<table>\n";
  if (!table.caption.empty()) html += "<caption>" + escape_markup(table.caption) + "</caption>\n";
  if (!table.header.empty()) html += "<thead>" + html_row(table.header, columns, "th") + "</thead>";
  html += "<tbody>\n";
  for (const Row& row : table.rows) html += html_row(row, columns, "td");
  return html + "</tbody></table>\n";
}

std::string to_csv(const Table& table) {
  std::string csv = table.header.empty() ? "" : csv_row(table.header);
  for (const Row& row : table.rows) csv += csv_row(row);
  return csv;
}

std::string to_markdown(const Table& table) {
  const std::vector<Column> columns = columns_of(table);
  Row rule;
  for (const Column& column : columns) {
    rule.push_back(std::string(column.width - 1, '-') + (column.numeric() ? ':' : '-'));
  }
  std::string text = markdown_row(table.header, columns) + markdown_row(rule, columns);
  for (const Row& row : table.rows) text += markdown_row(row, columns);
  return text;
}

}  // namespace ahat::detail::reports
