#pragma once

#include <map>
#include <string>
#include <vector>

#include "ahat/cell_mesh.hpp"

#include "domains/point_set.hpp"

namespace ahat::detail {

/// The nodes of a CellMesh.
class CellSpace final : public PointSet {
 public:
  CellSpace(const Eigen::MatrixXd& nodes, const std::vector<MeshCell>& cells,
            const std::vector<CellGroup>& groups);

  const Eigen::MatrixXd& nodes() const { return nodes_; }
  const std::vector<MeshCell>& cells() const { return cells_; }

  bool is_lumped() const override { return true; }
  double inner(const Fields& a, const Fields& b) const override;
  std::shared_ptr<const LinearOperator> laplacian(Complex c) const override;
  Fields interpolation_weights(const std::array<double, 3>& place,
                               const Continuations& beyond) const override;

  void require_conservative(std::string_view /*what*/) const override {}
  bool always_conserves() const override { return true; }
  const Points& cell_centres() const override { return centres_; }
  Vector<double> cell_means(Vector<double> at_points) const override;
  Vector<double> lumped(const SteadyValues& in_cells) const override;
  std::span<const int> material(const std::string& name) const override;
  WallPoints wall_points(const std::string& name, WallKind kind) const override;
  Conduction conduction(const Medium& medium) const override;

 private:
  void sort_groups(const std::vector<MeshCell>& all, const std::vector<CellGroup>& groups);

  /// `kind` is "wall" or "material".
  [[noreturn]] void reject_group(const std::string& name, std::string_view kind) const;

  Eigen::MatrixXd nodes_;
  std::vector<MeshCell> cells_;
  Points centres_;
  Fields volumes_;
  std::map<std::string, std::vector<int>> materials_;   ///< places in cells_
  std::map<std::string, std::vector<MeshCell>> walls_;  ///< each of one dimension
};

}  // namespace ahat::detail
