#include "ground_state/descent.hpp"

#include <algorithm>
#include <cmath>

#include "ground_state/line_search.hpp"
#include "ground_state/properties.hpp"

namespace ahat::detail::ground {
namespace {

/// A step through a larger angle may overshoot zero, and leave a node.
constexpr double long_step = 0.01;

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

/// Directions that were built far from the solution are not conjugate near it. They then keep the
/// convergence linear for ever, where a fresh start would single out a soft mode in a few
/// iterations. So the directions start afresh at intervals, which grow until they suffice.
class Restarts {
 public:
  bool is_due() {
    if (++age_ < interval_) return false;
    age_ = 0;
    interval_ *= growth;
    return true;
  }

 private:
  static constexpr double growth = 1.25;
  double interval_ = 20;  ///< about what a problem without soft modes needs in all
  int age_ = 0;
};

/// Where W is not self-adjoint, the residual is the energy's gradient only to the order of the
/// mesh, and not at all while the state is wrong inside a wall. The plain step u − P r needs no
/// gradient, and empties a high potential wall at once. So it comes first, for as long as it halves
/// the residual, and again whenever a step has raised the residual tenfold.
class PlainSteps {
 public:
  explicit PlainSteps(bool needed) : needed_(needed) {}

  bool are_due(double residual) {
    taking_ = needed_ && (taking_ ? residual < last_ / 2 : residual > 10 * last_);
    last_ = residual;
    return taking_;
  }

 private:
  bool needed_;
  bool taking_ = true;
  double last_ = HUGE_VAL;
};

}  // namespace

Descent descend(const Hamiltonian& h, Tools& tools, double tolerance, int iterations,
                State& state) {
  const Layout& layout = h.layout();
  const Spheres& spheres = h.spheres();
  Fields& r = state.residual;
  Fields z = h.field();  // the tangent part of P r
  Fields d = h.field();  // the direction, divided by its length
  double length = 0;
  double last_rz = 1;
  LineSearch line_search(h);
  Stagnation stagnation;
  Restarts restarts;
  PlainSteps plain_steps(!is_self_adjoint(h, state));
  tools.preconditioner.begin_solve();
  tools.progress.begin_solve(spheres.largest_norm(r));

  for (int iteration = 0; iteration < iterations; ++iteration) {
    tools.symmetries.project(r);
    const double residual = spheres.largest_norm(r);
    if (!std::isfinite(residual)) return Descent::not_finite;
    if (residual <= tolerance * state.scale()) return Descent::converged;

    const double overlap = h.inner(r, z);
    tools.preconditioner.adapt(h, state);
    tools.preconditioner.apply(r, z);
    const PerSphere normal_parts = spheres.inners(state.u, z);
    tools.constrain(h, state, z);
    const double change = spheres.largest_norm(z);
    const bool settled = stagnation.after(change) || change <= tolerance;
    if (change == 0 || (settled && residual <= h.rounding(state))) return Descent::converged;

    // Polak and Ribière's direction, or the steepest if that does not lead down.
    const double rz = h.inner(r, z);
    const bool plain = plain_steps.are_due(residual) || rz <= 0;
    h.make_tangent(state, d);
    const double beta = length * (rz - overlap) / last_rz;
    const bool conjugate = !restarts.is_due() && !plain && beta > 0 && beta * h.inner(d, r) < rz;
    last_rz = rz;
    layout.scale(conjugate ? beta : 0, d);
    layout.add(-1, z, d);
    const PerSphere lengths = spheres.norms(d);
    length = lengths.maxCoeff();
    layout.scale(1 / length, d);

    const Geodesic path(spheres, state.u, d, lengths / length);
    const auto arc_tangent = [](double y, double x) { return std::atan2(y, x); };
    const PerSphere angles = plain ? PerSphere(lengths.binaryExpr(1 - normal_parts, arc_tangent))
                                   : PerSphere(line_search.angle(state, path) * path.speeds());
    layout.for_each_tile([&, factors = path.position(angles)](std::size_t tile) {
      path.combine(factors, tile, state.u[tile]);
    });
    h.evaluate(state);
    if (angles.maxCoeff() > long_step) tools.node_removal.apply_if_lower(h, state);
    tools.progress.count_iteration(residual, tolerance * state.scale());
  }
  return Descent::too_slow;
}

}  // namespace ahat::detail::ground
