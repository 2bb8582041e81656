#include "ahat/integrate.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/checks.hpp"
#include "ahat/detail/engine.hpp"
#include "ahat/detail/model.hpp"
#include "ahat/detail/resume.hpp"

#include "stepping/breakpoints.hpp"
#include "stepping/diagnosis.hpp"
#include "stepping/schedule.hpp"
#include "stepping/stop_search.hpp"

namespace ahat {
namespace {

Work operator-(const Work& a, const Work& b) {
  return {a.iterations - b.iterations,         a.shifted_solves - b.shifted_solves,
          a.factorisations - b.factorisations, a.evaluations - b.evaluations,
          a.newton_steps - b.newton_steps,     a.substeps - b.substeps};
}

/// A fixed step may miss a pulse if it is this many times the longest step that resolves it.
constexpr double blind_step_ratio = 8;

/// The time loop.
template <class Scalar>
class Run {
 public:
  Run(detail::Engine& engine, VectorRef<Scalar>& u, const Schedule& schedule, const Summary& begun,
      const Observer<Scalar>& observer, const StopCondition<Scalar>& stop_when)
      : engine_(engine),
        model_(engine.model()),
        state_(engine.run_state()),
        u_(u),
        schedule_(schedule),
        observer_(observer),
        breakpoints_(model_, schedule, state_.window),
        before_(engine.work() - begun.work),
        summary_(begun) {
    if (begun.steps == 0) begin();
    if (stop_when) search_.emplace(engine, stop_when, begun.time, u);
    summary_.condition_met = search_ && search_->holds_at_start();
    state_.running = true;
    summary_.certified = engine.certificate().certified();
    summary_.warnings.clear();
    summary_.balances.clear();
    if (state_.findings.crawl) summary_.warnings = {crawl_warning(engine_)};
  }

  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  ~Run() { state_.running = false; }

  Summary with_fixed_steps() {
    const detail::FixedSteps plan = detail::plan_steps(schedule_, summary_.time);
    for (std::int64_t n = plan.taken + 1; n <= plan.count && !summary_.condition_met;) {
      const double t = summary_.time;
      if (breakpoints_.pass(t)) engine_.cross_breakpoint();
      const double planned = n == plan.count ? schedule_.end : plan.time(n);
      const bool cut = breakpoints_.next_stop() < planned - 2 * detail::time_rounding(planned);
      const double end = cut ? breakpoints_.next_stop() : planned;
      const bool whole = !cut && t <= plan.time(n - 1) + 2 * detail::time_rounding(t);
      take_fixed_step(whole ? (n == plan.count ? plan.last : plan.size) : end - t, end);
      if (!cut) ++n;
      if (reach(end) == Flow::stop) break;
    }
    return concluded();
  }

  Summary with_error_control(std::optional<double> initial_peak) {
    const detail::Accuracy accuracy{*schedule_.tolerance, schedule_.end - schedule_.start};
    const double longest = longest_step(model_, schedule_.max_step, accuracy.span);
    initial_peak_ = initial_peak ? *initial_peak : peak();
    std::optional<double> wanted;
    while (summary_.time < schedule_.end && !summary_.condition_met) {
      const double t = summary_.time;
      if (breakpoints_.pass(t)) {
        engine_.cross_breakpoint();
        wanted.reset();
      }
      const double stop = std::min(breakpoints_.next_stop(), breakpoints_.next_in_formulas());
      breakpoints_.approach(stop);
      if (!wanted) wanted = engine_.first_step(state(), t, accuracy);

      const auto [h, is_last] = fit_step(*wanted, longest, stop);
      const detail::Trial trial = engine_.try_step(state(), t, h, accuracy);
      wanted = trial.next_step;
      watch_progress(h, trial);
      if (!trial.accepted) {
        ++summary_.rejected_steps;
      } else if (reach(time_after(h, is_last, stop)) == Flow::stop) {
        break;
      }
    }
    if (summary_.time == schedule_.end) engine_.check_output(summary_.time);
    return concluded();
  }

 private:
  double* state() { return detail::doubles(u_.data()); }
  double peak() const { return model_.layout().ranks().largest(u_.cwiseAbs().maxCoeff()); }
  double elapsed() const { return summary_.time - schedule_.start; }

  void begin() {
    state_ = {};
    model_.write_held(summary_.time, state());
    if (model_.balance_law() == nullptr) return;
    state_.totals.resize(model_.balance_law()->size());
    add_contents(-1, state_.totals);
  }

  void add_contents(double sign, std::span<double> totals) {
    detail::Fields u = model_.fields(1);
    model_.layout().scatter(state(), u);
    model_.balance_law()->add_contents(sign, u, totals);
  }

  /// The caller chose the steps, so a missed breakpoint or pulse only causes a warning.
  void take_fixed_step(double h, double end) {
    const double t = summary_.time;
    detail::Findings& findings = state_.findings;
    const double breakpoint = breakpoints_.next_in_formulas();
    if (breakpoint < end - 4 * detail::time_rounding(end)) {
      findings.breakpoint.worsen(1, breakpoint);
    } else if (!findings.pulse) {
      const double ratio = h / model_.time_data().resolving_step(t, h);
      if (ratio > blind_step_ratio) findings.pulse.worsen(ratio, t);
    }
    breakpoints_.approach(end);
    const detail::Status status = engine_.step(state(), t, h);
    if (status != detail::Status::ok) throw step_error(engine_, status, concluded(), h, peak());
  }

