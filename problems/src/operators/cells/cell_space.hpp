#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "ahat/detail/petsc_backend.hpp"

#include "domains/point_set.hpp"
#include "operators/cells/cell_part.hpp"

namespace ahat::detail {

/// One rank's nodes of a CellMesh. Where it has several ranks, all call its members together.
class CellSpace final : public PointSet {
 public:
  /// Without `petsc` the operators have direct solvers, and the part must be the whole mesh.
  explicit CellSpace(std::shared_ptr<const CellPart> part, const Ranks& ranks = Ranks::alone(),
                     std::optional<petsc::Context> petsc = {});

  const std::shared_ptr<const CellPart>& part() const { return part_; }
  const Eigen::MatrixXd& nodes() const { return part_->nodes; }
  const std::vector<MeshCell>& cells() const { return part_->cells; }
  const std::optional<petsc::Context>& petsc() const { return petsc_; }

  std::string class_evidence() const override { return "by the construction of its elements"; }
  bool is_lumped() const override { return true; }
  double inner(const Fields& a, const Fields& b) const override;
  std::shared_ptr<const LinearOperator> laplacian(Complex c) const override;
  Fields interpolation_weights(const std::array<double, 3>& place,
                               const Continuations& beyond) const override;

  void require_conservative(std::string_view /*what*/) const override {}
  bool always_conserves() const override { return true; }
  const Points& cell_centres() const override;
  Vector<double> cell_means(Vector<double> at_points) const override;
  Vector<double> lumped(const SteadyValues& in_cells) const override;
  std::span<const int> material(const std::string& name) const override;
  WallPoints wall_points(const std::string& name, WallKind kind) const override;
  Conduction conduction(const Medium& medium) const override;

 private:
  /// `kind` is "wall" or "material".
  [[noreturn]] void reject_group(const std::string& name, std::string_view kind) const;

  const Ranks& ranks() const { return layout().ranks(); }

  std::shared_ptr<const CellPart> part_;
  std::optional<petsc::Context> petsc_;
  Fields volumes_;

  // A mesh that is only divided among ranks never needs them.
  mutable std::once_flag has_centres_;
  mutable std::optional<Points> centres_;
};

}  // namespace ahat::detail
