#include "formats/cells.hpp"

#include <algorithm>

#include "formats/data_text.hpp"
#include "ahat/detail/text.hpp"

namespace ahat::detail::cases {
namespace {

std::string_view unquote(std::string_view cell) {
  cell = trim(cell);
  const bool quoted = cell.size() >= 2 && (cell[0] == '"' || cell[0] == '\'');
  return quoted && cell.back() == cell[0] ? trim(cell.substr(1, cell.size() - 2)) : cell;
}

/// Joins the cells that blanks have wrongly split: "1 + 2i", and a name with its unit, "x (m)".
void rejoin(Cells& cells) {
  const auto is_unit = [](std::string_view cell) {
    return cell.find_first_of("([") == 0 && !complex_numeral(cell);
  };
  std::size_t kept = std::min<std::size_t>(cells.size(), 1);
  for (std::size_t k = 1; k < cells.size(); ++k) {
    std::string_view& last = cells[kept - 1];
    const bool is_sign = (cells[k] == "+" || cells[k] == "-") && k + 1 < cells.size();
    if (is_sign) ++k;
    if (is_sign || is_unit(cells[k])) {
      last = {last.begin(), cells[k].end()};
    } else {
      cells[kept++] = cells[k];
    }
  }
  cells.resize(kept);
}

}  // namespace

void split(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  char closing = '\0';
  std::size_t start = 0;
  for (std::size_t at = 0; at <= line.size(); ++at) {
    const bool ends = at == line.size();
    if (!ends && closing != '\0') {
      if (line[at] == closing) closing = '\0';
    } else if (!ends && (line[at] == '"' || line[at] == '(')) {
      closing = line[at] == '(' ? ')' : '"';
    } else if (ends || line[at] == separator || (separator == blanks && line[at] == '\t')) {
      if (separator != blanks || at > start)
        cells.push_back(unquote(line.substr(start, at - start)));
      start = at + 1;
    }
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  if (separator == blanks) rejoin(cells);
}

Cells cells_of(std::string_view line, char separator) {
  Cells cells;
  split(line, separator, cells);
  return cells;
}

char separator_of(std::string_view line) {
  if (cells_of(line, ';').size() > 1 || line.ends_with(';')) return ';';
  const Cells by_blanks = cells_of(line, blanks);
  const auto is_whole_cell = [](std::string_view cell) {
    return !cell.ends_with(',') && (complex_numeral(cell) || has_decimal_comma(cell));
  };
  if (by_blanks.size() > 1 && std::ranges::all_of(by_blanks, is_whole_cell)) return blanks;
  return cells_of(line, ',').size() > 1 || line.ends_with(',') ? ',' : blanks;
}

}  // namespace ahat::detail::cases
