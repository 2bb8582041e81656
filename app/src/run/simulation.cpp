#include "run/simulation.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/engine.hpp"

#include "io/write_file.hpp"
#include "run/gate.hpp"
#include "run/progress.hpp"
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
}

void exchange_ground_state(Record& record, GroundState& state) {
  record.number("ground_state_energy", state.energy);
  record.number("ground_state_chemical_potential", state.chemical_potential);
  record.integer("ground_state_steps", state.steps);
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
    ground_state_ = settle(spec_, problem_, u_);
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
    return result();
  }
  if (outcome_.summary.steps > 0) recorder_->journal().require_solution(closed);
  err_ << fmt::format("ahat: note: resuming at t = {:.9g}, after {} steps\n", outcome_.summary.time,
                      outcome_.summary.steps);
  return run();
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
Flow Simulation<Scalar>::after_step(Stepper<Scalar>& stepper) {
  const Summary& so_far = outcome_.summary;
  recorder_->watch(stepper, so_far.time, u_);
  const bool last = so_far.time == spec_.schedule.end;
  const bool counted = spec_.checkpoint_every > 0 && so_far.steps % spec_.checkpoint_every == 0;
  const int signal = last ? 0 : signals_->received();
  int due = since_flush_.seconds() > seconds_between_flushes ? due_flush : due_nothing;
  if (last || counted || signal != 0 || since_checkpoint_.seconds() > seconds_between_checkpoints) {
    due = due_checkpoint + signal;
  }
  due = static_cast<int>(spec_.space.ranks().largest(due));
  if (due == due_nothing) return Flow::proceed;
  due == due_flush ? recorder_->journal().flush() : save(&stepper);
  since_flush_ = {};
  if (due <= due_checkpoint) return Flow::proceed;
  outcome_.signal = due - due_checkpoint;
  outcome_.message =
      fmt::format("stopped by {} at t = {:.9g}, after {} steps",
                  outcome_.signal == SIGINT ? "SIGINT" : "SIGTERM", so_far.time, so_far.steps);
  return Flow::stop;
}

template <StateScalar Scalar>
RunResult Simulation<Scalar>::run() {
  signals_.emplace();
  if (outcome_.failure || outcome_.summary.time == spec_.schedule.end) {
    open_folder();
  } else {
    ProgressBar progress(err_);
    const Summary begun = outcome_.summary;
    const auto pilot = [&](Stepper<Scalar>& stepper, const Outcome& so_far) {
      outcome_ = so_far;
      progress.show("Stepping",
                    (so_far.summary.time - begun.time) / (spec_.schedule.end - begun.time));
      if (so_far.summary.steps > begun.steps) return after_step(stepper);
      if (begun.steps > 0) engine_of(stepper).exchange(*checkpoint_, doubles_of(u_).data());
      open_folder();
      return Flow::proceed;
    };
    outcome_.initial_peak = recorder_->at_start().maximum;
    const Outcome ending = carry_on(problem_, spec_.scheme, spec_.schedule, u_, outcome_, pilot);
    if (ending.failure) outcome_ = ending;
  }
  recorder_->journal().flush();
  RunResult run = result();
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

/// The summary goes last: a folder that has one has all the rest.
template <StateScalar Scalar>
void Simulation<Scalar>::write_results(RunResult& run) const {
  const std::filesystem::path& path = folder_.path();
  if (outcome_.signal == 0) {
    const char* name = outcome_.failure ? file_name::last_good : file_name::final_state;
    write_state(path / name, spec_.space, element_of<Scalar>, doubles_of(u_));
  }
  run.history.solution = recorder_->draw(outcome_.summary.time, u_, run.error ? &*exact_ : nullptr);
  if (spec_.space.ranks().is_first()) {
    run_report(run).write(path);
    write_file(path / file_name::summary, summary_json(run));
  }
  spec_.space.ranks().meet();
}

template class Simulation<double>;
template class Simulation<Complex>;

}  // namespace ahat::app
