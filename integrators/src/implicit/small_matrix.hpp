#pragma once

#include <vector>

#include "ahat/detail/coefficients.hpp"
#include "ahat/detail/fields.hpp"

namespace ahat::detail {

/// A small real matrix that combines fields: out_i = Σ_j m_ij in_j.
class SmallMatrix {
 public:
  SmallMatrix() = default;
  SmallMatrix(int rows, int columns) : columns_(columns), entries_(rows * columns) {}
  explicit SmallMatrix(const Rows& rows);

  double& operator()(int i, int j) { return entries_[i * columns_ + j]; }
  double operator()(int i, int j) const { return entries_[i * columns_ + j]; }

  /// By rows.
  const std::vector<double>& entries() const { return entries_; }

  /// Becomes `factor` times a matrix of the same shape.
  void assign_scaled(double factor, const SmallMatrix& other);

  /// Uses the first out.count rows and in.count columns. The tiles must not overlap.
  void apply(ConstTile in, Tile out) const;

 private:
  int columns_ = 0;
  std::vector<double> entries_;
};

}  // namespace ahat::detail
