#include "error_estimator.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <utility>

#include "ahat/detail/companion.hpp"

namespace ahat::detail {

Certificate companion(const Certificate& certificate) {
  const Method& method = certificate.method();
  const int stages = std::min(method.stages() + 2, max_stages);

  static std::mutex mutex;
  static std::map<int, Method> known;
  const std::scoped_lock lock(mutex);
  if (!known.contains(stages)) known.emplace(stages, lobatto(stages));
  const Method& choice = known.at(stages);
  return certify(choice.c() != method.c() ? choice : gauss(stages), certificate.problem_class());
}

ErrorEstimator::ErrorEstimator(CollocationStep& step, const Certificate& certificate, Work& work)
    : step_(step),
      companion_(step.model(), companion(certificate), work, Posing::borrowed),
      to_companion_(companion_.increments().count(), step.stages().increments().count() + 1),
      error_(step.model().fields(1)) {
  for (int i = 0; i < companion_.increments().count(); ++i) {
    step.stages().set_weights(to_companion_, i, companion_.coefficients().c[i]);
  }
}

std::optional<double> ErrorEstimator::estimate(SolveGoal goal) {
  const Layout& layout = step_.model().layout();
  Stages& stages = step_.stages();
  layout.for_each_tile([&](std::size_t tile) {
    stages.combine(to_companion_, tile, companion_.increments()[tile]);
  });
  companion_.equations().pose_like(stages.equations(), companion_.true_terms());
  if (companion_.solve(goal)) return {};

  layout.for_each_tile([&](std::size_t tile) {
    companion_.end_increment(tile, error_[tile]);
    add(1, step_.start()[tile], error_[tile]);
    add(-1, step_.end()[tile], error_[tile]);
  });
  return layout.norm2(error_);
}

double ErrorEstimator::resolved_part() {
  companion_.equations().decoupled().low_pass(error_);
  return step_.model().layout().norm2(error_);
}

double ErrorEstimator::initial_pace() {
  const Layout& layout = step_.model().layout();
  Stages& stages = step_.stages();
  stages.equations().pose(step_.start(), step_.time(), 0, stages.true_terms());
  stages.equations().evaluate_start_slope(error_);
  return layout.norm2(error_) / layout.norm2(step_.start());
}

}  // namespace ahat::detail
