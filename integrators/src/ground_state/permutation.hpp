#pragma once

#include <cstddef>
#include <vector>

#include "ahat/detail/layout.hpp"
#include "ahat/vector.hpp"

namespace ahat::detail::ground {

/// A state in the natural order of the points, with a column for each field.
using Columns = Eigen::MatrixXcd;

/// The operator (P x)_j = x_images[j], on values in the natural order that may be divided among
/// ranks. All ranks make it and apply it together.
class Permutation {
 public:
  /// `images` are those of this rank's points, among the points of all ranks.
  Permutation(const Layout& layout, std::vector<std::size_t> images);

  void apply(const Columns& x, Columns& out) const;

 private:
  void apply(const Complex* x, Complex* out) const;

  const Ranks* ranks_;
  /// For each point, its image's place among this rank's values and then the received ones.
  std::vector<std::size_t> places_;
  std::vector<std::size_t> sent_;     ///< this rank's points that others need, rank by rank
  std::vector<std::size_t> sent_to_;  ///< how many of those each rank gets
  std::vector<std::size_t> received_from_;
};

}  // namespace ahat::detail::ground
