#include "formats/header.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

namespace ahat::detail::cases {
namespace {

/// What marks the name of an imaginary part, and what the name of its real part has in that place.
/// A bare i marks only u and psi, because Ti is no part of T.
constexpr std::pair<std::string_view, std::string_view> part_marks[] = {
    {"imaginary", "real"}, {"imag", "real"}, {"imag", "re"},  {"im", "real"},
    {"im", "re"},          {"imag", ""},     {"im", ""},      {"ui", "u"},
    {"ui", "ur"},          {"psii", "psi"},  {"psii", "psir"}};

/// Longer names are sentences, and comparing them would take quadratic time.
constexpr std::size_t longest_part_name = 100;

/// A message lists no more columns than this.
constexpr std::size_t most_listed = 8;

/// The name in lower case, without blanks and punctuation.
std::string letters_of(std::string_view name) {
  std::string letters;
  for (const unsigned char c : name) {
    if (c >= 0x80 || std::isalnum(c) != 0) letters += static_cast<char>(std::tolower(c));
  }
  return letters;
}

/// What the real part may be called, if this is the name of an imaginary part.
ColumnNames real_part_names(std::string_view name) {
  if (name.size() > longest_part_name) return {};
  const std::string letters = letters_of(name);
  ColumnNames names;
  for (const auto& [imaginary, real] : part_marks) {
    for (auto at = letters.find(imaginary); at != letters.npos;
         at = letters.find(imaginary, at + 1)) {
      names.push_back(std::string(letters).replace(at, imaginary.size(), real));
    }
  }
  return names;
}

bool is_imaginary_part(const std::string& name, const std::string& real_name) {
  return std::ranges::count(real_part_names(name), letters_of(real_name)) > 0;
}

/// The exact name goes first, so that a case can tell "T" from "t" and "u (re)" from "u (im)".
Index find_column(const ColumnNames& names, const std::string& wanted) {
  std::vector<Index> found = every_column(names);
  const bool exact = std::ranges::count(names, wanted) > 0;
  std::erase_if(found, [&](Index k) {
    return exact ? names[k] != wanted
                 : !match_choice(names[k], {wanted}) && !column_named({names[k]}, {wanted});
  });
  if (found.size() == 1) return found[0];
  if (names.empty()) throw InputError("the file has no header that names its columns");
  throw InputError(fmt::format("{} column of numbers is named \"{}\"; the file has {}",
                               found.empty() ? "no" : "more than one", abridge(wanted),
                               describe_columns(names, every_column(names))));
}

}  // namespace

std::vector<Index> every_column(const ColumnNames& names) {
  std::vector<Index> columns(names.size());
  std::iota(columns.begin(), columns.end(), 0);
  return columns;
}

std::optional<Index> column_named(const ColumnNames& names, const ColumnNames& choices) {
  const auto found = std::ranges::find_if(names, [&](std::string_view name) {
    return match_choice(name.substr(0, name.find_first_of("([")), choices).has_value();
  });
  if (found == names.end()) return std::nullopt;
  return found - names.begin();
}

std::vector<Index> find_columns(const ColumnNames& names, const ColumnNames& wanted) {
  std::vector<Index> columns;
  for (const std::string& name : wanted) {
    columns.push_back(find_column(names, name));
    if (std::ranges::count(columns, columns.back()) == 1) continue;
    throw InputError(describe_columns(names, {columns.back()}) + " is named twice");
  }
  return columns;
}

std::vector<Index> guess_value_columns(const ColumnNames& names,
                                       const std::vector<Index>& candidates) {
  const auto re = column_named(names, {"re", "real"});
  const auto im = column_named(names, {"im", "imag", "imaginary"});
  if (re && im) return {*re, *im};

  const auto is_u = [&](Index k) { return column_named({names[k]}, {"u"}).has_value(); };
  const auto u = std::ranges::find_if(candidates, is_u);
  if (u == candidates.end() && (candidates.empty() || candidates.size() > 2)) return {};
  const Index first = u != candidates.end() ? *u : candidates[0];
  for (const Index other : candidates) {
    if (other == first) continue;
    if (other == im || is_imaginary_part(names[other], names[first])) return {first, other};
    if (is_imaginary_part(names[first], names[other])) return {other, first};
  }
  if (is_u(first) || candidates.size() == 1) return {first};
  return {};
}

std::string describe_columns(const ColumnNames& names, const std::vector<Index>& columns) {
  std::vector<std::string> shown;
  for (const Index k : columns) {
    if (shown.size() == most_listed) {
      shown.push_back(fmt::format("{} more", columns.size() - most_listed));
      break;
    }
    shown.push_back(names[k].empty() ? fmt::format("number {}", k + 1)
                                     : fmt::format("\"{}\"", abridge(names[k], 30)));
  }
  return fmt::format("the column{} {}", columns.size() > 1 ? "s" : "", list_of(shown, "and"));
}

}  // namespace ahat::detail::cases
