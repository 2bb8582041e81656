#include "formats/columns.hpp"

#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"

#include "formats/data_text.hpp"
#include "formats/read_file.hpp"

namespace ahat::detail::cases {
namespace {

/// Views into a line of a table, trimmed and without their quotes.
using Cells = std::vector<std::string_view>;

/// As a separator, this stands for any run of spaces and tabs.
constexpr char blanks = ' ';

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
  if (separator == blanks) rejoin(cells);
}

Cells cells_of(std::string_view line, char separator) {
  Cells cells;
  split(line, separator, cells);
  return cells;
}

/// A semicolon, a comma or `blanks`.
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
  if (cells[0].starts_with('#')) return false;  // a spreadsheet's #N/A
  if (cells[0].empty() && cells.size() > 1 && cells[1] == "0") return true;
  if (parted_by_blanks) return !looks_numeric(cells[0]);  // a title may have a number in it
  return std::ranges::none_of(cells, looks_numeric);
}

/// Between tabs, a name may have spaces.
ColumnNames names_in(std::string_view heading, std::size_t width) {
  Cells cells = cells_of(heading, '\t');
  if (cells.size() != width || width == 1) split(heading, separator_of(heading), cells);
  return {cells.begin(), cells.end()};
}

bool is_known_name(const std::string& name) {
  return column_named({name}, {"x", "y", "z", "u", "re", "im", "real", "imag", "id"}).has_value();
}

/// The number of names in a header that has tabs between them, or else 0.
std::size_t tabbed_width(std::string_view heading) {
  const Cells cells = cells_of(heading, '\t');
  const bool is_header =
      cells.size() > 1 && std::ranges::none_of(cells, &std::string_view::empty) &&
      std::ranges::any_of(cells, [](auto cell) { return is_known_name(std::string(cell)); });
  return is_header ? cells.size() : 0;
}

/// Whether the first column goes up in ones.
template <class Table>
bool counts_rows(const Table& table) {
  for (Index i = 1; i < table.rows(); ++i) {
    if (table(i, 0) != table(i - 1, 0) + 1.0) return false;
  }
  return true;
}

template <class Scalar>
class ColumnsParser {
 public:
  ColumnsParser(std::string_view text, std::string_view name) : lines_(text, name) {}

  Columns<Scalar> parse() {
    const std::string_view first_row = skip_headings();
    const std::size_t first_line = lines_.number();
    ColumnNames comment = names_in(lines_.comment(), width_);
    if (comment.size() != width_) comment.clear();
    choose_names();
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
    Columns<Scalar> columns = table();
    columns.comment = std::move(comment);
    return columns;
  }

 private:
  /// Returns the first row of numbers.
  std::string_view skip_headings() {
    while (const auto line = lines_.next_data()) {
      separator_ = needs_tabs(*line) ? '\t' : separator_of(*line);
      split_row(*line);
      if (!is_heading(cells_, separator_ == blanks)) {
        width_ = cells_.size();
        return *line;
      }
      if (cells_.empty()) continue;
      above_last_heading_ = std::exchange(last_heading_, *line);
      if (lines_.leading_tabs() == 0) tabbed_width_ = std::max(tabbed_width_, tabbed_width(*line));
    }
    lines_.reject("there are no numbers in the file");
  }

  /// Under a header with tabs, a cell may be empty or hold words. A full row of numbers may still
  /// be aligned with any blanks.
  bool needs_tabs(std::string_view line) const {
    const std::size_t by_tabs = cells_of(line, '\t').size();
    if (by_tabs > tabbed_width_) return false;
    if (separator_of(line) != blanks) return by_tabs == tabbed_width_;
    const Cells cells = cells_of(line, blanks);
    if (by_tabs == 1 && cells.size() > 1) return false;
    return cells.size() < tabbed_width_ || !std::ranges::all_of(cells, looks_numeric);
  }

  void split_row(std::string_view line) {
    split(line, separator_, cells_);
    if (separator_ == '\t') cells_.insert(cells_.begin(), lines_.leading_tabs(), {});
  }

