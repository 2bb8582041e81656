#include "formats/data_text.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include <fmt/format.h>

#include "ahat/detail/read_double.hpp"
#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

namespace ahat::detail::cases {
namespace {

constexpr auto nowhere = std::string_view::npos;

std::optional<double> c_numeral(std::string_view text) {
  double value = 0;
  const auto [end, error] = read_double(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) return {};
  if (error == std::errc::result_out_of_range) {
    return std::strtod(std::string(text).c_str(), nullptr);  // rounds to 0 or to infinity
  }
  return value;
}

std::string with_ascii_minus(std::string_view text) {
  constexpr std::string_view minus = "−";
  std::string plain;
  while (!text.empty()) {
    plain += text.starts_with(minus) ? '-' : text.front();
    text.remove_prefix(text.starts_with(minus) ? minus.size() : 1);
  }
  return plain;
}

std::string c_spelling(std::string_view text) {
  std::string plain = with_ascii_minus(text);
  if (plain.starts_with('+') && !plain.starts_with("+-")) plain.erase(0, 1);
  const std::size_t exponent = plain.find_first_not_of("0123456789.", 1);
  if (exponent == nowhere) return plain;
  if (std::string_view("dDqQ").find(plain[exponent]) != nowhere) {
    plain[exponent] = 'e';
  } else if ((plain[exponent] == '+' || plain[exponent] == '-') && plain.find('.') < exponent &&
             plain.size() == exponent + 4) {
    plain.insert(exponent, 1, 'e');  // Fortran drops the letter to make room for a third digit
  }
  return plain;
}

/// "a+b" or "b", from a complex number without its imaginary unit.
std::optional<std::complex<double>> sum_of_parts(std::string text) {
  if (const std::size_t at = text.find("+-"); at != nowhere) text.erase(at, 1);  // old NumPy
  const std::string_view parts = trim(text);
  for (std::size_t at = parts.size(); at-- > 1;) {
    const bool is_sign = parts[at] == '+' || parts[at] == '-';
    if (!is_sign || std::string_view("eEdDqQ").find(parts[at - 1]) != nowhere) continue;
    const auto re = real_numeral(trim(parts.substr(0, at)));
    const auto im = real_numeral(parts[at] + std::string(trim(parts.substr(at + 1))));
    return re && im ? std::optional(std::complex(*re, *im)) : std::nullopt;
  }
  const auto im = real_numeral(parts);
  return im ? std::optional(std::complex(0.0, *im)) : std::nullopt;
}

bool is_spreadsheet_error(std::string_view text) {
  constexpr std::string_view errors[] = {"#N/A",  "#DIV/0!", "#NAME?", "#NULL!",
                                         "#NUM!", "#REF!",   "#VALUE!"};
  return std::ranges::any_of(errors,
                             [&](std::string_view error) { return text.starts_with(error); });
}

/// Where a comment starts. The % of "50%" and the # of a spreadsheet's "#N/A" start none, so that
/// those cells are refused.
std::size_t comment_start(std::string_view line) {
  const std::size_t mark = std::min(line.find('#'), line.find('%'));
  if (mark == nowhere || (mark > 0 && line[mark - 1] != ' ' && line[mark - 1] != '\t')) {
    return nowhere;
  }
  return is_spreadsheet_error(line.substr(mark)) ? nowhere : mark;
}

}  // namespace

std::optional<double> real_numeral(std::string_view text) {
  if (const auto value = c_numeral(text)) return value;
  return c_numeral(c_spelling(text));
}

std::optional<std::complex<double>> complex_numeral(std::string_view text) {
  if (text.starts_with('(') && text.ends_with(')')) {
    text = trim(text.substr(1, text.size() - 2));
    if (const std::size_t comma = text.find(','); comma != nowhere) {
      const auto re = real_numeral(trim(text.substr(0, comma)));
      const auto im = real_numeral(trim(text.substr(comma + 1)));
      return re && im ? std::optional(std::complex(*re, *im)) : std::nullopt;
    }
    // Accountants write a negative number so, and no program writes a positive one so.
    if (real_numeral(text)) return {};
  }
  if (text.ends_with("im")) text.remove_suffix(1);  // Julia's unit
  if (!text.empty() && std::string_view("ijIJ").find(text.back()) != nowhere) {
    return sum_of_parts(with_ascii_minus(text.substr(0, text.size() - 1)));
  }
  return real_numeral(text);
}

bool has_decimal_comma(std::string_view text) {
  if (text.find(',') == nowhere) return false;
  std::string pointed(text);
  std::ranges::replace(pointed, ',', '.');
  return complex_numeral(pointed).has_value();
}

std::optional<std::string_view> DataLines::next() {
  while (!rest_.empty()) {
    const std::size_t end = std::min(rest_.find('\n'), rest_.size() - 1) + 1;
    latest_ = trim(rest_.substr(0, end));
    leading_tabs_ = std::min(rest_.find_first_not_of('\t'), end);
    rest_.remove_prefix(end);
    ++number_;
    if (!latest_.empty()) return latest_;
  }
  return {};
}

std::optional<std::string_view> DataLines::next_data() {
  while (const auto line = next()) {
    if (const std::size_t end = comment_start(*line); end > 0) return trim(line->substr(0, end));
    const std::size_t start = line->find_first_not_of("#% \t");
    if (start != nowhere) comment_ = line->substr(start);
  }
  return {};
}

double DataLines::real(std::string_view text) const {
  const auto value = real_numeral(text);
  if (!value || !std::isfinite(*value)) reject_numeral(text, value.has_value());
  return *value;
}

std::complex<double> DataLines::complex(std::string_view text) const {
  const auto value = complex_numeral(text);
  if (!value || !std::isfinite(value->real()) || !std::isfinite(value->imag())) {
    reject_numeral(text, value.has_value());
  }
  return *value;
}

void DataLines::reject(std::size_t line, const std::string& reason) const {
  const bool hard_space = line == number_ && latest_.find("\u00A0") != nowhere;
  throw InputError(
      fmt::format("{}:{}: {}{}", name_, std::max<std::size_t>(line, 1), reason,
                  hard_space ? ". The line has a no-break space; type a plain one" : ""));
}

void DataLines::reject_numeral(std::string_view text, bool is_number) const {
  std::string_view fault = is_number ? "is not finite" : "is not a number";
  if (!is_number && has_decimal_comma(text)) {
    fault = "has a decimal comma: write decimals with a point, and no commas in a number";
  }
  reject(fmt::format("\"{}\" {}", abridge(text), fault));
}

}  // namespace ahat::detail::cases
