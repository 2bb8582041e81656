#include "ground_state/curvature.hpp"

#include <cmath>
#include <utility>

#include "ground_state/constants.hpp"

namespace ahat::detail::ground {
namespace {

/// A random unit vector on N points has a component of about 1/√N in a given direction. For a
/// million points, the chance of a component below this value is about 10⁻⁵.
constexpr double residual_reduction = 1e-8;

/// A p = (H(u) − μ + slack) p + (W′(u) p) u.
class Hessian {
 public:
  Hessian(const Hamiltonian& h, const State& state, double slack)
      : h_(h), state_(state), slack_(slack) {
    if (!h.is_frozen()) response_.emplace(h, state.u);
  }

  void apply(const Fields& p, Fields& out) {
    h_.apply_shifted(state_, p, out);
    if (response_) response_->add(p, central_step, out);
    h_.layout().add(slack_, p, out);
  }

 private:
  const Hamiltonian& h_;
  const State& state_;
  double slack_;
  std::optional<Response> response_;
};

}  // namespace

Curvature test_curvature(const Hamiltonian& h, Tools& tools, const State& state, double slack) {
  const Layout& layout = h.layout();
  Fields r = h.copy_of(h.noise());
  tools.constrain(h, state, r);
  const bool has_tangents = h.norm(r) > same_to_rounding * h.norm(h.noise());
  if (!has_tangents) return {true, {}};
  layout.scale(1 / h.norm(r), r);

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
