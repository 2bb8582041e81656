#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/engine.hpp"
#include "ahat/sink.hpp"

#include "report/case_report.hpp"
#include "report/run_report.hpp"
#include "report/solution_views.hpp"
#include "run/simulation.hpp"
#include "run/stopwatch.hpp"
#include "store/case_fingerprint.hpp"
#include "store/checkpoint.hpp"
#include "store/file_names.hpp"
#include "store/output_writer.hpp"
#include "store/run_folder.hpp"
#include "store/state_file.hpp"
#include "store/write_report.hpp"

namespace ahat {
namespace detail::cases {
namespace {

constexpr double seconds_between_checkpoints = 600;  ///< the most work that a kill can lose
constexpr double seconds_between_flushes = 2;        ///< so that a reader can follow the run

/// What is due after a step. Each includes those before it, so the ranks agree on the largest.
enum Due : int { due_nothing, due_flush, due_checkpoint };

/// Whether the run goes on from the folder's checkpoint. Throws InputError if it would replace
/// results that it may not.
bool will_resume(const RunFolder& folder, EarlierRun earlier, const Notifier& notifier) {
  const bool has_checkpoint = folder.has(file_name::checkpoint);
  if (earlier == EarlierRun::resume && has_checkpoint) return true;
  if (earlier == EarlierRun::replace) return false;
  const std::string path = folder.path().string();
  if (has_checkpoint) {
    throw InputError(fmt::format(
        "{} holds an earlier run. Add --force to replace it, --resume to continue it, or --out DIR "
        "to keep it and write elsewhere.",
        path));
  }
  if (const auto found = folder.any_output()) {
    throw InputError(fmt::format(
        "{} already holds {}, and no checkpoint for --resume to go on from. Use --force to replace "
        "those results, or --out DIR to keep them and write elsewhere.",
        path, *found));
  }
  if (earlier == EarlierRun::resume) {
    notifier.note(path + " has no checkpoint, so the run starts from the beginning");
  }
  return false;
}

void serialize_balances(CaseArchive& archive, std::vector<HeatBalance>& balances) {
  std::uint8_t count = balances.size();
  if (archive.loading() || count > 0) archive.integer("summary_balances", count);
  balances.resize(count);
  for (int c = 0; HeatBalance & balance : balances) {
    const std::string prefix = fmt::format("summary_balance_{}_", c++);
    archive.number(prefix + "sources", balance.sources);
    archive.number(prefix + "stored", balance.stored);
    std::vector<std::string> walls;
    for (const auto& wall : balance.walls) walls.push_back(wall.first);
    archive.texts(prefix + "walls", walls);
    for (int k = 0; const std::string& wall : walls)
      archive.number(prefix + std::to_string(k++), balance.walls[wall]);
  }
}

void serialize_outcome(CaseArchive& archive, Outcome& outcome) {
  Summary& summary = outcome.summary;
  archive.number("time", summary.time);
  archive.integer("steps", summary.steps);
  archive.integer("rejected_steps", summary.rejected_steps);
  archive.integer("iterations", summary.work.iterations);
  archive.integer("shifted_solves", summary.work.shifted_solves);
  archive.integer("factorisations", summary.work.factorisations);
  archive.integer("evaluations", summary.work.evaluations);
  archive.integer("newton_steps", summary.work.newton_steps);
  archive.integer("substeps", summary.work.substeps);
  archive.number("seconds", outcome.seconds);
  archive.texts("summary_warnings", summary.warnings);
  archive.optional_number("summary_estimated_error", summary.estimated_error);
  archive.optional_number("summary_removed_mass_drift", summary.removed_mass_drift);
  serialize_balances(archive, summary.balances);
  if (archive.loading() || summary.condition_met)
    archive.integer("summary_condition_met", summary.condition_met);
}

void serialize_ground_state(CaseArchive& archive, GroundState& state,
                            const std::vector<FieldTable>& fields) {
  archive.number("ground_state_energy", state.energy);
  archive.number("ground_state_chemical_potential", state.chemical_potential);
  archive.integer("ground_state_steps", state.steps);
  archive.integer("ground_state_verified", state.verified);
  archive.texts("ground_state_warnings", state.warnings);
  if (archive.loading())
    state.chemical_potentials.assign(std::max<std::size_t>(fields.size(), 1),
                                     state.chemical_potential);
  for (std::size_t c = 0; c < std::min(fields.size(), state.chemical_potentials.size()); ++c) {
    archive.number("ground_state_chemical_potential_" + fields[c].name,
                   state.chemical_potentials[c]);
  }
}

/// Named fields go into a group of this name.
void serialize_fields(CaseArchive& archive, const std::string& name, std::span<double> state,
                      const std::vector<FieldTable>& fields) {
  if (fields.empty()) archive.field(name, state);
  for (std::size_t c = 0; c < fields.size(); ++c) {
    archive.field(name + '/' + fields[c].name, part_of(state, c, fields.size()));
  }
}

/// The checkpoint is the first file that a run writes, and the last that it removes. So whenever a
/// run is killed, its folder is empty or can be resumed.
template <StateScalar Scalar>
class FolderOutput final : public Output<Scalar> {
 public:
  /// Locks the folder, before any work is done that could be lost.
  FolderOutput(const std::filesystem::path& path, EarlierRun earlier, Simulation<Scalar>& run)
      : run_(run),
        space_(run.spec.space),
        folder_(path, space_.ranks()),
        resumes_(will_resume(folder_, earlier, run.notifier)),
        fingerprint_(run.spec) {}

