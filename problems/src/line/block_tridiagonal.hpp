#pragma once

#include <complex>
#include <cstddef>
#include <span>
#include <vector>

#include "ahat/axis.hpp"
#include "ahat/detail/operator.hpp"

namespace ahat::detail {

/// The Newton systems on a line, by block elimination. With all the parts and stages of point j in
/// the real vector X_j, and L = q δ², they read
///
///     −q X_{j−1} + (B − J_j + 2q) X_j − q X_{j+1} = R_j.
///
/// Beyond a Dirichlet end X is zero, and beyond a Neumann end it is that of the last point.
class BlockTridiagonal final : public CoupledSolver {
 public:
  BlockTridiagonal(const Axis& axis, std::complex<double> q, int parts, int stages);

  void factor(std::span<const double> B, const Fields& jacobian) override;
  bool solve(Fields& x, double accuracy) override;

 private:
  struct Place {
    std::size_t tile;
    std::size_t j;
  };

  Place place_of(std::size_t point) const;
  double* pivot(std::size_t point) { return pivots_.data() + point * size_ * size_; }
  void times_q(const double* x, double* y, std::size_t width) const;
  void start_block(double diagonal, const double* previous, double* block);

  std::size_t points_;
  bool neumann_;
  std::complex<double> q_;
  int parts_;
  std::size_t stages_;
  std::size_t size_;  ///< of a block
  Buffer pivots_;     ///< W_j = (B − J_j + 2q − q W_{j−1} q)⁻¹, by rows
  Buffer values_;
  std::vector<double> product_;
};

}  // namespace ahat::detail
