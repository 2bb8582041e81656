#pragma once

#include <memory>

#include "equation.hpp"

namespace ahat::detail {

/// u' = kinetic Δu + (Im N) u, for a Schrödinger model with the rate N. Since Im N is minus the
/// potential and the nonlinearity, this flow goes down that model's energy.
class ImaginaryTime final : public Equation {
 public:
  ImaginaryTime(const Model& wave, std::shared_ptr<const Space> space, double kinetic);

  Traits traits() const override;
  std::unique_ptr<Term> term(int stages) const override;

  // The flow is never integrated, so its direct solver is only a preconditioner. Where the space
  // has none, an approximate one stands in, and may turn out to be null.
  DirectCost direct_cost() const override;
  std::unique_ptr<DirectSolver> direct_solver(int systems) const override;

  double mass(const Fields& u) const override { return wave_.mass(u); }
  double energy(const Fields& u, double t) const override { return wave_.energy(u, t); }

 private:
  const Model& wave_;
};

}  // namespace ahat::detail