  Start load() override {
    if (!resumes_) return Start::anew;
    load_checkpoint();
    make_writer();
    if (has_steps()) serialize_snapshots(*checkpoint_);

    const Summary& so_far = run_.outcome.summary;
    const bool stands_alone =
        has_steps() ? writer_->verify()
                    : writer_->holds_only(run_.recorder.measure(0, run_.u), doubles_of(run_.u));
    if (so_far.time == run_.spec.schedule.end && stands_alone && has_all_results()) {
      run_.notifier.note(
          so_far.condition_met
              ? fmt::format("the run is finished already, since time.stop_when holds at t = {:.9g}",
                            so_far.time)
              : "the run is finished already; a later time.end would extend it");
      return Start::finished;
    }
    run_.notifier.note(
        fmt::format("resuming at t = {:.9g}, after {} steps", so_far.time, so_far.steps));
    return Start::resumed;
  }

  void open(Stepper<Scalar>* stepper) override {
    if (stepper != nullptr && has_steps()) serialize_stepper(*checkpoint_, *stepper);
    checkpoint_.reset();
    if (has_steps()) {
      folder_.clear(RunFolder::Kind::results);
      if (!writer_->reopen()) measure_snapshots_again();
      return;
    }
    if (!resumes_) make_writer();
    folder_.clear(resumes_ ? RunFolder::Kind::results : RunFolder::Kind::all);
    if (!run_.outcome.failure) save_checkpoint(nullptr);
    writer_->create();
  }

  void add_snapshot(const Diagnostics& diagnostics, const ConstVectorRef<Scalar>& u) override {
    writer_->add(diagnostics, doubles_of(u));
  }

  void flush() override { writer_->flush(); }

  void after_step(Stepper<Scalar>& stepper, const Summary& so_far, double seconds) override {
    const std::int64_t every = run_.spec.checkpoint_every;
    const bool counted = every > 0 && so_far.steps % every == 0;
    int due = since_flush_.seconds() > seconds_between_flushes ? due_flush : due_nothing;
    if (counted || since_checkpoint_.seconds() > seconds_between_checkpoints) due = due_checkpoint;
    due = static_cast<int>(space_.ranks().largest(due));
    if (due == due_checkpoint) {
      run_.outcome.summary = so_far;
      run_.outcome.seconds = seconds;
      save_checkpoint(&stepper);
    }
    if (due == due_flush) flush();
    if (due != due_nothing) since_flush_ = {};
  }

  void after_last_step(Stepper<Scalar>& stepper) override {
    writer_->end_at(run_.schedule.end());
    save_checkpoint(&stepper);
  }

  void finish(const RunResult& result) override {
    if (!result.outcome.stopped_by) {
      writer_->finish();
      const char* name = result.outcome.failure ? file_name::last_good : file_name::final_state;
      write_state(folder_.path() / name, space_, fields().size(), element_of<Scalar>,
                  doubles_of(run_.u));
    }
    write_report_and_summary(result);
  }

  void after_check(const RunResult& result) override { write_report_and_summary(result); }

 private:
  const std::vector<FieldTable>& fields() const { return run_.spec.settings.fields; }
  bool has_steps() const { return run_.outcome.summary.steps > 0; }

  bool has_all_results() const {
    using namespace file_name;
    return !folder_.has(last_good) && (folder_.has(xdmf) || !run_.spec.writes_xdmf) &&
           std::ranges::all_of(std::array{summary, final_state, report, diagnostics},
                               [&](const char* name) { return folder_.has(name); });
  }

  /// Call this once the schedule is settled and the ground state found.
  void make_writer() {
    const Provenance provenance{as_toml(run_.spec.settings),
                                certificate_json(run_.spec, run_.certificate)};
    const auto snapshots = static_cast<std::uint64_t>(run_.schedule.snapshots().intervals) + 1;
    writer_.emplace(
        folder_.path(),
        SolutionLayout(space_, element_of<Scalar>, run_.spec.writes_xdmf,
                       run_.spec.settings.field_names(), run_.spec.settings.observables),
        OutputWriter::Plan{provenance, run_.schedule.end(), snapshots,
                           run_.schedule.stored_snapshots()},
        [&](const std::string& note) { run_.notifier.note(note); });
    if (!run_.schedule.snapshot_at(0)) initial_ = run_.u;
  }

  void serialize_state(CaseArchive& archive) {
    serialize_outcome(archive, run_.outcome);
    if (run_.spec.ground_state && !run_.ground_state) run_.ground_state.emplace();
    if (run_.ground_state) serialize_ground_state(archive, *run_.ground_state, fields());
    serialize_fields(archive, "u", doubles_of(run_.u), fields());
  }

