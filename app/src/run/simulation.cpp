#include "run/simulation.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/engine.hpp"

#include "io/write_file.hpp"
#include "run/gate.hpp"
#include "store/file_names.hpp"
#include "store/state_file.hpp"

namespace ahat::app {
namespace {

constexpr double seconds_between_checkpoints = 600;
constexpr double seconds_between_flushes = 2;

/// What is due after a step, as one number for the ranks to agree on. Each includes those before.
enum Due : int { due_nothing, due_flush, due_checkpoint /* plus a signal's number */ };

void exchange_outcome(Record& record, Outcome& outcome) {
  Summary& summary = outcome.summary;
  record.number("time", summary.time);
  record.integer("steps", summary.steps);
  record.integer("rejected_steps", summary.rejected_steps);
  record.integer("iterations", summary.work.iterations);
  record.integer("shifted_solves", summary.work.shifted_solves);
  record.integer("factorisations", summary.work.factorisations);
  record.integer("evaluations", summary.work.evaluations);
  record.integer("newton_steps", summary.work.newton_steps);
  record.number("seconds", outcome.seconds);
  record.texts("summary_warnings", summary.warnings);
  record.optional_number("summary_estimated_error", summary.estimated_error);
  record.optional_number("summary_removed_mass_drift", summary.removed_mass_drift);
}

void exchange_ground_state(Record& record, GroundState& state) {
  record.number("ground_state_energy", state.energy);
  record.number("ground_state_chemical_potential", state.chemical_potential);
  record.integer("ground_state_steps", state.steps);
  record.integer("ground_state_verified", state.verified);
  record.texts("ground_state_warnings", state.warnings);
}

}  // namespace

template <StateScalar Scalar>
Simulation<Scalar>::Simulation(Case& spec, const Problem<Scalar>& problem,
                               const Certificate& certificate, Samples<Scalar> samples,
                               const RunFolder& folder, std::ostream& err)
    : spec_(spec),
      problem_(problem),
      certificate_(certificate),
      folder_(folder),
      err_(err),
      identity_(spec),
      course_(spec),
      u_(std::move(samples.initial)),
      exact_(std::move(samples.exact)) {}

template <StateScalar Scalar>
RunResult Simulation<Scalar>::start() {
  try {
    ground_state_ = settle(spec_, problem_, u_,
                           [&](double fraction) { progress_.show("Ground state", fraction); });
  } catch (const IntegrationError& error) {
    outcome_ = Outcome::of(error);
  }
  open_recorder();
  return run();
}

template <StateScalar Scalar>
RunResult Simulation<Scalar>::resume() {
  follow_checkpoint();
  open_recorder();
  const bool at_end = outcome_.summary.time == spec_.schedule.end;
  const bool closed = folder_.has(file_name::summary) && !folder_.has(file_name::last_good);
  if (at_end && closed && folder_.has(file_name::final_state)) {
    err_ << "ahat: note: the run is finished already; a later time.end would extend it\n";
    RunResult run = result();
    warnings_.print(run.warnings());
    return run;
  }
  if (outcome_.summary.steps > 0) recorder_->journal().require_solution(closed);
  err_ << fmt::format("ahat: note: resuming at t = {:.9g}, after {} steps\n", outcome_.summary.time,
                      outcome_.summary.steps);
  return run();
}

template <StateScalar Scalar>
void Simulation<Scalar>::check(RunResult& run) {
  const bool signalled = spec_.space.ranks().any(signals_ && signals_->received() != 0);
  signals_.reset();
  if (checkpoint_ && outcome_.summary.steps > 0) {
    recorder_->journal().require_solution(false);  // a finished run's report is drawn from it
  }
  if (outcome_.failure) {
    run.check = Check::skipped("the run failed");
  } else if (signalled) {
    run.check = Check::skipped("a signal stopped the run");
  } else {
    run.check =
        check_errors(spec_, u_, outcome_.summary.steps,
                     [&](std::string_view task, double done) { progress_.show(task, done); });
  }
  warnings_.print(run.warnings());
  write_report_and_summary(run);
}

/// All but the course, the recorder and the stepper, which each have their own moment to load.
template <StateScalar Scalar>
void Simulation<Scalar>::exchange(Record& record) {
  exchange_outcome(record, outcome_);
  if (spec_.ground_state && !ground_state_) ground_state_.emplace();
  if (ground_state_) exchange_ground_state(record, *ground_state_);
  record.field("u", doubles_of(u_));
}

template <StateScalar Scalar>
void Simulation<Scalar>::follow_checkpoint() {
  Record& record = checkpoint_.emplace(folder_.path() / file_name::checkpoint, spec_.space);
  course_.exchange(record);
  std::vector<std::string> changes = identity_.changes_since(record);
  std::ranges::move(course_.changes_in(spec_), std::back_inserter(changes));
  if (!changes.empty()) {
    throw InputError(fmt::format(
        "cannot resume the run in {}, because the case has changed:\n  {}\nOf the problem, only "
        "time.end may change. For a new run, choose another folder with --out, or replace this one "
        "with "
        "--force.",
        folder_.path().string(), fmt::join(changes, "\n  ")));
  }
  exchange(record);
  const double time = outcome_.summary.time;
  if (spec_.schedule.end <= time && spec_.schedule.end != course_.end()) {
    spec_.settings.find("time.end")
        ->reject(fmt::format("must be later than t = {}, which the run has reached", time));
  }
  if (const auto kept = course_.extend(spec_); !kept.empty()) {
    err_ << fmt::format("ahat: note: to keep its spacing in time, the run takes {}\n",
                        fmt::join(kept, " and "));
  }
}

template <StateScalar Scalar>
void Simulation<Scalar>::open_recorder() {
  const Provenance provenance{as_toml(spec_.settings), certificate_json(spec_, certificate_)};
  recorder_.emplace(spec_.space, problem_, course_, folder_.path(), provenance);
  outcome_.summary.steps > 0 ? recorder_->exchange(*checkpoint_) : recorder_->start_from(u_);
}

/// The first change to the folder. Every check that may refuse the run comes before it.
template <StateScalar Scalar>
void Simulation<Scalar>::open_folder() {
  using Kind = RunFolder::Kind;
  const bool resumed = checkpoint_.has_value();
  checkpoint_.reset();
  if (outcome_.summary.steps > 0) {
    folder_.clear(Kind::results);
    return recorder_->restore_journal();
  }
  folder_.clear(resumed ? Kind::journal : Kind::checkpoint);
  if (!outcome_.failure) save(nullptr);
  recorder_->create_journal(u_);
}

/// Before the first step there is no stepper to save, and no journal.
template <StateScalar Scalar>
void Simulation<Scalar>::save(Stepper<Scalar>* stepper) {
  CheckpointWriter record(folder_.path() / file_name::checkpoint, spec_.space);
  if (stepper != nullptr) {
    recorder_->exchange(record);
    engine_of(*stepper).exchange(record, doubles_of(u_).data());
  }
  identity_.save(record);
  course_.exchange(record);
  exchange(record);
  record.commit();
  since_checkpoint_ = {};
}

template <StateScalar Scalar>
Flow Simulation<Scalar>::after_step(Stepper<Scalar>& stepper, const Summary& so_far,
                                    double seconds) {
  warnings_.print(so_far.warnings);
  recorder_->watch(stepper, so_far.time, u_);
  if (so_far.time == spec_.schedule.end) return Flow::proceed;

  const bool counted = spec_.checkpoint_every > 0 && so_far.steps % spec_.checkpoint_every == 0;
  int due = since_flush_.seconds() > seconds_between_flushes ? due_flush : due_nothing;
  if (counted || since_checkpoint_.seconds() > seconds_between_checkpoints) due = due_checkpoint;
  if (const int signal = signals_->received()) due = due_checkpoint + signal;
  due = static_cast<int>(spec_.space.ranks().largest(due));
  if (due > due_checkpoint) {
    outcome_.signal = due - due_checkpoint;
    return Flow::stop;
  }
  if (due == due_checkpoint) {
    outcome_.summary = so_far;
    outcome_.seconds = seconds;
    save(&stepper);
  }
  if (due == due_flush) recorder_->journal().flush();
  if (due != due_nothing) since_flush_ = {};
  return Flow::proceed;
}

/// The last checkpoint follows the time loop, since only then are all the warnings known.
template <StateScalar Scalar>
void Simulation<Scalar>::take_steps() {
  const Schedule& schedule = spec_.schedule;
  Stepper<Scalar> stepper = spec_.settings.blame(
      [&] { return make_timed_stepper(problem_, spec_.scheme, schedule, outcome_.seconds); });
  if (outcome_.summary.steps > 0) engine_of(stepper).exchange(*checkpoint_, doubles_of(u_).data());
  open_folder();
  if (outcome_.summary.steps > 0) recorder_->journal().update_provenance();

  Outcome begun = outcome_;
  begun.initial_peak = recorder_->at_start().maximum;
  const double start = begun.summary.time;
  Outcome ending =
      carry_on(stepper, schedule, u_, begun, [&](const Summary& so_far, double seconds) {
        progress_.show("Stepping", (so_far.time - start) / (schedule.end - start));
        return after_step(stepper, so_far, seconds);
      });
  if (const int signal = outcome_.signal) {
    ending.signal = signal;
    ending.message = fmt::format("stopped by {} at t = {:.9g}, after {} steps",
                                 signal == SIGINT ? "SIGINT" : "SIGTERM", ending.summary.time,
                                 ending.summary.steps);
  }
  outcome_ = std::move(ending);
  if (!outcome_.failure) save(&stepper);
}

template <StateScalar Scalar>
RunResult Simulation<Scalar>::run() {
  signals_.emplace();
  if (ground_state_) warnings_.print(ground_state_->warnings);
  outcome_.failure || outcome_.summary.time == spec_.schedule.end ? open_folder() : take_steps();
  recorder_->journal().flush();
  RunResult run = result();
  warnings_.print(run.warnings());
  write_results(run);
  return run;
}

template <StateScalar Scalar>
RunResult Simulation<Scalar>::result() const {
  std::optional<double> error;
  if (exact_ && outcome_.reached_end()) error = relative_error(u_, *exact_, spec_.space.ranks());
  return {
      spec_, certificate_, ground_state_, outcome_, recorder_->history(outcome_.summary.time, u_),
      error};
}

template <StateScalar Scalar>
void Simulation<Scalar>::write_results(RunResult& run) const {
  if (outcome_.signal == 0) {
    const char* name = outcome_.failure ? file_name::last_good : file_name::final_state;
    write_state(folder_.path() / name, spec_.space, element_of<Scalar>, doubles_of(u_));
  }
  write_report_and_summary(run);
}

/// The summary goes last: a folder that has one has all the rest.
template <StateScalar Scalar>
void Simulation<Scalar>::write_report_and_summary(RunResult& run) const {
  if (run.history.solution.plots.empty()) {
    run.history.solution =
        recorder_->draw(outcome_.summary.time, u_, run.error ? &*exact_ : nullptr);
  }
  if (spec_.space.ranks().is_first()) {
    run_report(run).write(folder_.path());
    write_file(folder_.path() / file_name::summary, summary_json(run));
  }
  spec_.space.ranks().meet();
}

template class Simulation<double>;
template class Simulation<Complex>;

}  // namespace ahat::app
