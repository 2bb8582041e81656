#pragma once

#include <memory>
#include <string>

#include "implicit/coupled_elimination.hpp"
#include "implicit/coupled_product.hpp"
#include "implicit/newton_norm.hpp"
#include "implicit/preconditioner.hpp"

namespace ahat::detail {

/// For several fields. The stages share one matrix at each point: their mean J without its growth,
/// and without the part that acts on the conjugates of complex fields. The fields are taken in
/// units of their sizes, so that the rounding of one does not swamp another. D is 0.
///
/// Each way to solve takes its memory when it is first chosen.
class CoupledPreconditioner final : public Preconditioner {
 public:
  CoupledPreconditioner(const Model& model, StageEquations& equations, const Fields& jacobian,
                        const NewtonNorm& norm, int stages);

  void update(double h, int iterations) override;
  void apply(TileVisitor fill, Observer between, TileVisitor take) override;
  void add_product(double /*a*/, std::size_t /*tile*/, ConstTile /*x*/, Tile /*y*/) const override {
  }
  bool costly_to_factor() const override;
  void serialize(Archive& archive, const std::string& prefix) override;

 private:
  bool obtain_direct_solver(double iterations) override;
  void form_matrix(std::size_t tile, Tile matrix) const;
  void multiply_by_mean(std::size_t tile, Tile x) const;
  bool is_stale(double h, int iterations) const;
  bool is_weakly_coupled() const;
  bool eliminates_within(double cost);
  void choose_systems();
  void factor();

  const Model& model_;
  const Fields& jacobian_;
  const NewtonNorm& norm_;
  bool starts_direct_;  ///< whether L is solved by elimination in any case
  PerField units_{};
  Fields matrix_;    ///< by columns
  Fields diagonal_;  ///< of that
  std::unique_ptr<CoupledProduct> product_;
  std::unique_ptr<CoupledElimination> elimination_;
  bool sought_elimination_ = false;
  CoupledSystems* systems_ = nullptr;  ///< null if each field has a direct solver of its own
};

}  // namespace ahat::detail
