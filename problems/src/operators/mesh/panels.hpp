#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "operators/mesh/sparse.hpp"

namespace ahat::detail {

/// A few neighbouring columns of L with the same rows: a supernode, or a slice of a wide one. Its
/// entries are stored by rows, the square on the diagonal first.
struct Panel {
  static constexpr int max_width = 4;

  int first = 0;  ///< column
  int width = 0;
  int below = 0;  ///< the number of rows under the square
  std::size_t first_row = 0;
  std::size_t first_entry = 0;
};

/// The symbolic analysis of A = L D Lᵀ: where L has entries, and which panels act on which.
class Panels {
 public:
  /// An earlier panel that has rows among a panel's columns.
  struct Source {
    int panel;
    int row;  ///< the first of those, as an index into rows()
  };

  /// `column_count` is that of L, for the pattern in the order in which it is given.
  Panels(const Sparse& pattern, std::span<const int> column_count);

  std::span<const Panel> all() const { return panels_; }
  std::size_t columns() const { return first_source_.size() - 1; }
  std::size_t entries() const { return entries_; }

  /// The rows under a panel's square, ascending.
  std::span<const int> rows(const Panel& panel) const {
    return {rows_.data() + panel.first_row, static_cast<std::size_t>(panel.below)};
  }

  std::span<const Source> sources(const Panel& panel) const {
    return {sources_.data() + first_source_[panel.first],
            sources_.data() + first_source_[panel.first + panel.width]};
  }

 private:
  void group_columns(std::span<const int> parent, std::span<const int> column_count);
  void find_rows(const Sparse& pattern, std::span<const int> parent);

  std::vector<Panel> panels_;
  std::vector<int> rows_;
  std::vector<Source> sources_;
  std::vector<std::size_t> first_source_;  ///< for each column
  std::size_t entries_ = 0;
};

}  // namespace ahat::detail
