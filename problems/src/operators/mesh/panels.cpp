#include "operators/mesh/panels.hpp"

#include <algorithm>
#include <utility>

namespace ahat::detail {
namespace {

constexpr int no_column = -1;

/// A column joins a panel even if that stores this many zeros: a panel costs more than they do.
constexpr int tolerated_zeros = 2;

/// The parent of column j is its first row under the diagonal of L. Liu's algorithm.
std::vector<int> elimination_tree(const Sparse& pattern) {
  std::vector<int> parent(pattern.rows(), no_column);
  std::vector<int> ancestor = parent;
  for (int i = 0; i < pattern.rows(); ++i) {
    for_entries(pattern, i, [&](int j, Complex) {
      while (j != no_column && j < i) {
        if (ancestor[j] == no_column) parent[j] = i;
        j = std::exchange(ancestor[j], i);
      }
    });
  }
  return parent;
}

}  // namespace

Panels::Panels(const Sparse& pattern, std::span<const int> column_count) {
  const std::vector<int> parent = elimination_tree(pattern);
  group_columns(parent, column_count);
  find_rows(pattern, parent);
}

/// A column has all the rows of its child, so a chain of columns has the rows of its last.
void Panels::group_columns(std::span<const int> parent, std::span<const int> column_count) {
  const int n = static_cast<int>(parent.size());
  std::size_t rows = 0;
  for (int first = 0; first < n; first += panels_.back().width) {
    int last = first;
    while (last - first + 1 < Panel::max_width && parent[last] == last + 1) {
      const int new_rows = column_count[last + 1] - (column_count[last] - 1);
      if (new_rows * (last - first + 1) > tolerated_zeros) break;
      ++last;
    }
    const Panel panel{first, last - first + 1, column_count[last] - 1, rows, entries_};
    panels_.push_back(panel);
    rows += panel.below;
    entries_ += static_cast<std::size_t>(panel.width) * (panel.width + panel.below);
  }
  rows_.resize(rows);
}

/// Row i of L lies in the columns on the tree's paths from the entries of row i of A up to i.
void Panels::find_rows(const Sparse& pattern, std::span<const int> parent) {
  std::vector<int> panel_of(parent.size());
  for (std::size_t p = 0; p < panels_.size(); ++p) {
    std::fill_n(panel_of.begin() + panels_[p].first, panels_[p].width, static_cast<int>(p));
  }
  std::vector<int> found(panels_.size());
  std::vector<int> latest_row(panels_.size(), no_column);
  for (int i = 0; i < pattern.rows(); ++i) {
    first_source_.push_back(sources_.size());
    const int target_first = panels_[panel_of[i]].first;
    for_entries(pattern, i, [&](int j, Complex) {
      while (j < target_first && latest_row[panel_of[j]] != i) {
        const int p = panel_of[j];
        if (std::exchange(latest_row[p], i) < target_first) sources_.push_back({p, found[p]});
        rows_[panels_[p].first_row + found[p]++] = i;
        j = parent[panels_[p].first + panels_[p].width - 1];
      }
    });
  }
  first_source_.push_back(sources_.size());
}

}  // namespace ahat::detail
