#pragma once

#include <concepts>
#include <iterator>
#include <limits>
#include <memory>
#include <ranges>
#include <string>
#include <utility>
#include <vector>

#include <boost/numeric/odeint/stepper/controlled_step_result.hpp>
#include <boost/numeric/odeint/stepper/stepper_categories.hpp>

#include "ahat/detail/engine.hpp"
#include "ahat/detail/offered_steps.hpp"
#include "ahat/problem.hpp"
#include "ahat/stepper.hpp"

namespace ahat {
namespace detail {

/// What the two steppers for Odeint have in common. Copies share one Stepper.
template <StateScalar Scalar>
class OdeintStepper {
 public:
  using state_type = Vector<Scalar>;
  using deriv_type = Vector<Scalar>;
  using value_type = double;
  using time_type = double;

  /// For work(), certificate() and interpolate().
  const Stepper<Scalar>& native() const { return *stepper_; }

 protected:
  explicit OdeintStepper(Stepper<Scalar>&& stepper)
      : stepper_(std::make_shared<Stepper<Scalar>>(std::move(stepper))) {}

  template <class System>
  Stepper<Scalar>& stepper_for(const System& system) const {
    static_assert(std::convertible_to<const System&, const Problem<Scalar>&>,
                  "Odeint's system must be the ahat::Problem that the stepper was made for");
    const Problem<Scalar>& problem = system;
    if (model_of(problem).get() == &engine_of(*stepper_).model()) return *stepper_;
    throw InputError("system",
                     "the system is not the problem that this stepper was made and certified for: "
                     "pass that problem or a copy of it, or make another stepper");
  }

  template <class State>
  static VectorRef<Scalar> view(State& state) {
    if constexpr (std::derived_from<State, Eigen::EigenBase<State>>) {
      return state;
    } else {
      return Eigen::Map<Vector<Scalar>>(std::ranges::data(state), std::ranges::ssize(state));
    }
  }

  /// Copies the values, whereas assigning a view such as std::span would make it refer to `in`.
  template <class In, class Out>
  static Out& copy_state(const In& in, Out& out) {
    constexpr bool is_eigen_view = std::derived_from<Out, Eigen::EigenBase<Out>> &&
                                   !std::derived_from<Out, Eigen::PlainObjectBase<Out>>;
    const auto size = std::ssize(in);
    if constexpr (!is_eigen_view && requires { out.resize(size); }) out.resize(size);
    if (std::ssize(out) != size) {
      throw InputError("out", "the state `out` has " + std::to_string(std::ssize(out)) +
                                  " values, and `in` has " + std::to_string(size));
    }
    for (Index k = 0; k < size; ++k) out[k] = in[k];
    return out;
  }

 private:
  std::shared_ptr<Stepper<Scalar>> stepper_;
};

}  // namespace detail

/// Steppers for Boost.Odeint. Their system is the Problem, and a state is an Eigen vector or a
/// contiguous range such as std::vector. Odeint copies steppers freely, so all copies of one share
/// its factors and its history: use them for one run at a time.
namespace odeint {

/// Models Odeint's Stepper.
template <StateScalar Scalar>
class FixedStepper : public detail::OdeintStepper<Scalar> {
 public:
  using stepper_category = boost::numeric::odeint::stepper_tag;
  using order_type = unsigned short;

  explicit FixedStepper(Stepper<Scalar>&& stepper)
      : detail::OdeintStepper<Scalar>(std::move(stepper)) {}

  order_type order() const {
    const Certificate& certificate = this->native().certificate();
    if (const auto& weights = certificate.splitting())
      return static_cast<order_type>(weights->order());
    const auto& relaxation = certificate.relaxation();
    const Method& method = certificate.method();
    if (!relaxation) return static_cast<order_type>(method.order());
    const bool is_besse = method.c() == std::vector{0.5} && relaxation->D()[0][0] == -1;
    return static_cast<order_type>(is_besse ? 2 : method.stages());
  }

  template <class System, class State>
  void do_step(const System& system, State& u, double t, double dt) {
    this->stepper_for(system).step(this->view(u), t, dt);
  }

  template <class System, class In, class Out>
  void do_step(const System& system, const In& in, double t, Out& out, double dt) {
    do_step(system, this->copy_state(in, out), t, dt);
  }
};

struct Control {
  double tolerance = 0;  ///< the relative l2 error to aim at, after a time `span`
  /// The length of the run, which Odeint does not tell a stepper. Without it, the n-th step may
  /// err by about tolerance/(5n + 50).
  double span = std::numeric_limits<double>::infinity();
};

/// Models Odeint's Controlled Stepper, with the error control of ahat::integrate.
///
/// A step that succeeds sets dt to the length of many steps, which the driver cuts to the time that
/// is left. The next try then fails at no cost, and sets dt to a step that divides that time.
template <StateScalar Scalar>
class ControlledStepper : public detail::OdeintStepper<Scalar> {
 public:
  using stepper_category = boost::numeric::odeint::controlled_stepper_tag;
  using Result = boost::numeric::odeint::controlled_step_result;

  ControlledStepper(Stepper<Scalar>&& stepper, const Control& control)
      : detail::OdeintStepper<Scalar>(std::move(stepper)),
        steps_(std::make_shared<detail::OfferedSteps<Scalar>>(control.tolerance, control.span)) {}

  template <class System, class State>
  Result try_step(const System& system, State& u, double& t, double& dt) {
    const bool taken = steps_->consider(this->stepper_for(system), this->view(u), t, dt);
    return taken ? Result::success : Result::fail;
  }

  template <class System, class In, class Out>
  Result try_step(const System& system, const In& in, double& t, Out& out, double& dt) {
    return try_step(system, this->copy_state(in, out), t, dt);
  }

 private:
  std::shared_ptr<detail::OfferedSteps<Scalar>> steps_;
};

}  // namespace odeint
}  // namespace ahat
