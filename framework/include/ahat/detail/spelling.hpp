#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace ahat::detail {

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b.
inline std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector d(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      d[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      const std::size_t replace = d[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      d[i][j] = std::min({replace, d[i - 1][j] + 1, d[i][j - 1] + 1});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d.back().back();
}

/// The name that a misspelt word is most like. There must be at least one.
inline std::string nearest_spelling(std::string_view word, const std::vector<std::string>& names) {
  const std::string_view start = word.substr(0, 64);
  return std::ranges::min(names, {}, [&](const auto& name) { return edit_distance(start, name); });
}

}  // namespace ahat::detail
