#include "ground_state/descent.hpp"

#include <algorithm>
#include <cmath>

#include "ground_state/constants.hpp"
#include "ground_state/line_search.hpp"

namespace ahat::detail::ground {
namespace {

/// Tells when a quantity that does not fall at every iteration has stopped falling.
class Stagnation {
 public:
  bool after(double value) {
    idle_ = value < least_ ? 0 : idle_ + 1;
    least_ = std::min(least_, value);
    return idle_ >= patience;
  }

 private:
  static constexpr int patience = 10;
  double least_ = HUGE_VAL;
  int idle_ = 0;
};

}  // namespace

Descent descend(const Hamiltonian& h, Tools& tools, double tolerance, State& state) {
  const Layout& layout = h.layout();
  Fields& r = state.residual;
  Fields z = h.field();  // P r
  Fields d = h.field();  // the direction, which has the norm 1 during a step
  double length = 0;     // of the last direction
  double last_rz = 1;
  LineSearch line_search(h);
  Stagnation stagnation;
  tools.preconditioner.begin_solve();
  tools.progress.begin_solve(h.norm(r));

  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    tools.symmetries.project(r);
    const double residual = h.norm(r);
    if (!std::isfinite(residual)) return Descent::not_finite;
    if (residual <= tolerance * state.scale()) return Descent::converged;

    const double overlap = h.inner(r, z);
    tools.preconditioner.adapt(h, state);
    tools.preconditioner.apply(r, z);
    tools.constrain(h, state, z);
    const double change = h.norm(z);
    const bool settled = stagnation.after(change) || change <= tolerance;
    if (change == 0 || (settled && residual <= h.rounding(state))) return Descent::converged;

    // Polak and Ribière's direction, or the steepest if that does not lead down.
    const double rz = h.inner(r, z);
    h.make_tangent(state, d);
    double beta = std::max(0.0, (rz - overlap) / last_rz) * length;
    if (beta * h.inner(d, r) >= rz) beta = 0;
    last_rz = rz;
    layout.scale(beta, d);
    layout.add(-1, z, d);
    length = h.norm(d);
    layout.scale(1 / length, d);

    // Only where W is not self-adjoint can −P r fail to lead down. It is still a good correction.
    const double slope = h.inner(d, r);
    const double angle = slope < 0 ? line_search.angle(state, d, slope) : std::atan(length);
    layout.scale(std::cos(angle), state.u);
    layout.add(std::sin(angle), d, state.u);
    h.evaluate(state);
    tools.progress.count_iteration(residual, tolerance * state.scale());
  }
  return Descent::too_slow;
}

}  // namespace ahat::detail::ground
