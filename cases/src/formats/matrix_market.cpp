#include "formats/matrix_market.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"
#include "ahat/detail/within_memory.hpp"

#include "formats/data_text.hpp"
#include "formats/read_file.hpp"

namespace ahat::detail::cases {
namespace {

/// Rows cost memory even when they are empty, so beyond this many a file must have a byte for each.
constexpr std::size_t free_rows = std::size_t{1} << 20;

/// A triplet, and the two copies of the matrix that sorting the triplets takes.
constexpr double bytes_per_entry = 64;

enum class Symmetry { general, symmetric, skew_symmetric, hermitian };

/// The first few words of a line, and the number of all.
struct Words {
  explicit Words(std::string_view line) {
    const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
    for (const char* at = line.begin(); at != line.end(); ++count) {
      const char* const end = std::find_if(at, line.end(), is_blank);
      if (count < first.size()) first[count] = {at, end};
      at = std::find_if_not(end, line.end(), is_blank);
    }
  }

  std::array<std::string_view, 5> first;
  std::size_t count = 0;
};

bool is_banner(const Words& words) {
  return match_choice(words.first[0].substr(0, 12), {"MatrixMarket"}).has_value();
}

class MarketParser {
 public:
  MarketParser(std::string_view text, std::string_view name) : lines_(text, name) {}

  MarketMatrix parse() {
    read_banner();
    read_sizes();
    const std::int64_t entries = symmetry_ == Symmetry::general ? promised_ : 2 * promised_;
    const std::int64_t kept = coordinate_ ? entries : 0;  // an array is mostly zeros, which are not
    return within_memory(bytes_per_entry * static_cast<double>(kept), "reading this matrix", [&] {
      entries_.reserve(kept);
      return read_entries();
    });
  }

 private:
  MarketMatrix read_entries() {
    if (coordinate_) {
      while (read_ < promised_) read_coordinate_entry();
    } else {
      read_array();
    }
    if (lines_.next_data()) {
      lines_.reject(fmt::format("there are more than the {} entries that line {} promises",
                                promised_, size_line_));
    }
    MarketMatrix matrix(rows_, columns_);
    matrix.setFromTriplets(entries_.begin(), entries_.end());
    if (!matrix.coeffs().allFinite()) lines_.reject("repeated entries add up to infinity");
    return matrix;
  }

  /// Comments and titles may stand above it, and numbers may not.
  Words find_banner() {
    while (const auto line = lines_.next()) {
      const Words words(line->substr(std::min(line->find_first_not_of("%# \t"), line->size())));
      if (is_banner(words) && words.count == 5) return words;
      if (real_numeral(Words(*line).first[0])) break;
    }
    lines_.reject(1,
                  "a Matrix Market file starts with a line such as "
                  "\"%%MatrixMarket matrix coordinate real general\"");
  }

  void read_banner() {
    const Words words = find_banner();
    choose("object", words.first[1], {"matrix"});
    coordinate_ = choose("format", words.first[2], {"coordinate", "array"}) == 0;
    if (match_choice(words.first[3], {"pattern"})) {
      lines_.reject("a pattern file says where the entries are, and not their values");
    }
    if (!match_choice(words.first[3], {"double", "unsigned-integer"})) {
      complex_ = choose("field", words.first[3], {"real", "integer", "complex"}) == 2;
    }
    symmetry_ = static_cast<Symmetry>(choose(
        "symmetry", words.first[4], {"general", "symmetric", "skew-symmetric", "hermitian"}));
  }

  std::size_t choose(std::string_view what, std::string_view word,
                     const std::vector<std::string>& names) const {
    if (const auto name = match_choice(word, names)) {
      return std::ranges::find(names, *name) - names.begin();
    }
    lines_.reject(
        fmt::format("the {} is \"{}\": it must be {}", what, abridge(word), list_of(names, "or")));
  }

  void read_sizes() {
    const Words words(lines_.next_data().value_or(""));
    size_line_ = lines_.number();
    if (words.count != (coordinate_ ? 3 : 2)) {
      lines_.reject(fmt::format("expected the numbers of {}",
                                coordinate_ ? "rows, columns and entries" : "rows and columns"));
    }
    rows_ = whole(words.first[0]);
    columns_ = whole(words.first[1]);
    if (rows_ == 0 || columns_ == 0 || (symmetry_ != Symmetry::general && rows_ != columns_)) {
      lines_.reject(
          fmt::format("the matrix is {} × {}: it must {}", rows_, columns_,
                      rows_ * columns_ == 0 ? "not be empty" : "be square to have a symmetry"));
    }
    promised_ = coordinate_ ? whole(words.first[2]) : array_size();

    // A number takes at least a digit and a blank.
    const std::size_t bytes = lines_.bytes_left();
    if (static_cast<std::size_t>(promised_) > (bytes + 1) / (2 * numbers_per_entry())) {
      lines_.reject(
          fmt::format("this line promises {} entries, and only {} bytes follow: the "
                      "file may be cut short",
                      promised_, bytes));
    }
    if (static_cast<std::size_t>(std::max(rows_, columns_)) > std::max(free_rows, bytes)) {
      lines_.reject(fmt::format("the matrix is {} × {}, and only {} bytes follow to fill it", rows_,
                                columns_, bytes));
    }
  }

