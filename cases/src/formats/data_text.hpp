#pragma once

#include <complex>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace ahat::detail::cases {

/// The limit on a text file of numbers.
inline constexpr std::size_t max_data_bytes = std::size_t{1} << 31;

/// A real number as C, Fortran or a spreadsheet writes it: 1.5e-3, +1.5D-03, 0.15-102. NaN and
/// infinity count.
std::optional<double> real_numeral(std::string_view text);

/// The same, or a complex number as NumPy, MATLAB, Julia or Fortran writes it: (1+2j), 1-2i,
/// 1 + 2im, (1.0,2.0).
std::optional<std::complex<double>> complex_numeral(std::string_view text);

/// Whether the text would be a number with a point in the place of its comma.
bool has_decimal_comma(std::string_view text);

/// Walks through the lines of a file of numbers, and throws errors that name the file and the line.
class DataLines {
 public:
  /// Messages call the text `name`. Both outlive this.
  DataLines(std::string_view text, std::string_view name) : rest_(text), name_(name) {}

  /// The next line that is not blank, trimmed.
  std::optional<std::string_view> next();

  /// The same, without comments: they run from # or % to the end of a line.
  std::optional<std::string_view> next_data();

  /// The text of the latest line that next_data() has passed over as a comment.
  std::string_view comment() const { return comment_; }

  /// How many tabs were trimmed from the start of the latest line.
  std::size_t leading_tabs() const { return leading_tabs_; }

  std::size_t number() const { return number_; }
  std::size_t bytes_left() const { return rest_.size(); }

  // These throw InputError, with the file and the latest line, unless the text is a finite number.
  double real(std::string_view text) const;
  std::complex<double> complex(std::string_view text) const;

  [[noreturn]] void reject(const std::string& reason) const { reject(number_, reason); }
  [[noreturn]] void reject(std::size_t line, const std::string& reason) const;

 private:
  [[noreturn]] void reject_numeral(std::string_view text, bool is_number) const;

  std::string_view rest_;
  std::string_view latest_;
  std::string_view comment_;
  std::string_view name_;
  std::size_t number_ = 0;
  std::size_t leading_tabs_ = 0;
};

}  // namespace ahat::detail::cases