  void serialize_snapshots(CaseArchive& archive) {
    writer_->serialize(archive);
    run_.recorder.serialize(archive);
    if (initial_) serialize_fields(archive, "initial", doubles_of(*initial_), fields());
  }

  void serialize_stepper(CaseArchive& archive, Stepper<Scalar>& stepper) {
    engine_of(stepper).serialize(archive, doubles_of(run_.u).data());
  }

  /// Before the first step there is no stepper to save, and no snapshot. After time.stop_when has
  /// held, no step can follow.
  void save_checkpoint(Stepper<Scalar>* stepper) {
    CheckpointWriter archive(folder_.path() / file_name::checkpoint, space_);
    if (stepper != nullptr) {
      serialize_snapshots(archive);
      if (!run_.outcome.summary.condition_met) serialize_stepper(archive, *stepper);
    }
    fingerprint_.save(archive);
    run_.schedule.serialize(archive);
    serialize_state(archive);
    archive.commit();
    since_checkpoint_ = {};
  }

  /// Loads the state, and gives the case the steps and snapshots of the saved run.
  void load_checkpoint() {
    ParsedCase& spec = run_.spec;
    CaseArchive& archive = checkpoint_.emplace(folder_.path() / file_name::checkpoint, space_);
    run_.schedule.serialize(archive);
    std::vector<std::string> changes = fingerprint_.changes_since(archive);
    std::ranges::move(run_.schedule.changes_in(spec), std::back_inserter(changes));
    if (!changes.empty()) {
      throw InputError(fmt::format(
          "cannot resume the run in {}, because the case has changed:\n  {}\nOf the problem, only "
          "time.end may change. For a new run, choose another folder with --out, or replace this "
          "one with --force.",
          folder_.path().string(), fmt::join(changes, "\n  ")));
    }
    serialize_state(archive);

    const double time = run_.outcome.summary.time;
    if (spec.schedule.end <= time && spec.schedule.end != run_.schedule.end()) {
      spec.settings.find("time.end")
          ->reject(fmt::format("must be later than t = {}, which the run has reached", time));
    }
    if (run_.outcome.summary.condition_met) return run_.end_here();
    if (const auto kept = run_.schedule.extend(spec); !kept.empty()) {
      run_.notifier.note(
          fmt::format("to keep its spacing in time, the run takes {}", fmt::join(kept, " and ")));
    }
  }

  /// Fills a diagnostics.csv that has been lost.
  void measure_snapshots_again() {
    writer_->replay([](double /*time*/) { return true; },
                    [&](double time, std::span<const double> values) {
                      writer_->add(run_.recorder.measure(time, as_state<Scalar>(values)));
                    });
  }

  /// Reads the snapshots back from solution.h5, which must be flushed.
  SolutionViews plot_solution(const RunResult& result) const {
    ViewCollector<Scalar> plots(run_.spec, run_.schedule.snapshots(), result.outcome.summary.time);
    if (initial_) plots.add(0, *initial_);
    std::optional<std::int64_t> snapshot;
    writer_->replay(
        [&](double time) {
          snapshot = run_.schedule.snapshot_at(time);
          return snapshot && plots.wants(*snapshot);
        },
        [&](double /*time*/, std::span<const double> values) {
          plots.add(*snapshot, as_state<Scalar>(values));
        });
    return plots.finish(run_.u, result.error ? &*run_.exact : nullptr,
                        result.outcome.failure.has_value());
  }

  /// The summary is written last, so a folder that has one has all the other files too.
  void write_report_and_summary(const RunResult& result) {
    if (!solution_) solution_ = plot_solution(result);
    if (space_.ranks().is_first()) {
      write_report(run_report(result, *solution_), folder_.path());
      write_file(folder_.path() / file_name::summary, summary_json(result));
    }
    space_.ranks().barrier();
  }

  Simulation<Scalar>& run_;
  const CaseDomain& space_;
  RunFolder folder_;
  bool resumes_;
  CaseFingerprint fingerprint_;
  std::optional<CheckpointReader> checkpoint_;  ///< open until all of it is loaded
  std::optional<OutputWriter> writer_;
  std::optional<Vector<Scalar>> initial_;  ///< for the plots, if solution.h5 has only the end
  std::optional<SolutionViews> solution_;
  Stopwatch since_checkpoint_;
  Stopwatch since_flush_;
};

}  // namespace
}  // namespace detail::cases

FolderSink::FolderSink(std::filesystem::path folder, EarlierRun earlier)
    : folder_(std::move(folder)), earlier_(earlier) {
  if (folder_.empty()) throw InputError("the folder's name is empty");
}

void FolderSink::validate(const detail::cases::Settings& settings) const {
  require_inputs_spared(settings, folder_);
}

Sink::OutputPointer<double> FolderSink::open(detail::cases::Simulation<double>& simulation) {
  return std::make_unique<detail::cases::FolderOutput<double>>(folder_, earlier_, simulation);
}

Sink::OutputPointer<Complex> FolderSink::open(detail::cases::Simulation<Complex>& simulation) {
  return std::make_unique<detail::cases::FolderOutput<Complex>>(folder_, earlier_, simulation);
}

}  // namespace ahat
