#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "store/diagnostics_file.hpp"
#include "store/solution_store.hpp"
#include "store/xdmf_file.hpp"

namespace ahat::detail::cases {

/// The files that grow with a run: solution.h5, solution.xdmf and diagnostics.csv. It writes in
/// batches of bounded size. All its calls are collective.
class OutputWriter {
 public:
  /// The run is to reach the time `end`, with this many regular snapshots and `capacity` in all.
  struct Plan {
    Provenance provenance;
    double end = 0;
    std::uint64_t snapshots = 0;
    std::uint64_t capacity = 0;
  };

  /// Touches no file yet.
  OutputWriter(std::filesystem::path folder, const SolutionLayout& layout, Plan plan,
               SolutionStore::Note note);

  void create();

  /// Saving first writes all that was added to the disk. Loading changes no file.
  void serialize(CaseArchive& archive);

  // As for a SolutionStore.
  bool verify() { return solution_.verify(); }
  bool holds_only(const Diagnostics& diagnostics, std::span<const double> state) {
    return solution_.holds_only({{&diagnostics.time, 1}, state, diagnostics.observables});
  }

  /// Puts the files back as they were saved. If diagnostics.csv has been lost or edited, this
  /// starts it anew and returns false.
  bool reopen();

  /// Adds a snapshot, or only its row of diagnostics.csv.
  void add(const Diagnostics& diagnostics, std::span<const double> state);
  void add(const Diagnostics& diagnostics);

  /// Says that the run ends before the end of its plan. Call it before the last flush.
  void end_at(double time) { plan_.end = time; }

  /// Shows readers all that was added.
  void flush();

  /// Follows the last flush of a run that is over.
  void finish() { solution_.finish(); }

  /// Goes through the flushed snapshots, and hands this rank's rows to `take` where `wants` says
  /// so.
  void replay(const std::function<bool(double time)>& wants,
              const std::function<void(double time, std::span<const double>)>& take) const;

 private:
  bool is_first() const { return layout_.space().ranks().is_first(); }
  void write_snapshots(std::span<const double> values);
  void start_xdmf();
  void publish();

  std::filesystem::path folder_;
  SolutionLayout layout_;
  Plan plan_;
  SolutionStore solution_;
  DiagnosticsFile diagnostics_;
  std::optional<XdmfFile> xdmf_;
  std::uint64_t published_ = 0;

  // What is still to be written.
  std::vector<double> times_;
  std::vector<double> values_;
  std::vector<double> observables_;
};

}  // namespace ahat::detail::cases
