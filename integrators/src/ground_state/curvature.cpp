#include "ground_state/curvature.hpp"

#include <cmath>
#include <utility>

#include "ground_state/constants.hpp"

namespace ahat::detail::ground {
namespace {

/// Of a random vector on N points, about 1/√N lies along a given direction. The chance that less
/// than this does is about 10⁻⁵ for a million points.
constexpr double residual_reduction = 1e-8;

/// A p = (H(u) − μ + slack) p + (W′(u) p) u, with the derivative by central differences.
class Hessian {
 public:
  Hessian(const Hamiltonian& h, const State& state, double slack)
      : h_(h), state_(state), slack_(slack), above_(h.real_field()), below_(h.real_field()) {}

  void apply(const Fields& p, Fields& out) {
    const Layout& layout = h_.layout();
    const double step = difference_step / h_.norm(p);
    layout.copy(state_.u, out);
    layout.add(step, p, out);
    h_.potential(out, above_);
    layout.add(-2 * step, p, out);
    h_.potential(out, below_);

    h_.apply_shifted(state_, p, out);
    layout.for_each_tile([&](std::size_t tile) {
      add(-1, below_[tile], above_[tile]);
      scale(1 / (2 * step), above_[tile]);
      add_product(above_[tile], 0, state_.u[tile], out[tile]);
      add(slack_, p[tile], out[tile]);
    });
  }

 private:
  const Hamiltonian& h_;
  const State& state_;
  double slack_;
  Fields above_;
  Fields below_;
};

}  // namespace

Curvature test_curvature(const Hamiltonian& h, Tools& tools, const State& state, double slack) {
  const Layout& layout = h.layout();
  Fields r = h.copy_of(h.noise());
  tools.constrain(h, state, r);
  const bool has_tangents = h.norm(r) > same_to_rounding * h.norm(h.noise());
  if (!has_tangents) return {true, {}};
  h.normalise(r);

  Hessian hessian(h, state, slack);
  Fields z = h.field();  // P r, and then A p
  Fields p = h.field();
  double first_rz = 0;
  double last_rz = 1;
  tools.preconditioner.begin_solve();
  tools.progress.begin_solve(1);

  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    const bool restart = tools.preconditioner.adapt(h, state) || iteration == 0;
    tools.preconditioner.apply(r, z);
    tools.constrain(h, state, z);
    const double rz = h.inner(r, z);
    if (iteration == 0) first_rz = rz;
    const double residual = std::sqrt(std::abs(rz / first_rz));
    if (residual <= residual_reduction) return {true, {}};

    layout.scale(restart ? 0 : rz / last_rz, p);
    layout.add(1, z, p);
    last_rz = rz;
    hessian.apply(p, z);
    const double curvature = h.inner(p, z);
    if (!std::isfinite(curvature)) break;
    if (curvature <= 0) return {false, std::move(p)};
    layout.add(-rz / curvature, z, r);
    tools.constrain(h, state, r);
    tools.progress.count_iteration(residual, residual_reduction);
  }
  return {};
}

}  // namespace ahat::detail::ground