  std::int64_t array_size() const {
    if (symmetry_ == Symmetry::general) return rows_ * columns_;
    return rows_ * (symmetry_ == Symmetry::skew_symmetric ? rows_ - 1 : rows_ + 1) / 2;
  }

  std::size_t numbers_per_entry() const { return (coordinate_ ? 2 : 0) + (complex_ ? 2 : 1); }

  /// A size or an index. Programs that write a table of doubles write these as 1.000e+00.
  std::int64_t whole(std::string_view word) const {
    const double value = lines_.real(word);
    if (value < 0 || value > INT32_MAX || value != std::floor(value)) {
      lines_.reject(
          fmt::format("\"{}\" must be a whole number from 0 to {}", abridge(word), INT32_MAX));
    }
    return static_cast<std::int64_t>(value);
  }

  Words next_entry() {
    const auto line = lines_.next_data();
    if (!line) {
      lines_.reject(fmt::format("the file ends after {} of the {} entries that line {} promises",
                                read_, promised_, size_line_));
    }
    const Words words(*line);
    if (words.count != numbers_per_entry()) {
      lines_.reject(fmt::format("expected {}{}, with blanks between, and found \"{}\"",
                                coordinate_ ? "a row, a column and " : "",
                                complex_ ? "a value's real and imaginary parts" : "one real value",
                                abridge(*line)));
    }
    ++read_;
    return words;
  }

  std::complex<double> value_of(const Words& words) const {
    const std::size_t at = coordinate_ ? 2 : 0;
    return {lines_.real(words.first[at]), complex_ ? lines_.real(words.first[at + 1]) : 0};
  }

  void read_coordinate_entry() {
    const Words words = next_entry();
    const std::int64_t i = whole(words.first[0]);
    const std::int64_t j = whole(words.first[1]);
    if (i < 1 || i > rows_ || j < 1 || j > columns_) {
      lines_.reject(fmt::format("entry ({}, {}) lies outside the {} × {} matrix{}", i, j, rows_,
                                columns_, i * j == 0 ? ": indices count from 1" : ""));
    }
    if (symmetry_ != Symmetry::general && i != j) require_one_triangle(i < j);
    add(i - 1, j - 1, value_of(words));
  }

  /// Mirroring a file that holds both triangles would double them.
  void require_one_triangle(bool upper) {
    triangle_line_[upper ? 1 : 0] = lines_.number();
    if (const std::size_t other = triangle_line_[upper ? 0 : 1]; other > 0) {
      lines_.reject(
          fmt::format("this entry and that of line {} lie on both sides of the diagonal: "
                      "keep one triangle, or write \"general\" in the first line",
                      other));
    }
  }

  /// SciPy 1.10 writes the zero diagonal of a complex skew-symmetric array too.
  bool has_spare_diagonal() const {
    std::int64_t entries = 0;
    for (DataLines ahead = lines_; ahead.next_data();) ++entries;
    return complex_ && entries == promised_ + rows_;
  }

  /// By columns, and only the lower triangle if there is a symmetry.
  void read_array() {
    const bool below_diagonal = symmetry_ == Symmetry::skew_symmetric && !has_spare_diagonal();
    for (std::int64_t j = 0; j < columns_; ++j) {
      const std::int64_t top = below_diagonal ? j + 1 : j;
      for (std::int64_t i = symmetry_ == Symmetry::general ? 0 : top; i < rows_; ++i) {
        add(i, j, value_of(next_entry()));
      }
    }
  }

  void add(std::int64_t row, std::int64_t column, std::complex<double> value) {
    if (value == 0.0) return;
    const auto i = static_cast<int>(row);
    const auto j = static_cast<int>(column);
    entries_.emplace_back(i, j, value);
    if (symmetry_ == Symmetry::skew_symmetric) {
      if (i == j) lines_.reject("the diagonal of a skew-symmetric matrix must be zero");
      entries_.emplace_back(j, i, -value);
    } else if (symmetry_ != Symmetry::general && i != j) {
      entries_.emplace_back(j, i, symmetry_ == Symmetry::hermitian ? std::conj(value) : value);
    }
  }

  DataLines lines_;
  bool coordinate_ = true;
  bool complex_ = false;
  Symmetry symmetry_ = Symmetry::general;
  std::int64_t rows_ = 0;
  std::int64_t columns_ = 0;
  std::int64_t promised_ = 0;
  std::int64_t read_ = 0;
  std::size_t size_line_ = 0;
  std::array<std::size_t, 2> triangle_line_{};  ///< of the latest entries below and above
  std::vector<Eigen::Triplet<std::complex<double>>> entries_;
};

}  // namespace

MarketMatrix read_matrix_market(const std::filesystem::path& path) {
  return parse_matrix_market(read_text_file(path, max_data_bytes), path.string());
}

MarketMatrix parse_matrix_market(std::string_view text, std::string_view name) {
  return MarketParser(text, name).parse();
}

}  // namespace ahat::detail::cases
