#include "ahat/mesh.hpp"

#include "domains/point_set.hpp"
#include "operators/mesh/matrix_pair.hpp"
#include "operators/mesh/mesh_solver.hpp"

namespace ahat {
namespace detail {
namespace {

class MeshLaplacian final : public LaplacianMultiple {
 public:
  MeshLaplacian(const MatrixPair& pair, const Layout& layout, Complex c)
      : LaplacianMultiple(c), pair_(pair), layout_(layout) {}

  std::unique_ptr<Resolvent> resolvent(int systems) const override {
    return direct_solver(systems);
  }
  DirectCost direct_cost() const override { return DirectCost::none; }
  SparseLaplacian sparse_laplacian() const override { return pair_.entries(coefficient()); }

  std::unique_ptr<DirectSolver> direct_solver(int systems) const override {
    return mesh_solver(pair_, layout_, coefficient(), systems);
  }

 private:
  const MatrixPair& pair_;
  const Layout& layout_;
};

class MeshSpace final : public PointSet {
 public:
  MeshSpace(const MeshMatrices& matrices, const Eigen::MatrixXd& coordinates)
      : PointSet(matrices.K.rows(), threads_for(matrices.K.rows()), coordinates),
        M_(matrices.M),
        pair_(matrices),
        is_dominant_(is_diagonally_dominant(matrices.K, 0, assembly_rounding)) {}

  std::string class_evidence() const override {
    return is_dominant_ ? dominance_evidence : "as a Cholesky factorisation of K shows";
  }

  double inner(const Fields& a, const Fields& b) const override {
    return layout().sum([&](std::size_t tile) {
      double sum = 0;
      for (int field = 0; field < a[tile].scalars().count; ++field) {
        for (std::size_t j = 0; j < layout().points_in(tile); ++j) {
          const std::size_t i = layout().point(tile, j);
          Complex row = 0;
          for_entries(M_, static_cast<Index>(i),
                      [&](int k, Complex entry) { row += entry * value(b, field, k); });
          sum += (std::conj(value(a, field, i)) * row).real();
        }
      }
      return sum;
    });
  }

  bool is_lumped() const override { return pair_.is_lumped(); }

  std::shared_ptr<const LinearOperator> laplacian(Complex c) const override {
    return std::make_shared<MeshLaplacian>(pair_, layout(), c);
  }

  void require_real() const override { require_real_matrices(is_real(pair_.K()), is_real(M_)); }

 private:
  static Complex value(const Fields& u, int field, std::size_t point) {
    const ConstTile x = u[point / tile_points].scalars().field(field);
    return {x.re[point % tile_points], x.parts() == 2 ? x.im[point % tile_points] : 0};
  }

  Sparse M_;  ///< in the natural order
  MatrixPair pair_;
  bool is_dominant_;
};

}  // namespace
}  // namespace detail

Mesh::Mesh(const Matrix& stiffness, const Matrix& mass, const Eigen::MatrixXd& coordinates)
    : Domain(std::make_shared<detail::MeshSpace>(
          detail::checked_matrices(stiffness.entries_, mass.entries_), coordinates)) {}

}  // namespace ahat
