#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "ahat/detail/model.hpp"

#include "implicit/coupled_systems.hpp"
#include "implicit/dense.hpp"

namespace ahat::detail {

/// Approximate factors that need only the operator's ordinary solver. With P = (I − σJ)⁻¹,
///
///     I − σ (L + J) = P⁻¹ (I − σ P L) ≈ P⁻¹ (I − σ P̄ L),
///
/// where P̄ is the mean of P over the points. If L = C Δ, the eigenvectors of P̄C turn the last
/// factor into a shifted system of Δ for each field. That is exact for a uniform J, however stiff.
/// Other operators keep only the diagonal of P̄.
class CoupledProduct final : public CoupledSystems {
 public:
  CoupledProduct(const Model& model, int systems);

  void factor(std::span<const std::complex<double>> shifts, const Fields& J) override;
  bool costly_to_factor() const override { return solver_->costly_to_factor(); }
  void solve(TileVisitor fill, TileVisitor take) override;

 private:
  void invert_pointwise(std::size_t tile, ConstTile J, int system, std::complex<double> shift);
  void find_basis(int system);
  void change_basis(const FieldMatrix& matrix, ConstTile in, Tile out) const;

  const Layout& layout_;
  int fields_;
  std::optional<CommonLaplacian> common_;
  std::shared_ptr<const LinearOperator> operator_;  ///< that the basis of eigenvectors sees
  std::unique_ptr<Resolvent> solver_;
  Fields inverses_;  ///< the columns of P, system by system
  std::vector<Diagonalisation> bases_;
  std::vector<std::complex<double>> shifts_;  ///< for each system and eigenvector
};

}  // namespace ahat::detail
