#pragma once

#include <complex>
#include <optional>
#include <string>

#include "implicit/preconditioner.hpp"

namespace ahat::detail {

/// For one field. The stages share one diagonal d ≈ J, and there are two steps, V = S R and
/// X = (B − L − D)⁻¹ V:
///
/// - with a direct solver, S = I and D = d, which is exact for a steady linear term;
/// - otherwise S = (B − κ)(B − d)⁻¹ and D = κ, a mean of d.
///
/// Neither needs a product with L. Only a direct solver that is approximate does, to find the V
/// that X belongs to.
///
/// In a real problem, one stage of a point may lie on the steep side of a kink and the next on the
/// flat side. So S also scales each stage by the ratio of the diagonals of B − L − d and B − L − J.
class DiagonalPreconditioner final : public Preconditioner {
 public:
  DiagonalPreconditioner(const Model& model, StageEquations& equations, const Fields& jacobian,
                         int stages);

  void update(double h, int iterations) override;
  void apply(TileVisitor fill, Observer between, TileVisitor take) override;
  void add_product(double a, std::size_t tile, ConstTile x, Tile y) const override;
  bool costly_to_factor() const override;
  void serialize(Archive& archive, const std::string& prefix) override;

 private:
  bool obtain_direct_solver(double /*iterations*/) override {
    return solver_.obtain_direct_solver();
  }
  void weigh_stages(std::size_t tile, Tile rhs) const;
  double typical_coupling();
  void take_diagonal();
  double largest_change(double effective_step) const;
  std::complex<double> typical_diagonal(double effective_step, const Fields& u) const;

  const Fields& jacobian_;
  Fields diagonal_;                 ///< d
  std::optional<double> coupling_;  ///< the mean diagonal entry of −L
  Fields probe_;
  Fields probe_image_;
  std::complex<double> kappa_ = 0;
};

}  // namespace ahat::detail
