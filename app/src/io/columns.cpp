#include "io/columns.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "io/data_text.hpp"
#include "io/read_file.hpp"
#include "io/text.hpp"

namespace ahat::app {
namespace {

using Cells = std::vector<std::string_view>;

/// As a separator, any run of spaces and tabs.
constexpr char blanks = ' ';

std::string_view unquote(std::string_view cell) {
  cell = trim(cell);
  const bool quoted = cell.size() >= 2 && (cell[0] == '"' || cell[0] == '\'');
  return quoted && cell.back() == cell[0] ? trim(cell.substr(1, cell.size() - 2)) : cell;
}

/// Splits at each separator outside quotes and parentheses, and drops empty cells at the end.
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

/// A mistyped number must not pass for a heading, so it is enough to start like one.
bool looks_numeric(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of("(+-.\"");
  return complex_numeral(cell) || (first < cell.size() && cell[first] >= '0' && cell[first] <= '9');
}

/// pandas heads its row numbers with nothing, and columns that have no names with 0, 1, …
bool is_heading(const Cells& cells, bool parted_by_blanks) {
  if (cells.empty()) return true;
  if (cells[0].empty() && cells.size() > 1 && cells[1] == "0") return true;
  if (parted_by_blanks) return !looks_numeric(cells[0]);  // a title may have a number in it
  return std::ranges::none_of(cells, looks_numeric);
}

template <class Scalar>
class ColumnsParser {
 public:
  ColumnsParser(std::string_view text, std::string_view name) : lines_(text, name) {}

  Columns<Scalar> parse() {
    const std::string_view first_row = skip_headings();
    const std::size_t first_line = lines_.number();
    for (std::optional line = first_row; line; line = lines_.next_data()) read_row(*line);
    if (width_ == 2 && names_.size() != 2 && could_be_decimals_) {
      lines_.reject(first_line,
                    fmt::format("\"{}\" may be two numbers, or one with a decimal comma: write "
                                "decimals with a point, or head two columns with two names",
                                abridge(first_row)));
    }
    if (names_.size() >= 2 && names_.size() + 1 == width_) {
      lines_.reject(first_line,
                    fmt::format("there are {} columns under {} names: leave out any row numbers, "
                                "and start a title with #",
                                width_, names_.size()));
    }
    if (names_.size() != width_) names_.clear();
    return table();
  }

 private:
  /// Returns the first row of numbers. The last line above it gives the names.
  std::string_view skip_headings() {
    while (const auto line = lines_.next_data()) {
      separator_ = separator_of(*line);
      split(*line, separator_, cells_);
      if (!is_heading(cells_, separator_ == blanks)) {
        width_ = cells_.size();
        return *line;
      }
      if (!cells_.empty()) names_.assign(cells_.begin(), cells_.end());
    }
    lines_.reject("there are no numbers in the file");
  }

  void read_row(std::string_view line) {
    split(line, separator_, cells_);
    if (cells_.empty()) return;
    for (const std::string_view cell : cells_) values_.push_back(value_of(cell));
    could_be_decimals_ &= separator_ == ',' && (cells_.size() == 1 || has_decimal_comma(line));
    if (cells_.size() == width_) return;
    lines_.reject(
        fmt::format("the first row has {} numbers, and this one has {}{}", width_, cells_.size(),
                    could_be_decimals_ ? ". If those are decimal commas, write points" : ""));
  }

  Scalar value_of(std::string_view cell) const {
    if (cell.empty()) lines_.reject("a cell is empty");
    const Complex value = lines_.complex(cell);
    if constexpr (std::same_as<Scalar, double>) {
      if (value.imag() == 0) return value.real();
      lines_.reject(fmt::format("\"{}\" is complex, and these values must be real", abridge(cell)));
    } else {
      return value;
    }
  }

  Columns<Scalar> table() {
    const auto width = static_cast<Index>(width_);
    const Eigen::Map<const decltype(Columns<Scalar>::values)> all(
        values_.data(), static_cast<Index>(values_.size()) / width, width);
    bool numbered = width > 1 && !names_.empty() && names_[0].empty();
    for (Index i = 1; numbered && i < all.rows(); ++i) numbered = all(i, 0) == all(i - 1, 0) + 1.0;
    if (numbered) names_.erase(names_.begin());
    return {names_, all.rightCols(numbered ? width - 1 : width)};
  }

  DataLines lines_;
  char separator_ = blanks;
  std::size_t width_ = 0;
  bool could_be_decimals_ = true;  ///< each row so far may be one number with a decimal comma
  Cells cells_;
  std::vector<std::string> names_;
  std::vector<Scalar> values_;
};

}  // namespace

template <StateScalar Scalar>
Columns<Scalar> read_columns(const std::filesystem::path& path) {
  return parse_columns<Scalar>(read_text_file(path, max_data_bytes), path.string());
}

template <StateScalar Scalar>
Columns<Scalar> parse_columns(std::string_view text, std::string_view name) {
  return ColumnsParser<Scalar>(text, name).parse();
}

Eigen::MatrixXd coordinates_of(const Columns<double>& columns) {
  std::vector<Index> axes;
  for (const char* axis : {"x", "y", "z"}) {
    const auto named = std::ranges::find_if(columns.names, [&](std::string_view name) {
      return match_choice(name.substr(0, name.find_first_of("([")), {axis}).has_value();  // x (m)
    });
    if (named == columns.names.end()) break;
    axes.push_back(named - columns.names.begin());
  }
  if (axes.empty()) return columns.values;
  return columns.values(Eigen::all, axes);
}

template Columns<double> read_columns(const std::filesystem::path&);
template Columns<Complex> read_columns(const std::filesystem::path&);
template Columns<double> parse_columns(std::string_view, std::string_view);
template Columns<Complex> parse_columns(std::string_view, std::string_view);

}  // namespace ahat::app
