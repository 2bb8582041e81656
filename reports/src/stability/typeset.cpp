#include "stability/typeset.hpp"

#include <algorithm>
#include <sstream>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/reports/numbers.hpp"
#include "ahat/detail/text.hpp"

namespace ahat::detail::reports {
namespace {

constexpr std::size_t line_width = 100;
constexpr std::size_t longest_exact_polynomial = 260;
constexpr std::size_t longest_exact_number = 30;
constexpr std::size_t most_terms = 7;
constexpr std::size_t most_roots = 5;

std::string power_of(char variable, std::size_t exponent) {
  if (exponent == 0) return "";
  std::string text(1, variable);
  if (exponent == 1) return text;
  for (const char digit : std::to_string(exponent)) text += superscripts.at(digit - '0').raised;
  return text;
}

/// With its sign: "- (1/2)z".
std::string term(std::string number, const std::string& power) {
  const bool sum = number.find("sqrt") != std::string::npos &&
                   number.find_first_of("+-", 1) != std::string::npos;
  const bool negative = !sum && number.starts_with('-');
  if (negative) number.erase(0, 1);
  if (sum || (!power.empty() && number.find_first_of("/se") != std::string::npos)) {
    number = "(" + number + ")";
  }
  return (negative ? "- " : "+ ") + (number == "1" && !power.empty() ? "" : number) + power;
}

std::vector<std::string> terms(const Coefficients& p, std::string Number::*form, char variable,
                               Powers powers) {
  std::vector<std::string> all;
  for (std::size_t k = 0; k < p.size(); ++k) {
    if (p[k].exact == "0") continue;
    all.push_back(term(p[k].*form, power_of(variable, powers == Powers::even ? 2 * k : k)));
  }
  if (powers == Powers::descending) std::ranges::reverse(all);
  all.front().replace(0, 2, all.front().starts_with('-') ? "-" : "");
  return all;
}

/// "+ 2z" and "(I − zA)" each stay on one line.
std::vector<std::string> unbreakable_words(std::string_view text) {
  std::vector<std::string> words;
  std::istringstream stream{std::string(text)};
  std::string last;
  for (std::string word; stream >> word; last = word) {
    const bool after_sign = last == "+" || last == "-" || last == "−";
    if (!words.empty() && (after_sign || word == "−" || word.starts_with("bᵀ"))) {
      words.back() += ' ' + word;
    } else {
      words.push_back(word);
    }
  }
  return words;
}

}  // namespace

std::string equals_polynomial(const Coefficients& p, char variable, Powers powers) {
  if (p.empty()) return "= 0";
  std::string exact =
      fmt::format("= {}", fmt::join(terms(p, &Number::exact, variable, powers), " "));
  const auto is_short = [](const auto& x) { return x.exact.size() <= longest_exact_number; };
  if (exact.size() <= longest_exact_polynomial && std::ranges::all_of(p, is_short)) return exact;

  auto rounded = terms(p, &Number::decimal, variable, powers);
  if (rounded.size() > most_terms) {
    rounded.erase(rounded.begin() + 4, rounded.end() - 1);
    rounded[3] = rounded[3].substr(0, 2) + "…";
  }
  return fmt::format("≈ {}", fmt::join(rounded, " "));
}

std::string equals_number(const Number& x) {
  return x.exact.size() <= longest_exact_number ? "= " + x.exact : "≈ " + x.decimal;
}

std::string list_roots(const Roots& roots) {
  const auto text_of = [](std::complex<double> z) {
    if (z.imag() == 0) return to_string(z);
    return (z.real() == 0 ? "" : to_string(z.real())) + "±" + to_string({0, z.imag()});
  };
  std::vector<std::string> all;
  for (const std::complex<double> z : roots) {
    if (z.imag() >= 0) all.push_back(text_of(z));
  }
  std::vector<std::string> shown;
  for (auto root = all.begin(); root != all.end(); ++root) {
    if (std::find(all.begin(), root, *root) != root) continue;
    const auto times = std::count(root, all.end(), *root);
    shown.push_back(times == 1 ? *root : fmt::format("{} ({} times)", *root, times));
  }
  if (shown.size() > most_roots) {
    shown.resize(most_roots);
    shown.back() = "…";
  }
  return fmt::format("{}", fmt::join(shown, ", "));
}

std::string wrap(std::string_view head, std::string_view text) {
  const std::size_t indent = count_characters(head);
  std::string lines(head);
  std::size_t column = indent;
  for (const std::string& word : unbreakable_words(text)) {
    const std::size_t length = count_characters(word);
    if (column > indent && column + 1 + length > line_width) {
      lines += '\n' + std::string(indent, ' ');
      column = indent;
    }
    if (column > indent) {
      lines += ' ';
      ++column;
    }
    lines += word;
    column += length;
  }
  return lines + '\n';
}

}  // namespace ahat::detail::reports
