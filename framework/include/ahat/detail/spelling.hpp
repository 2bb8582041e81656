#pragma once

#include <algorithm>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ahat::detail {

/// Levenshtein's distance.
inline std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

/// The name that a misspelt word is most like. There must be at least one.
inline std::string nearest_spelling(std::string_view word, const std::vector<std::string>& names) {
  const std::string_view start = word.substr(0, 64);
  return std::ranges::min(names, {}, [&](const auto& name) { return edit_distance(start, name); });
}

}  // namespace ahat::detail
