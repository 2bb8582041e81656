#include "formats/toml_file.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <sstream>
#include <string_view>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "formats/read_file.hpp"

namespace ahat::detail::cases {
namespace {

/// Each dot in a key nests a table, and toml++ walks nested tables by recursion.
constexpr std::ptrdiff_t max_dots = 10'000;

std::string line_of(const std::string& text, std::size_t number) {
  std::istringstream lines(text);
  std::string line;
  while (number-- > 0) std::getline(lines, line);
  return line;
}

/// The line with 9 for each digit, to look for the shapes of numbers.
std::string shape_of(std::string_view line) {
  std::string shape(line);
  std::ranges::replace_if(
      shape, [](unsigned char c) { return std::isdigit(c) != 0; }, '9');
  return shape;
}

bool has_bare_point(std::string_view shape) {
  for (std::size_t at = 0; at < shape.size(); ++at) {
    if (shape[at] == '.' && (at == 0 || shape.substr(at - 1, 3) != "9.9")) return true;
  }
  return false;
}

/// Whether a point has a letter after it, as in the name of a file.
bool has_extension(std::string_view line) {
  const std::string_view value = line.substr(line.find('=') + 1);
  const auto starts_extension = [](char point, unsigned char next) {
    return point == '.' && std::isalpha(next) != 0;
  };
  return std::ranges::adjacent_find(value, starts_extension) != value.end();
}

/// The usual reason why a line that a person typed is not TOML; empty if there is none.
std::string_view likely_cause(std::string_view line) {
  const std::string code = shape_of(trim(line.substr(0, line.find('#'))));
  const auto has = [&](std::string_view part) { return code.find(part) != std::string::npos; };
  if (has("“") || has("”") || has("‘") || has("’")) return "use straight quotes, \"like these\"";
  if (has("\u00A0")) return "the line has a no-break space; type a plain one";
  if (code.starts_with(';') || code.starts_with('%') || code.starts_with("//")) {
    return "a comment starts with #";
  }
  if (!has("=") && !has(",")) return {};  // with a comma, it is a row of a long list
  const std::string_view value = trim(std::string_view(code).substr(code.find('=') + 1));
  if (has("\\")) {
    if (has(":\\") || has_extension(code)) return "write a path with /, not \\";
    return has("(") || has("{") || has("^") ? "a formula is not LaTeX; write it as in \"sin(pi*x)\""
                                            : "between \"quotes\", a backslash starts an escape";
  }
  if (value.ends_with(';')) return "leave out the semicolon";
  if (value.empty() || has("\"") || has("'")) return {};
  if (has("−") || has("–")) return "write a minus sign as -";
  if (has("9,9") && !has("[")) return "write decimals with a point, and no commas in a number";
  if (has("[") && (has(";") || has("9 9") || has("9 -9"))) {
    return "a list has commas, and each row has brackets: [[1, 0], [0, 1]]";
  }
  if (value.find_first_not_of("9.+-eEdD_[], ") != std::string_view::npos) {
    return "text, formulas and fractions go between \"quotes\"";
  }
  if (value.find_first_of("dD") != std::string_view::npos) return "write an exponent with e";
  return has_bare_point(value) ? "write a digit on each side of a point" : "";
}

}  // namespace

toml::table read_toml_file(const std::filesystem::path& path) {
  return parse_toml(read_text_file(path), path.string());
}

toml::table parse_toml(const std::string& text, const std::string& name) {
  if (std::ranges::count(text, '.') > max_dots) {
    throw InputError(fmt::format("{}: has more than the limit of {} dots", name, max_dots));
  }
  try {
    return toml::parse(text, name);
  } catch (const toml::parse_error& error) {
    const auto [row, column] = error.source().begin;
    const std::string line = line_of(text, row);
    const bool repeated = error.description().find("redefine") != std::string_view::npos;
    const std::string_view cause = repeated ? "" : likely_cause(line);
    throw InputError(fmt::format("{}:{}:{}: {}\n{}{}{}", name, row, column,
                                 abridge(error.description(), 200), point_at(line, column),
                                 cause.empty() ? "" : "\n  hint: ", cause));
  }
}

TypedDecimals::TypedDecimals(std::string_view document) {
  for (; !document.empty(); document = skip_characters(document, 1)) {
    characters_ += document.front();
    if (document.front() == '\n') line_starts_.push_back(characters_.size());
  }
}

std::string TypedDecimals::operator()(const toml::value<double>& decimal) const {
  const auto [line, column] = decimal.source().begin;
  const std::size_t start = line_starts_.at(line - 1) + column - 1;
  const std::size_t end = characters_.find_first_not_of("0123456789+-._eE", start);
  std::string typed = characters_.substr(start, end - start);
  std::erase(typed, '_');
  if (typed.starts_with('+')) typed.erase(0, 1);
  return std::isfinite(decimal.get()) ? typed : fmt::format("{}", decimal.get());
}

std::string locate(const toml::source_region& source) {
  return fmt::format("{}:{}", source.path ? *source.path : "", source.begin.line);
}

}  // namespace ahat::detail::cases