  /// The header is the last heading, unless a heading above it has more names that ahat knows, and
  /// the last is a row of units or a rule. NumPy and COMSOL write theirs as a comment. A remark,
  /// such as "the x coordinates", may have as many words as there are columns, so a comment or
  /// words between blanks need two known names.
  void choose_names() {
    const bool is_delimited = separator_ != blanks;
    for (const int known : {2, 1, 0}) {
      const std::string_view comment = known == 2 ? lines_.comment() : "";
      for (const std::string_view line : {last_heading_, above_last_heading_, comment}) {
        names_ = names_in(line, separator_ == '\t' ? tabbed_width_ : width_);
        const bool may_end_empty = is_delimited && line == last_heading_;
        const bool fits = may_end_empty ? names_.size() >= width_ : names_.size() == width_;
        if (!fits || names_.size() < 2 || (known < 2 && !is_delimited)) continue;
        if (std::ranges::count_if(names_, is_known_name) >= known) return set_labels_aside();
      }
    }
    names_ = names_in(last_heading_, width_);
  }

  /// Leaves out the columns of other names that have no number in the first row.
  void set_labels_aside() {
    cells_.resize(names_.size());
    for (std::size_t k = names_.size(); k-- > 0;) {
      if (is_known_name(names_[k]) || looks_numeric(cells_[k])) continue;
      labels_.push_back(static_cast<std::ptrdiff_t>(k));
      label_names_.insert(label_names_.begin(), names_[k]);
      names_.erase(names_.begin() + labels_.back());
    }
    width_ = names_.size();
    if (width_ == 0) lines_.reject("there are no numbers in this row");
  }

  void drop_labels() {
    for (const std::ptrdiff_t k : labels_) {
      if (k >= std::ssize(cells_)) continue;
      if (complex_numeral(cells_[k])) {
        lines_.reject(fmt::format("column {} has a number here, and none in the first row", k + 1));
      }
      cells_.erase(cells_.begin() + k);
    }
  }

  void read_row(std::string_view line) {
    split_row(line);
    if (cells_.empty()) return;
    drop_labels();
    require_no_empty_cell();
    for (const std::string_view cell : cells_) values_.push_back(value_of(cell));
    could_be_decimals_ &= separator_ == ',' && (cells_.size() == 1 || has_decimal_comma(line));
    if (cells_.size() == width_) return;
    lines_.reject(fmt::format(
        "the table has {} columns of numbers, and this row has {}{}", width_, cells_.size(),
        could_be_decimals_ ? ". If those are decimal commas, write points" : ""));
  }

  /// Only a separator other than blanks shows which cells a short row lacks.
  void require_no_empty_cell() const {
    const Index k = std::ranges::find_if(cells_, &std::string_view::empty) - cells_.begin();
    const bool is_named = separator_ != blanks && names_.size() == width_ && k < std::ssize(names_);
    if (is_named) lines_.reject(describe_columns(names_, {k}) + " is empty in this row");
    if (k < std::ssize(cells_)) lines_.reject("a cell is empty");
  }

  Scalar value_of(std::string_view cell) const {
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
    const bool numbered = width > 1 && !names_.empty() && names_[0].empty() && counts_rows(all);
    if (numbered) names_.erase(names_.begin());
    return {names_, all.rightCols(numbered ? width - 1 : width), label_names_};
  }

  DataLines lines_;
  char separator_ = blanks;
  std::size_t width_ = 0;
  std::size_t tabbed_width_ = 0;
  bool could_be_decimals_ = true;  ///< each row so far may be one number with a decimal comma
  std::string_view last_heading_;
  std::string_view above_last_heading_;
  Cells cells_;
  ColumnNames names_;
  ColumnNames label_names_;
  std::vector<std::ptrdiff_t> labels_;  ///< columns of text, from the last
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

template Columns<double> read_columns(const std::filesystem::path&);
template Columns<Complex> read_columns(const std::filesystem::path&);
template Columns<double> parse_columns(std::string_view, std::string_view);
template Columns<Complex> parse_columns(std::string_view, std::string_view);

}  // namespace ahat::detail::cases
