#pragma once

#include <vector>

#include "ahat/detail/memory.hpp"

#include "operators/volumes/conductances.hpp"

namespace ahat::detail {

/// M and |K| on one grid of a hierarchy.
struct MultigridLevel {
  PaddedBox box;
  std::vector<double> capacities;
  Conductances K;
  double stiffness = 0;  ///< the largest ratio of their diagonals

  // How the cells of the finer level make up those of this one.
  PaddedBox::Indices shifts{};  ///< 1 along the axes where two cells are joined
  bool is_gathered = false;     ///< whether each rank has all of this level, and a part of that
  std::size_t first_layer = 0;  ///< where that part begins
};

/// The finest comes first. All ranks make them together.
using MultigridLevels = std::vector<MultigridLevel>;
MultigridLevels multigrid_levels(const CellMatrices& cells);

/// A V-cycle for the real, definite matrix M + τ|K|, with the work space of one solver.
///
/// A coarse cell is a block of fine ones, so jumps of the medium need no care in the transfers. Its
/// links are halved along the axes of the block, which makes up for so crude an interpolation
/// (Braess, "Towards algebraic multigrid for elliptic problems of second order").
class Multigrid {
 public:
  explicit Multigrid(const MultigridLevels& levels);

  /// x ≈ (M + τ|K|)⁻¹ b. It may fill the ghosts of x.
  void cycle(double tau, const double* b, double* x) { descend(0, tau, b, x); }

 private:
  struct Arrays {
    Buffer b;
    Buffer x;
    Buffer other;
  };

  void descend(std::size_t level, double tau, const double* b, double* x);

  const MultigridLevels& levels_;
  std::vector<Arrays> arrays_;
};

}  // namespace ahat::detail
