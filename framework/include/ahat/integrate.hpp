#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "ahat/stepper.hpp"
#include "ahat/summary.hpp"

namespace ahat {

/// The interval of a run and its steps. Give one of `steps`, `step` and `tolerance`.
struct Schedule {
  double start = 0;
  double end = 0;
  std::optional<std::int64_t> steps{};  ///< this many equal steps
  std::optional<double> step{};         ///< steps of this size; the last is cut short at `end`
  std::optional<double> tolerance{};    ///< steps that aim at this relative l2 error throughout

  /// With a tolerance, no step is longer. If a callable depends on t, the default is a fiftieth of
  /// the run.
  std::optional<double> max_step{};

  /// Steps end at these times, and the data may jump there. Those outside the run are ignored.
  std::vector<double> stops{};
};

enum class Flow { proceed, stop };

/// Called after each step, with the run so far and the state that it has reached. It returns
/// nothing, or a Flow if it may want to end the run there.
template <StateScalar Scalar>
class Observer {
 public:
  Observer() = default;

  template <std::invocable<const Summary&, const ConstVectorRef<Scalar>&> F>
  Observer(F f)
      : call_([f = std::move(f)](const Summary& so_far, const ConstVectorRef<Scalar>& u) mutable {
          if constexpr (std::is_void_v<decltype(f(so_far, u))>) {
            f(so_far, u);
            return Flow::proceed;
          } else {
            return f(so_far, u);
          }
        }) {}

  Flow operator()(const Summary& so_far, const ConstVectorRef<Scalar>& u) const {
    return call_ ? call_(so_far, u) : Flow::proceed;
  }

 private:
  std::function<Flow(const Summary&, const ConstVectorRef<Scalar>&)> call_;
};

/// A condition on the state at the time t, which holds where this is positive. A bool will do. A
/// margin, such as 0.01 − max u, also shows where the condition nearly holds, so that a brief spell
/// between two samples of a step is found too.
template <StateScalar Scalar>
using StopCondition = std::function<double(double t, const ConstVectorRef<Scalar>& u)>;

/// Advances u from `start` to exactly `end`, or until the observer stops it, or to the first moment
/// at which `stop_when` holds. That may lie within a step, or be the start.
/// Throws InputError for a bad schedule or state, and
/// IntegrationError, with u at the last good step, if the solution or its iteration breaks down.
template <StateScalar Scalar>
Summary integrate(Stepper<Scalar>& stepper, std::type_identity_t<VectorRef<Scalar>> u,
                  const Schedule& schedule,
                  const std::type_identity_t<Observer<Scalar>>& observer = {},
                  const std::type_identity_t<StopCondition<Scalar>>& stop_when = {});

}  // namespace ahat
