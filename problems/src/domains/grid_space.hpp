#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <vector>

#include "ahat/axis.hpp"

#include "domains/axis_metric.hpp"
#include "domains/space.hpp"

namespace ahat::detail {

class MatrixPair;
class ModeBasis;

/// What all grids share: their points, their inner product and their walls.
class GridSpace : public Space {
 public:
  bool is_lumped() const override { return true; }
  bool is_spectral() const final { return scheme_ == Scheme::spectral; }
  double inner(const Fields& a, const Fields& b) const override {
    return cell_ * layout().dot(a, b);
  }
  Wall wall() const final;
  bool takes_wall_data() const override { return scheme_ == Scheme::fd2; }
  std::optional<Boundary> boundary(int axis) const final { return axes_[axis].boundary; }
  Fields integration_factors(const Continuations& beyond) const final;
  Fields interpolation_weights(const std::array<double, 3>& place,
                               const Continuations& beyond) const final;
  std::vector<Symmetry> symmetries() const final;

  void require_conservative(std::string_view what) const final;
  Vector<double> lumped(const SteadyValues& in_cells) const final;
  std::vector<std::string> dirichlet_walls() const final;
  WallPoints wall_points(const std::string& name, WallKind kind) const final;
  Conduction conduction(const Medium& medium) const final;

  FieldMapFactory derivative(int axis, Continuation beyond) const final;
  FieldMapFactory laplacian_map(const Continuations& beyond) const override;
  FieldMapFactory filter(const FourierSymbol& symbol, bool is_real) const final;
  FieldMapFactory rotation() const override;
  ShiftedOperator with_symbol(const AxisCoefficients& c, const FourierSymbol& symbol,
                              bool is_real) const final;
  std::shared_ptr<const LinearOperator> with_rotation(std::complex<double> c,
                                                      double omega) const override;

  const std::vector<Axis>& axes() const { return axes_; }
  const AxisMetric& metric(int axis) const { return metrics_[axis]; }

  /// Of one of this rank's points, along each axis of the whole grid.
  using Indices = std::array<std::size_t, 3>;
  Indices indices_of(std::size_t point) const;

  /// The product of a cell's widths along all axes but one. With −1 for that, it is the volume.
  double cross_section(const Indices& cell, int normal) const;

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

    SparseLaplacian sparse_laplacian() const final { return grid_.sparse_laplacian(coefficient()); }

   protected:
    const Grid& grid_;
  };

  GridSpace(const std::vector<Axis>& axes, Scheme scheme, const Layout& layout,
            GridGeometry geometry = GridGeometry::cartesian);

  Scheme scheme() const { return scheme_; }

  /// Whether a function that is continued so goes on beyond the walls as a state does.
  bool is_like_a_state(const Continuations& beyond) const;

  /// The scheme's differences as a sparse matrix, or for the spectral scheme those of fd2. It is
  /// made on first use, for all the solvers.
  const MatrixPair& matrix_pair() const;

  virtual std::shared_ptr<const ModeBasis> mode_basis() const = 0;

  /// Where the layout puts a point: tile · tile_points + place.
  virtual std::size_t position(std::size_t point) const { return point; }

 private:
  std::unique_ptr<DirectSolver> approximate_solver(std::complex<double> c, int systems) const;
  SparseLaplacian sparse_laplacian(std::complex<double> c) const;

  /// This rank's points next to a side, which counts as in WallPoints.
  std::vector<std::size_t> cells_at(int side) const;
  WallCoupling couple(const Medium& medium, const Medium::Wall& wall) const;

  std::vector<Axis> axes_;
  Scheme scheme_;
  GridGeometry geometry_;
  std::vector<AxisMetric> metrics_;
  double cell_ = 1;
  mutable std::mutex matrix_mutex_;
  mutable std::shared_ptr<const MatrixPair> matrix_pair_;
};

}  // namespace ahat::detail
