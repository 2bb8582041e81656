#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <vector>

#include "ahat/axis.hpp"

#include "domains/space.hpp"

namespace ahat::detail {

class MatrixPair;
class ModeBasis;

/// What all grids share: their points, their inner product and their wall.
class GridSpace : public Space {
 public:
  bool is_lumped() const override { return true; }
  bool is_spectral() const final { return scheme_ == Scheme::spectral; }
  double inner(const Fields& a, const Fields& b) const final { return cell_ * layout().dot(a, b); }
  Wall wall() const final;
  bool takes_wall_data() const final { return scheme_ == Scheme::fd2; }
  std::optional<Boundary> boundary(int axis) const final { return axes_[axis].boundary; }
  Fields integration_factors(const Continuations& beyond) const final;
  Fields interpolation_weights(const std::array<double, 3>& place,
                               const Continuations& beyond) const final;
  std::vector<Symmetry> symmetries() const final;

  FieldMapFactory derivative(int axis, Continuation beyond) const final;
  FieldMapFactory laplacian_map(const Continuations& beyond) const final;
  FieldMapFactory filter(const FourierSymbol& symbol, bool is_real) const final;
  FieldMapFactory rotation() const final;
  ShiftedOperator with_symbol(std::complex<double> c, const FourierSymbol& symbol,
                              bool is_real) const final;
  std::shared_ptr<const LinearOperator> with_rotation(std::complex<double> c,
                                                      double omega) const override;

 protected:
  /// c Δ on a grid of the type Grid, with fd2 as the approximation of the spectral scheme.
  template <class Grid>
  class GridLaplacian : public LaplacianMultiple {
   public:
    GridLaplacian(const Grid& grid, std::complex<double> c) : LaplacianMultiple(c), grid_(grid) {}

    bool has_exponential() const final { return true; }

    std::unique_ptr<DirectSolver> approximate_solver(int systems) const final {
      return grid_.approximate_solver(coefficient(), systems);
    }

    SparseLaplacian sparse_laplacian() const final { return grid_.sparse_laplacian(); }

   protected:
    const Grid& grid_;
  };

  GridSpace(const std::vector<Axis>& axes, Scheme scheme, const Layout& layout);

  const std::vector<Axis>& axes() const { return axes_; }
  Scheme scheme() const { return scheme_; }

  /// The scheme's differences as a sparse matrix, or for the spectral scheme those of fd2. It is
  /// made on first use, for all the solvers.
  const MatrixPair& matrix_pair() const;

  virtual std::shared_ptr<const ModeBasis> mode_basis() const = 0;

  /// Where the layout puts a point: tile · tile_points + place.
  virtual std::size_t position(std::size_t point) const { return point; }

 private:
  std::unique_ptr<DirectSolver> approximate_solver(std::complex<double> c, int systems) const;
  SparseLaplacian sparse_laplacian() const;

  std::vector<Axis> axes_;
  Scheme scheme_;
  double cell_ = 1;
  mutable std::mutex matrix_mutex_;
  mutable std::shared_ptr<const MatrixPair> matrix_pair_;
};

}  // namespace ahat::detail
