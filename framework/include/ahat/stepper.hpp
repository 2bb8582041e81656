#pragma once

#include <memory>

#include "ahat/certificate.hpp"
#include "ahat/summary.hpp"
#include "ahat/vector.hpp"

namespace ahat {

namespace detail {
class Engine;
}

/// How the linear systems of a step are solved.
enum class LinearSolver {
  automatic,  ///< by the fastest means, which on a box are transforms
  sparse,     ///< by a direct solver, whose rounding errors are local; not on spectral grids
};

struct StepperOptions {
  /// The relative error left in the stages by their iteration. With 0 it is near rounding for
  /// fixed steps, and follows the tolerance under error control.
  double solve_tolerance = 0;
  LinearSolver solver = LinearSolver::automatic;
};

/// A method bound to a problem. Collocation and LinearlyImplicit only add constructors, so either
/// can be moved into a Stepper.
template <StateScalar Scalar>
class Stepper {
 public:
  Stepper(Stepper&&) noexcept;
  Stepper& operator=(Stepper&&) noexcept;
  ~Stepper();

  /// Advances u from t to t + h, or throws IntegrationError and leaves it alone. A step that goes
  /// on from the last one uses its history; any other starts afresh.
  void step(VectorRef<Scalar> u, double t, double h);

  /// The solution at a time within the last step, from its collocation polynomial.
  Vector<Scalar> interpolate(double t) const;

  const Certificate& certificate() const;

  /// All the work since construction.
  Work work() const;

  friend detail::Engine& engine_of(Stepper& stepper) { return *stepper.engine_; }

 protected:
  explicit Stepper(std::unique_ptr<detail::Engine> engine);

 private:
  std::unique_ptr<detail::Engine> engine_;
};

extern template class Stepper<double>;
extern template class Stepper<Complex>;

}  // namespace ahat