  /// The step that resolves the formulas and leads to `stop`. It may be far below the rounding of
  /// t, as in an ignition late in a run, but not below ε² |t|.
  detail::ControlledSteps::Step fit_step(double wanted, double longest, double stop) {
    constexpr double epsilon = std::numeric_limits<double>::epsilon();
    const double t = summary_.time;
    const double left = (stop - t) - state_.lag;
    const auto step =
        detail::ControlledSteps(stop, longest)
            .next_resolving(model_, std::max(t, state_.window.earliest), left, wanted);
    note_stall(state_, step.size, elapsed(), [&] { return peak(); });
    if (step.size > epsilon * epsilon * std::max(std::abs(t), epsilon * left)) return step;
    throw stall_error(engine_, concluded(), elapsed(), {initial_peak_, peak()});
  }

  /// Compensated summation keeps what t cannot hold.
  double time_after(double h, bool is_last, double stop) {
    const double passed = h + state_.lag;
    const double t = is_last ? stop : std::min(summary_.time + passed, stop);
    state_.lag = t == stop ? 0 : passed - (t - summary_.time);
    return t;
  }

  /// A condition may end the run long before `end`. The best guess is then that half of it is over.
  double time_left() const {
    const double left = schedule_.end - summary_.time;
    return search_ ? std::min(left, elapsed()) : left;
  }

  void watch_progress(double h, const detail::Trial& trial) {
    using Progress = detail::ProgressMonitor::Progress;
    const Progress progress = state_.monitor.record(h, trial, time_left());
    if (progress == Progress::crawling && !state_.findings.crawl) {
      state_.findings.crawl.worsen(state_.monitor.forecast(), summary_.time);
      summary_.warnings = {crawl_warning(engine_)};
    }
    hopeless_ = hopeless_ || progress == Progress::hopeless;
  }

  const Summary& so_far() {
    const detail::Findings& findings = state_.findings;
    summary_.work = engine_.work() - before_;
    if (schedule_.tolerance) summary_.estimated_error = findings.error;
    if (findings.mass_rescaled) summary_.removed_mass_drift = findings.removed_mass_drift;
    return summary_;
  }

  const Summary& concluded() {
    summary_.warnings = warnings_of(engine_, schedule_.tolerance, summary_.condition_met);
    if (std::vector<double> totals = state_.totals; !totals.empty()) {
      add_contents(1, totals);
      summary_.balances = model_.balance_law()->balances(totals);
    }
    return so_far();
  }

  /// Makes a moment within the last step the end of the run, with the error that it has there.
  void end_at(double moment) {
    summary_.time = moment;
    summary_.condition_met = true;
    engine_.end_at(moment);
    detail::Findings& findings = state_.findings;
    const detail::Finding before = std::exchange(findings.output_error, {});
    engine_.check_output(moment);
    if (findings.output_error) findings.error = findings.output_error.value;
    findings.output_error.worsen(before.value, before.time);
  }

  Flow reach(double t) {
    ++summary_.steps;
    summary_.time = t;
    if (const auto moment = search_ ? search_->search_step(t, u_) : std::nullopt) end_at(*moment);
    const Flow flow = observer_(so_far(), u_);
    if (!hopeless_ || flow == Flow::stop || summary_.condition_met) return flow;
    throw stall_error(engine_, concluded(), elapsed(), {initial_peak_, peak()},
                      state_.monitor.forecast());
  }

  detail::Engine& engine_;
  const detail::Model& model_;
  detail::RunState& state_;
  VectorRef<Scalar>& u_;
  const Schedule& schedule_;
  const Observer<Scalar>& observer_;
  detail::Breakpoints breakpoints_;
  std::optional<detail::StopSearch<Scalar>> search_;
  Work before_;
  Summary summary_;
  double initial_peak_ = 0;
  bool hopeless_ = false;
};

}  // namespace

template <StateScalar Scalar>
Summary detail::resume(Stepper<Scalar>& stepper, std::type_identity_t<VectorRef<Scalar>> u,
                       const Schedule& schedule, const Summary& so_far,
                       const std::type_identity_t<Observer<Scalar>>& observer,
                       std::optional<double> initial_peak,
                       const std::type_identity_t<StopCondition<Scalar>>& stop_when) {
  detail::Engine& engine = engine_of(stepper);
  detail::require_valid(schedule);
  if (schedule.end < so_far.time) {
    throw InputError(
        "end", fmt::format("end = {}: the run is already at t = {}", schedule.end, so_far.time));
  }
  detail::require_size(u.size(), engine.model().size());
  detail::require_finite(u);

  Run<Scalar> run(engine, u, schedule, so_far, observer, stop_when);
  const bool controlled = schedule.tolerance && schedule.end > so_far.time;
  return controlled ? run.with_error_control(initial_peak) : run.with_fixed_steps();
}

template <StateScalar Scalar>
Summary integrate(Stepper<Scalar>& stepper, std::type_identity_t<VectorRef<Scalar>> u,
                  const Schedule& schedule, const std::type_identity_t<Observer<Scalar>>& observer,
                  const std::type_identity_t<StopCondition<Scalar>>& stop_when) {
  return detail::resume(stepper, u, schedule, {.time = schedule.start}, observer, {}, stop_when);
}

template Summary detail::resume(Stepper<double>&, VectorRef<double>, const Schedule&,
                                const Summary&, const Observer<double>&, std::optional<double>,
                                const StopCondition<double>&);
template Summary detail::resume(Stepper<Complex>&, VectorRef<Complex>, const Schedule&,
                                const Summary&, const Observer<Complex>&, std::optional<double>,
                                const StopCondition<Complex>&);
template Summary integrate(Stepper<double>&, VectorRef<double>, const Schedule&,
                           const Observer<double>&, const StopCondition<double>&);
template Summary integrate(Stepper<Complex>&, VectorRef<Complex>, const Schedule&,
                           const Observer<Complex>&, const StopCondition<Complex>&);

}  // namespace ahat
