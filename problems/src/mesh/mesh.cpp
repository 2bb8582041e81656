#include "ahat/mesh.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "ahat/detail/parallel.hpp"
#include "ahat/error.hpp"

#include "mesh/cloud.hpp"
#include "mesh/mesh_solver.hpp"
#include "mesh/pencil.hpp"

namespace ahat {
namespace detail {
namespace {

int threads_for(Index nodes) {
  constexpr Index least_share = 4096;  // with fewer, waking a thread costs more than it saves
  return static_cast<int>(std::clamp<Index>(nodes / least_share, 1, available_threads()));
}

class MeshSpace final : public Cloud {
 public:
  MeshSpace(const MeshMatrices& matrices, const Eigen::MatrixXd& coordinates)
      : Cloud(matrices.K.rows(), threads_for(matrices.K.rows()), coordinates),
        M_(matrices.M),
        pencil_(matrices) {}

  double inner(const Fields& a, const Fields& b) const override {
    return layout().sum([&](std::size_t tile) {
      double sum = 0;
      for (int field = 0; field < a.count(); ++field) {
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

  bool is_lumped() const override { return pencil_.is_lumped(); }

  std::unique_ptr<ShiftedSolver> shifted_solver(ScaledLaplacian L, int systems) const override {
    return direct_solver(L, systems);
  }

  DirectCost direct_cost() const override { return DirectCost::none; }

  std::unique_ptr<DirectSolver> direct_solver(ScaledLaplacian L, int systems) const override {
    return mesh_solver(pencil_, layout(), L.coefficient, systems);
  }

  void require_real() const override {
    if (is_real(pencil_.K()) && is_real(M_)) return;
    const char* name = is_real(M_) ? "stiffness" : "mass";
    throw InputError(name, fmt::format("the {} matrix is complex, and the state of the heat "
                                       "equation is real: only Schrödinger's equation can take it",
                                       name));
  }

 private:
  static Complex value(const Fields& u, int field, std::size_t point) {
    const ConstTile x = u[point / tile_points].field(field);
    return {x.re[point % tile_points], x.parts() == 2 ? x.im[point % tile_points] : 0};
  }

  Sparse M_;  ///< in the natural order
  MatrixPencil pencil_;
};

}  // namespace
}  // namespace detail

Mesh::Mesh(const Matrix& stiffness, const Matrix& mass, const Eigen::MatrixXd& coordinates)
    : Domain(std::make_shared<detail::MeshSpace>(
          detail::checked_matrices(stiffness.entries_, mass.entries_), coordinates)) {}

}  // namespace ahat
