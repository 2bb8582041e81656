#include "implicit/preconditioner.hpp"

#include <algorithm>
#include <cmath>

#include "implicit/constants.hpp"

namespace ahat::detail {

Preconditioner::Preconditioner(const Model& model, StageEquations& equations, int stages,
                               bool multiplies)
    : layout_(model.layout()),
      equations_(equations),
      solver_(equations.solver()),
      solution_(model.fields(multiplies ? stages : 0, Use::on_demand)),
      image_(model.fields(solution_.count(), Use::on_demand)) {}

void Preconditioner::renew_budget() {
  budget_ = solver_.is_approximate() ? SolveConstants::approximate_system_cost
                                     : SolveConstants::direct_system_cost;
}

int Preconditioner::over_budget(int iterations) const { return std::max(0, iterations - budget_); }

void Preconditioner::charge(int iterations) {
  constexpr int without_overflow = 1 << 30;
  wasted_iterations_ = std::min(wasted_iterations_ + over_budget(iterations), without_overflow);
  budget_ = std::max(0, budget_ - iterations);
}

bool Preconditioner::consider_direct(int iterations, bool stalled) {
  const double wasted = stalled ? HUGE_VAL : wasted_iterations_ + over_budget(iterations);
  if (direct_ || wasted <= SolveConstants::factorisation_cost || !obtain_direct_solver(wasted)) {
    return false;
  }
  h_ = 0;
  return direct_ = true;
}

void Preconditioner::multiply_out(Observer between, TileVisitor take) {
  equations_.apply_linear_part(solution_, image_);
  layout_.for_each_tile([&](std::size_t tile) {
    add_product(-1, tile, solution_[tile], image_[tile]);
    between(tile, image_[tile]);
    take(tile, solution_[tile]);
  });
}

}  // namespace ahat::detail
