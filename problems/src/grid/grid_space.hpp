#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <vector>

#include "ahat/axis.hpp"

#include "space.hpp"

namespace ahat::detail {

class MatrixPencil;

/// What all grids share: their points, their inner product and their wall.
class GridSpace : public Space {
 public:
  bool is_lumped() const override { return true; }
  double inner(const Fields& a, const Fields& b) const final { return cell_ * layout().dot(a, b); }
  Wall wall() const final;
  std::vector<Motion> motions() const final;
  std::unique_ptr<DirectSolver> approximate_solver(ScaledLaplacian L, int systems) const final;

 protected:
  GridSpace(const std::vector<Axis>& axes, Scheme scheme, const Layout& layout);

  const std::vector<Axis>& axes() const { return axes_; }
  Scheme scheme() const { return scheme_; }

  /// The scheme's differences as a sparse matrix, or for the spectral scheme those of fd2. It is
  /// made on first use, for all the solvers.
  const MatrixPencil& matrix_pencil() const;

  /// Where the layout puts a point: tile · tile_points + place.
  virtual std::size_t position(std::size_t point) const { return point; }

 private:
  std::vector<Axis> axes_;
  Scheme scheme_;
  double cell_ = 1;
  mutable std::mutex matrix_mutex_;
  mutable std::shared_ptr<const MatrixPencil> matrix_pencil_;
};

}  // namespace ahat::detail
